/* Cuts from odd sets of points. Adding up the rows of 2m + 1 points, halving and rounding up gives
 *
 *     sum_i ceil(c_i / 2) y_i + sum_j u_j >= m + 1,
 *
 * where site i touches c_i of the points. It holds whatever the degrees.
 *
 * A cut is violated if its cost is below 1: the distances of its points' covers from 1, plus the
 * levels of the sites that touch an odd number of them. So a set of points is a word over GF(2),
 * with a letter for each of its points and each such site, and we want cheap words of odd sets.
 *
 * Elimination on the dearest letters first gives a basis of cheap words, as in information set
 * decoding. Each odd one is then made cheaper by adding even ones. */
#include "solve/engines/linear/subproblem.h"

#include "base/hash.h"
#include "solve/engines/linear/tuning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct letter {
    int32_t variable; /* a site's y or a point's u */
    float cost, key;
};

struct code_word {
    uint64_t *bits;
    float cost;
    bool odd;
};

struct code {
    const struct subproblem *sub;
    struct letter *letters;
    int32_t letter_count, word_count;
    int32_t length; /* of a word's bits */
    struct code_word *words;
    int32_t *first_holder, *holders; /* per letter: the cheap even words that have it */
    int64_t work;
};

#define FOR_LETTERS(letter, code, bits)                                                            \
    for (int32_t at_ = 0; at_ < (code)->length; at_++)                                             \
        for (uint64_t rest_ = (bits)[at_], letter;                                                 \
             rest_ && (letter = 64 * (uint64_t)at_ + __builtin_ctzll(rest_), true);                \
             rest_ &= rest_ - 1)

static bool is_point(const struct code *code, size_t letter)
{
    return code->letters[letter].variable >= code->sub->problem.sites;
}

static bool is_in_doubt(float level)
{
    return level > LEAST_LETTER_LEVEL && level < 1 - LEAST_LETTER_LEVEL;
}

static int by_falling_key(const void *left, const void *right)
{
    const struct letter *a = left, *b = right;
    return a->key != b->key ? (a->key < b->key ? 1 : -1) : a->variable - b->variable;
}

/* Of points that see the same sites in doubt, only the one with the fewest others gets a letter. */
static void choose_letters(struct code *code, struct arena *arena, uint64_t random)
{
    const struct problem *problem = &code->sub->problem;
    const float *level = code->sub->level;
    const size_t slots = 2 * (size_t)problem->points + 1;
    float *cover = TAKE_ZEROS(arena, float, problem->points);
    uint64_t *sight = TAKE_ZEROS(arena, uint64_t, problem->points);
    int32_t *keeper = TAKE_ZEROS(arena, int32_t, slots); /* a point plus 1, hashed by its sight */
    code->letters = TAKE(arena, struct letter, (size_t)problem->sites + problem->points);
    if (arena->failed)
        return;
    for (int32_t i = 0; i < problem->sites; i++) {
        if (level[i] <= 0)
            continue;
        const uint64_t mark = is_in_doubt(level[i]) ? hash_mix(i + 1) : 0;
        FOR_LINKS (link, &problem->of_site, i) {
            cover[link->other] += level[i];
            sight[link->other] += mark;
        }
        if (level[i] > LEAST_LETTER_LEVEL)
            code->letters[code->letter_count++] = (struct letter){i, level[i], 0};
        code->work += list_length(&problem->of_site, i);
    }
    for (int32_t j = 0; j < problem->points; j++) {
        if (!sight[j] || fabsf(cover[j] - 1) > MOST_SLACK)
            continue;
        size_t at = sight[j] % slots;
        while (keeper[at] && sight[keeper[at] - 1] != sight[j])
            at = (at + 1) % slots;
        if (!keeper[at] ||
            list_length(&problem->of_point, j) < list_length(&problem->of_point, keeper[at] - 1))
            keeper[at] = j + 1;
    }
    for (size_t at = 0; at < slots; at++)
        if (keeper[at])
            code->letters[code->letter_count++] =
                (struct letter){lost_variable(problem, keeper[at] - 1),
                                fabsf(cover[keeper[at] - 1] - 1) + POINT_COST, 0};
    for (int32_t n = 0; n < code->letter_count; n++)
        code->letters[n].key =
            code->letters[n].cost * (1 + NOISE * (float)draw_below(&random, 1024) / 1024);
    qsort(code->letters, code->letter_count, sizeof *code->letters, by_falling_key);
    code->work += lettering_work(problem->points, code->letter_count);
}

static void flip(uint64_t *bits, int32_t letter)
{
    bits[letter / 64] ^= (uint64_t)1 << letter % 64;
}

/* The word of each point alone. */
static void write_words(struct code *code, struct arena *arena)
{
    const struct problem *problem = &code->sub->problem;
    code->length = (code->letter_count + 63) / 64;
    code->words = TAKE(arena, struct code_word, code->letter_count);
    uint64_t *bits = TAKE_ZEROS(arena, uint64_t, (size_t)code->letter_count * code->length);
    uint64_t **bits_of = TAKE_ZEROS(arena, uint64_t *, problem->points);
    if (arena->failed)
        return;
    for (int32_t n = 0; n < code->letter_count; n++)
        if (is_point(code, n)) {
            code->words[code->word_count++] = (struct code_word){bits, 0, true};
            flip(bits_of[code->letters[n].variable - problem->sites] = bits, n);
            bits += code->length;
        }
    for (int32_t n = 0; n < code->letter_count; n++)
        if (!is_point(code, n))
            FOR_LINKS (link, &problem->of_site, code->letters[n].variable)
                if (bits_of[link->other])
                    flip(bits_of[link->other], n);
}

static void add_word(struct code *code, struct code_word *sum, const struct code_word *word,
                     int32_t from)
{
    uint64_t *restrict to = sum->bits;
    const uint64_t *restrict bits = word->bits;
    for (int32_t at = from, length = code->length; at < length; at++)
        to[at] ^= bits[at];
    sum->odd ^= word->odd;
    code->work += word_sum_work(code->length - from);
}

/* Gauss-Jordan elimination. It reads the words 64 letters at a time, from a copy in `column`. */
static void eliminate(struct code *code, uint64_t *column)
{
    struct code_word *words = code->words;
    const int32_t count = code->word_count;
    for (int32_t letter = 0, rank = 0; letter < code->letter_count && rank < count; letter++) {
        const uint64_t bit = (uint64_t)1 << letter % 64;
        for (int32_t w = 0; bit == 1 && w < count; w++)
            column[w] = words[w].bits[letter / 64];
        int32_t pivot = rank;
        while (pivot < count && !(column[pivot] & bit))
            pivot++;
        code->work += pivoting_work(count);
        if (pivot == count)
            continue;
        const struct code_word word = words[pivot];
        const uint64_t slice = column[pivot];
        words[pivot] = words[rank];
        column[pivot] = column[rank];
        words[rank] = word;
        column[rank] = 0;
        for (int32_t w = 0; w < count; w++)
            if (column[w] & bit) {
                column[w] ^= slice;
                add_word(code, &words[w], &word, letter / 64);
            }
        column[rank++] = slice;
    }
}

static float cost_of(struct code *code, const uint64_t *bits)
{
    float cost = 0;
    FOR_LETTERS (letter, code, bits) {
        code->work += LETTER_WORK;
        if ((cost += code->letters[letter].cost) > USEFUL_COST)
            return cost;
    }
    return cost;
}

static bool is_helper(const struct code_word *word)
{
    return !word->odd && word->cost <= USEFUL_COST;
}

static void index_helpers(struct code *code, struct arena *arena)
{
    int32_t *first = code->first_holder = TAKE_ZEROS(arena, int32_t, code->letter_count + 2);
    if (!first)
        return;
    for (struct code_word *word = code->words; word < code->words + code->word_count; word++) {
        word->cost = cost_of(code, word->bits);
        if (is_helper(word))
            FOR_LETTERS (letter, code, word->bits)
                first[letter + 2]++;
    }
    for (int32_t n = 2; n < code->letter_count + 2; n++)
        first[n] += first[n - 1];
    code->holders = TAKE(arena, int32_t, first[code->letter_count + 1]);
    for (int32_t w = 0; code->holders && w < code->word_count; w++)
        if (is_helper(&code->words[w]))
            FOR_LETTERS (letter, code, code->words[w].bits)
                code->holders[first[letter + 1]++] = w;
}

/* Adds the even word that saves the most, until none saves anything. `shared` has a zero per word.
 */
static void cheapen(struct code *code, struct code_word *word, float *shared)
{
    for (;;) {
        FOR_LETTERS (letter, code, word->bits)
            for (int32_t h = code->first_holder[letter]; h < code->first_holder[letter + 1]; h++)
                shared[code->holders[h]] += code->letters[letter].cost;
        int32_t best = -1;
        float most = 1e-3F;
        FOR_LETTERS (letter, code, word->bits)
            for (int32_t h = code->first_holder[letter]; h < code->first_holder[letter + 1]; h++) {
                const int32_t w = code->holders[h];
                if (2 * shared[w] - code->words[w].cost > most) {
                    most = 2 * shared[w] - code->words[w].cost;
                    best = w;
                }
                shared[w] = 0;
                code->work += HOLDER_WORK;
            }
        if (best < 0)
            return;
        add_word(code, word, &code->words[best], 0);
        word->cost -= most;
    }
}

/* The odd words that are violated, as letters whose variable is the word's number; best first. */
static int32_t list_violated(struct code *code, float *shared, struct letter *found)
{
    int32_t count = 0;
    for (int32_t w = 0; w < code->word_count; w++) {
        struct code_word *word = &code->words[w];
        if (!word->odd || word->cost > USEFUL_COST)
            continue;
        cheapen(code, word, shared);
        int32_t points = 0;
        FOR_LETTERS (letter, code, word->bits)
            points += is_point(code, letter);
        const float cost = word->cost - POINT_COST * (float)points;
        if (points >= 3 && points <= MOST_ODD_POINTS && cost < VIOLATED_COST)
            found[count++] = (struct letter){w, cost, (1 - cost) / sqrtf((float)points)};
    }
    qsort(found, count, sizeof *found, by_falling_key);
    return count;
}

/* Passes over a word whose points are already in many of the new cuts. */
static void write_cut(const struct code *code, const struct code_word *word, int32_t *uses,
                      struct cuts *cuts)
{
    struct term *terms = cuts_reserve(cuts, MOST_ODD_POINTS);
    int32_t count = 0, used = 0;
    FOR_LETTERS (letter, code, word->bits)
        if (terms && is_point(code, letter)) {
            terms[count++] = (struct term){code->letters[letter].variable, 1};
            used += uses[letter];
        }
    if (!terms || used > MOST_USES * count)
        return;
    FOR_LETTERS (letter, code, word->bits)
        uses[letter]++;
    cuts_commit(cuts, CUT_ODD, count, (float)(count + 1) / 2, 0);
}

static void separate(struct code *code, struct arena *arena, struct cuts *cuts)
{
    write_words(code, arena);
    uint64_t *column = TAKE(arena, uint64_t, code->word_count);
    float *shared = TAKE_ZEROS(arena, float, code->word_count);
    struct letter *found = TAKE(arena, struct letter, code->word_count);
    int32_t *uses = TAKE_ZEROS(arena, int32_t, code->letter_count);
    if (arena->failed)
        return;
    eliminate(code, column);
    index_helpers(code, arena);
    const int32_t count = arena->failed ? 0 : list_violated(code, shared, found);
    for (int32_t n = 0; n < count; n++) {
        const struct code_word *word = &code->words[found[n].variable];
        const bool repeats = n > 0 && memcmp(word->bits, code->words[found[n - 1].variable].bits,
                                             code->length * sizeof *word->bits) == 0;
        if (!repeats)
            write_cut(code, word, uses, cuts);
    }
}

int64_t add_odd_cuts(struct arena *arena, struct subproblem *sub, uint64_t seed, int32_t wanted)
{
    const int32_t most = FEW_CUTS + wanted;
    sub->cuts = cuts_copy(arena, &sub->cuts, most, most * MOST_ODD_POINTS);
    const struct arena_mark mark = arena->top;
    struct code code = {.sub = sub};
    choose_letters(&code, arena, seed);
    if (!arena->failed && code.letter_count <= MOST_LETTERS)
        separate(&code, arena, &sub->cuts);
    arena_rewind(arena, mark);
    return code.work;
}
