#include "solve/engines/clusters/blocks.h"

#include "base/array.h"
#include "solve/search/packs.h"

#include <string.h>

/* A block is PACKS vectors of these. */
typedef int32_t ints __attribute__((vector_size(4 * WIDTH), may_alias));
typedef float quad __attribute__((vector_size(16)));

union int_lanes {
    ints part[PACKS];
    int32_t lane[LANES];
};

union float_lanes {
    pack part[PACKS];
    quad quads[LANES / 4];
    float lane[LANES];
};

static inline ints larger_ints(ints a, ints b)
{
    ints result;
    for (int i = 0; i < WIDTH; i++)
        result[i] = MAX(a[i], b[i]);
    return result;
}

static inline ints smaller_ints(ints a, ints b)
{
    ints result;
    for (int i = 0; i < WIDTH; i++)
        result[i] = MIN(a[i], b[i]);
    return result;
}

static inline int32_t largest_lane(const union int_lanes *lanes)
{
    int32_t peak = INT32_MIN;
#pragma omp simd reduction(max : peak)
    for (int lane = 0; lane < LANES; lane++)
        peak = MAX(peak, lanes->lane[lane]);
    return peak;
}

/* In the same order at every width. */
static inline float lane_sum(const union float_lanes *lanes)
{
    quad sum = lanes->quads[0];
    for (int i = 1; i < LANES / 4; i++)
        sum += lanes->quads[i];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* The prices, laid out for blocks. */
struct price_table {
    union int_lanes base;                 /* of the terms within the lane sites */
    union int_lanes with[MAX_STEM_SITES]; /* of a stem site, alone and with the lane sites */
    int32_t pair[MAX_STEM_SITES][MAX_STEM_SITES];
};

static inline void charge_lanes(union int_lanes *lanes, int32_t sites, int32_t price)
{
#pragma omp simd
    for (int32_t lane = 0; lane < LANES; lane++)
        lanes->lane[lane] += (lane & sites) == sites ? price : 0;
}

static void lay_out(const struct priced_blocks *priced, struct price_table *prices)
{
    prices->base = (union int_lanes){0};
    for (int a = 0; a < LANE_SITES; a++)
        for (int b = 0; b <= a; b++)
            charge_lanes(&prices->base, 1 << a | 1 << b, priced->price[term_of(a, b)]);
    for (int a = 0; a < priced->sites - LANE_SITES; a++) {
        const int32_t *row = priced->price + term_of(LANE_SITES + a, 0);
        union int_lanes with = {0};
        charge_lanes(&with, 0, row[LANE_SITES + a]);
        for (int b = 0; b < LANE_SITES; b++)
            charge_lanes(&with, 1 << b, row[b]);
        prices->with[a] = with;
        for (int b = 0; b < a; b++)
            prices->pair[a][b] = row[LANE_SITES + b];
    }
}

/* Short stems are the common ones, and get loops of a constant length that unroll. */
// clang-format off
#define BY_STEM_LENGTH(stem, function, ...)                                                        \
    do switch (__builtin_popcount(stem)) {                                                         \
    case 1: function(1, __VA_ARGS__); break;                                                       \
    case 2: function(2, __VA_ARGS__); break;                                                       \
    case 3: function(3, __VA_ARGS__); break;                                                       \
    case 4: function(4, __VA_ARGS__); break;                                                       \
    case 5: function(5, __VA_ARGS__); break;                                                       \
    case 6: function(6, __VA_ARGS__); break;                                                       \
    case 7: function(7, __VA_ARGS__); break;                                                       \
    default: function(__builtin_popcount(stem), __VA_ARGS__);                                      \
    } while (0)
// clang-format on

/* Scores a block, and lists the sites of its stem. */
INLINE void score_block(int length, const struct price_table *prices, uint32_t stem,
                        const struct block *block, size_t *site, union int_lanes *score)
{
    int32_t pairs = 0;
    FOR_PACKS (p)
        score->part[p] = ((const ints *)block->value)[p] - prices->base.part[p];
#pragma GCC unroll 7
    for (int a = 0; a < length; a++, stem &= stem - 1) {
        site[a] = (size_t)__builtin_ctz(stem);
        FOR_PACKS (p)
            score->part[p] -= prices->with[site[a]].part[p];
#pragma GCC unroll 7
        for (int b = 0; b < a; b++)
            pairs += prices->pair[site[a]][site[b]];
    }
    FOR_PACKS (p)
        score->part[p] -= pairs;
}

static int32_t scan(const struct priced_blocks *priced, int32_t *block_peak, int32_t *lane_peak)
{
    const struct blocks blocks = *priced->blocks;
    struct price_table prices;
    lay_out(priced, &prices);
    union int_lanes peak = {0};
    charge_lanes(&peak, 0, ABSENT);
    for (int32_t b = 0; b < blocks.count; b++) {
        size_t site[MAX_STEM_SITES];
        union int_lanes score;
        const uint32_t stem = blocks.stem[b];
        BY_STEM_LENGTH(stem, score_block, &prices, stem, &blocks.block[b], site, &score);
        FOR_PACKS (p)
            peak.part[p] = larger_ints(peak.part[p], score.part[p]);
        block_peak[b] = largest_lane(&score);
    }
    memcpy(lane_peak, peak.lane, sizeof peak.lane);
    return largest_lane(&peak);
}

static void split_peaks(const struct blocks *blocks, const int32_t *block_peak, int32_t stem_sites,
                        int32_t *without, int32_t *with)
{
    for (int32_t a = 0; a < stem_sites; a++) {
        int32_t out = ABSENT, in = ABSENT;
#pragma omp simd reduction(max : out, in)
        for (int32_t b = 0; b < blocks->count; b++) {
            const int32_t held = -(int32_t)(blocks->stem[b] >> a & 1);
            out = MAX(out, (block_peak[b] & ~held) | (ABSENT & held));
            in = MAX(in, (block_peak[b] & held) | (ABSENT & ~held));
        }
        without[a] = out;
        with[a] = in;
    }
}

/* The masses, laid out like the prices. */
struct mass_table {
    union float_lanes with[MAX_STEM_SITES];
    float pair[MAX_STEM_SITES][MAX_STEM_SITES];
};

struct weighing {
    int32_t level, reach; /* scores are clipped to within `reach` of `level` */
    float slope;
    union int_lanes peak;
    union float_lanes mass, moment;
};

INLINE void weigh_block(int length, const struct price_table *prices, uint32_t stem,
                        const struct block *block, struct weighing *sums, struct mass_table *table)
{
    size_t site[MAX_STEM_SITES];
    union int_lanes score;
    union float_lanes mass;
    score_block(length, prices, stem, block, site, &score);
    FOR_PACKS (p) {
        const ints zero = {0};
        sums->peak.part[p] = larger_ints(sums->peak.part[p], score.part[p]);
        const ints clipped =
            smaller_ints(larger_ints(score.part[p], zero + (sums->level - sums->reach)),
                         zero + (sums->level + sums->reach));
        const pack excess = __builtin_convertvector(clipped - sums->level, pack);
        /* Adding to the bits of 1.0f gives a power of two, with straight lines between octaves. */
        mass.part[p] = (pack)(__builtin_convertvector(excess * sums->slope, ints) + (127 << 23));
        sums->mass.part[p] += mass.part[p];
        sums->moment.part[p] += mass.part[p] * excess;
    }
    const float total = lane_sum(&mass);
#pragma GCC unroll 7
    for (int a = 0; a < length; a++) {
        FOR_PACKS (p)
            table->with[site[a]].part[p] += mass.part[p];
#pragma GCC unroll 7
        for (int b = 0; b < a; b++)
            table->pair[site[a]][site[b]] += total;
    }
}

static inline float mass_with(const union float_lanes *mass, int32_t sites)
{
    union float_lanes kept;
#pragma omp simd
    for (int32_t lane = 0; lane < LANES; lane++)
        kept.lane[lane] = (lane & sites) == sites ? mass->lane[lane] : 0;
    return lane_sum(&kept);
}

static void share_out(const struct mass_table *table, const union float_lanes *mass, int32_t sites,
                      float *share)
{
    const float scale = 1 / lane_sum(mass);
    for (int a = 0; a < LANE_SITES; a++)
        for (int b = 0; b <= a; b++)
            share[term_of(a, b)] = scale * mass_with(mass, 1 << a | 1 << b);
    for (int a = 0; a < sites - LANE_SITES; a++) {
        float *row = share + term_of(LANE_SITES + a, 0);
        row[LANE_SITES + a] = scale * lane_sum(&table->with[a]);
        for (int b = 0; b < LANE_SITES; b++)
            row[b] = scale * mass_with(&table->with[a], 1 << b);
        for (int b = 0; b < a; b++)
            row[LANE_SITES + b] = scale * table->pair[a][b];
    }
}

static void weigh(const struct priced_blocks *priced, const int32_t *chosen, int32_t count,
                  struct masses *masses)
{
    enum { OCTAVES = 60 }; /* either way from the level, so that sums stay finite and normal */
    const struct blocks blocks = *priced->blocks;
    struct price_table prices;
    lay_out(priced, &prices);
    struct mass_table table;
    for (int a = 0; a < priced->sites - LANE_SITES; a++) {
        table.with[a] = (union float_lanes){0};
        memset(table.pair[a], 0, sizeof table.pair[a]);
    }
    struct weighing sums = {.level = masses->level,
                            .reach = (int32_t)(OCTAVES * masses->temperature),
                            .slope = (1 << 23) / masses->temperature};
    charge_lanes(&sums.peak, 0, ABSENT);
    for (int32_t c = 0; c < count; c++) {
        const uint32_t stem = blocks.stem[chosen[c]];
        BY_STEM_LENGTH(stem, weigh_block, &prices, stem, &blocks.block[chosen[c]], &sums, &table);
    }
    share_out(&table, &sums.mass, priced->sites, masses->share);
    masses->level = largest_lane(&sums.peak);
    masses->smoothing_error =
        (float)(masses->level - sums.level) - lane_sum(&sums.moment) / lane_sum(&sums.mass);
}

static void evaluate(const struct point_rows *rows, uint32_t stem, struct block *block)
{
    const int32_t points = rows->points;
    int32_t *lack = rows->lack;
    memcpy(lack, rows->need, points * sizeof *lack);
    FOR_BITS (site, stem) {
        const int32_t *degree = rows->degree + site * points;
#pragma omp simd
        for (int32_t j = 0; j < points; j++)
            lack[j] = MAX(lack[j] - degree[j], 0);
    }
    union int_lanes value = {0};
    for (int32_t j = 0; j < points; j++)
        FOR_PACKS (p)
            value.part[p] +=
                (((const ints *)rows->lane_cover[j].value)[p] >= lack[j]) & rows->weight[j];
    memcpy(block->value, &value, sizeof value);
}

typedef int16_t shorts __attribute__((vector_size(4 * WIDTH), may_alias));
typedef uint16_t words __attribute__((vector_size(4 * WIDTH), may_alias));
enum { WORDS = 2 * WIDTH };

/* The weight of the site's points that the others leave uncovered, once the joiner is among them.
 */
static inline uint16_t gain_left(const struct neighbourhood *around, const uint16_t *cover,
                                 size_t joiner, size_t site)
{
    const uint16_t *added = around->cover[joiner];
    words gain = {0};
    for (size_t j = around->start[site]; j < around->start[site + 1]; j += WORDS) {
        const words sum = *(const words *)(cover + j) + *(const words *)(added + j);
        gain += (words)((shorts)sum < FULL_COVER) & *(const words *)(around->weight + j);
    }
    uint16_t lanes[WORDS], total = 0;
    memcpy(lanes, &gain, sizeof gain);
#pragma omp simd reduction(+ : total)
    for (int lane = 0; lane < WORDS; lane++)
        total += lanes[lane];
    return total;
}

static uint64_t joiners(const struct neighbourhood *around, const uint16_t *cover, uint64_t members,
                        uint64_t candidates)
{
    FOR_BITS (site, candidates)
        candidates ^= (uint64_t)(gain_left(around, cover, site, site) <= around->gain_floor[site])
                      << site;
    FOR_BITS (site, members)
        FOR_BITS (joiner, candidates)
            candidates ^=
                (uint64_t)(gain_left(around, cover, joiner, site) <= around->gain_floor[site])
                << joiner;
    return candidates;
}

static void add_cover(const struct neighbourhood *around, const uint16_t *cover, int32_t site,
                      uint64_t segments, uint16_t *sum)
{
    const uint16_t *added = around->cover[site];
    FOR_BITS (segment, segments)
        for (size_t j = around->start[segment], end = around->start[segment + 1]; j < end;
             j += WORDS)
            *(words *)(sum + j) = *(const words *)(cover + j) + *(const words *)(added + j);
}

const struct block_kernel KERNEL(block_kernel) = {scan,     split_peaks, weigh,
                                                  evaluate, joiners,     add_cover};
