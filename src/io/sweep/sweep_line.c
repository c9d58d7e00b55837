/* One line of a sweep file: `key = value, value, ...`, where a value may be `a:b:c`. */
#include "io/sweep/sweep.h"

#include "base/hash.h"
#include "base/number.h"
#include "base/quoted.h"
#include "io/text/numeral.h"
#include "io/text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct key_rule {
    const char *name; /* NULL for a trait, which has its own */
    bool whole;
    double least, most;
} rules[KEY_OPTION] = {
    [TRAIT_K] = {NULL, true, 0, MOST_SITES},
    [TRAIT_WEIGHT_MIN] = {NULL, true, 0, 1e15},
    [TRAIT_WEIGHT_MAX] = {NULL, true, 0, 1e15},
    [TRAIT_DENSITY] = {NULL, false, 0, 1},
    [TRAIT_DEGREE_MIN] = {NULL, false, 0, 1},
    [TRAIT_DEGREE_MAX] = {NULL, false, 0, 1000},
    [TRAIT_RADIUS] = {NULL, false, 0, 1e100},
    [TRAIT_OUTER_RADIUS] = {NULL, false, 0, 1e100},
    [KEY_FAMILY] = {"family", false, 0, 0},
    [KEY_SITES] = {"sites", true, 1, MOST_SITES},
    [KEY_POINTS] = {"points", true, 1, MOST_POINTS},
    [KEY_INTERVALS] = {"intervals", true, 1, MOST_INTERVALS},
    [KEY_TIMES] = {"times", false, -1e100, 1e100},
    [KEY_SEED] = {"seed", true, 0, 0x1p63},
    [KEY_REPLICATES] = {"replicates", true, 1, MOST_SWEEP_ROWS},
    [KEY_PAIRED] = {"paired", false, 0, 0},
    [KEY_WEIGHT_NOISE] = {"weight_noise", false, 0, 1},
    [KEY_DEGREE_NOISE] = {"degree_noise", false, 0, 1},
    [KEY_FAILURE] = {"failure", false, 0, 1},
};

static char *trim(char *text)
{
    text += strspn(text, " \t");
    char *end = text + strlen(text);
    while (end > text && (end[-1] == ' ' || end[-1] == '\t'))
        *--end = '\0';
    return text;
}

static int32_t count_pieces(const char *text, char separator)
{
    int32_t count = 1;
    for (; *text; text++)
        count += *text == separator;
    return count;
}

static dmclp_status find_kind(char *name, enum key_kind *kind, struct error *error)
{
    for (char *at = name; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at += 'a' - 'A';
    *kind = KEY_OPTION + option_find(name);
    if (*kind >= KEY_OPTION)
        return DMCLP_OK;
    for (char *dash; (dash = strchr(name, '-'));)
        *dash = '_';
    char known[320] = "";
    for (*kind = 0; *kind < KEY_OPTION; ++*kind) {
        const char *own = *kind < KEY_FAMILY ? trait_name((enum trait)(*kind)) : rules[*kind].name;
        if (strcmp(name, own) == 0)
            return DMCLP_OK;
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s, ", own);
    }
    return error_set(error, DMCLP_E_INPUT,
                     "unknown key %s; the keys are %sand solver options such as method",
                     quoted(name).text, known);
}

/* A comma parts values, so `radius = 0,14` and `points = 1,000` would pass for lists. 50,100 and
 * 10,100 are steps of a list. 12,500 is hardly that, and nor is any such pair in a line that has a
 * space after its other commas. */
static dmclp_status check_commas(struct arena *arena, struct sweep_key *key, const char *list,
                                 struct error *error)
{
    const bool real =
        key->parameter.is_option
            ? option_takes_fractions((int)key->kind - KEY_OPTION)
            : !rules[key->kind].whole && key->kind != KEY_TIMES && key->kind != KEY_PAIRED;
    const bool may_be_thousands = key->kind == KEY_POINTS || (int)key->kind == TRAIT_RADIUS ||
                                  (int)key->kind == TRAIT_OUTER_RADIUS ||
                                  key->kind == KEY_OPTION + OPTION_move_cost;
    for (const char *comma = list; (comma = strchr(comma, ',')); comma++) {
        const char *start = comma;
        while (start > list && strchr(DIGITS ".", start[-1]))
            start--;
        const size_t before = comma - start, after = strspn(comma + 1, DIGITS);
        if (before == 0 || after == 0 || memchr(start, '.', before) || comma[1 + after] == '.')
            continue;
        if ((after > 1 && comma[1] == '0') || (real && before == 1 && *start == '0') ||
            (may_be_thousands && before == 1 && after == 3))
            return error_set(error, DMCLP_E_INPUT, COMMA_DOUBT, key->parameter.name,
                             (int)(before + 1 + after), start);
        const long high = strtol(start, NULL, 10), low = strtol(comma + 1, NULL, 10);
        if (before <= 3 && after == 3 &&
            (strstr(list, ", ") || (low > 5 * high && low != 10 * high)))
            key->doubt = arena_copy_text(arena, start);
    }
    return DMCLP_OK;
}

static dmclp_status read_number(const struct sweep_key *key, const char *text, double *number,
                                int64_t *whole, struct error *error)
{
    const struct key_rule *rule = &rules[key->kind];
    if (rule->whole && numeral_read(text).kind == NUMERAL_AMBIGUOUS)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is %s, but must be a whole number with no thousands mark",
                         key->parameter.name, quoted(text).text);
    if (parse_number(text, number) && (!rule->whole || parse_whole(text, whole)) &&
        *number >= rule->least && *number <= rule->most) {
        *number += 0.0; /* -0 becomes 0 */
        return DMCLP_OK;
    }
    return error_set(error, DMCLP_E_INPUT, "%s is %s, but must be a %snumber from %s to %s%s",
                     key->parameter.name, quoted(text).text, rule->whole ? "whole " : "",
                     number_text(rule->least).text,
                     key->kind == KEY_SEED ? "2^63 - 1" : number_text(rule->most).text,
                     strpbrk(text, "; \t") && !strchr(text, '%') ? "; put commas between values"
                     : strchr(text, ':')                         ? "; it cannot change by interval"
                     : strchr(text, '%')                         ? "; write 5% as 0.05"
                                                                 : "");
}

static dmclp_status read_series(struct arena *arena, const struct sweep_key *key, const char *text,
                                struct key_value *value, struct error *error)
{
    const bool by_interval = key->kind < KEY_FAMILY || key->kind == KEY_TIMES;
    const int32_t count = by_interval ? count_pieces(text, ':') : 1;
    double *numbers = TAKE(arena, double, count);
    char *cursor = arena_copy_text(arena, text);
    if (arena->failed)
        return error_memory(error);
    bool increases = count > 1;
    for (int32_t s = 0; s < count; s++) {
        TRY(read_number(key, trim(strsep(&cursor, by_interval ? ":" : "")), &numbers[s],
                        &value->whole, error));
        increases &= s == 0 || numbers[s - 1] < numbers[s];
    }
    if (key->kind == KEY_TIMES && !increases)
        return error_set(error, DMCLP_E_INPUT,
                         "times must be two or more increasing numbers between colons, such as "
                         "0:1:3:4");
    value->number = numbers[0];
    value->series = (struct series){count, numbers};
    value->hash = hash_bytes(0, numbers, count * sizeof *numbers);
    return DMCLP_OK;
}

static dmclp_status read_option(const struct sweep_key *key, const char *text,
                                struct key_value *value, struct error *error)
{
    struct options options = {0};
    TRY(options_set(&options, key->parameter.name, text, error));
    if (options.multipliers == MULTIPLIERS_TABLE)
        return error_set(error, DMCLP_E_INPUT, "in a sweep, multipliers is weights or uniform");
    const struct option_text parsed = option_text(&options, (int)key->kind - KEY_OPTION);
    value->hash = hash_bytes(0, parsed.text, strlen(parsed.text));
    return DMCLP_OK;
}

static dmclp_status read_family(const char *text, int64_t *whole, struct error *error)
{
    for (*whole = 0; *whole < FAMILY_COUNT; ++*whole)
        if (strcasecmp(text, family_name((enum family)(*whole))) == 0)
            return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT, "family is %s, but must be uniform, gradual or crisp",
                     quoted(text).text);
}

static dmclp_status read_value(struct arena *arena, const struct sweep_key *key, const char *text,
                               struct key_value *value, struct error *error)
{
    if (*text == '\0')
        return error_set(error, DMCLP_E_INPUT, "%s has an empty value; give it one",
                         key->parameter.name);
    if (key->parameter.is_option)
        return read_option(key, text, value, error);
    if (key->kind < KEY_FAMILY || key->kind == KEY_TIMES || key->kind > KEY_PAIRED)
        return read_series(arena, key, text, value, error);
    bool is_on = false;
    if (key->kind == KEY_PAIRED && !parse_switch(text, &is_on))
        return error_set(error, DMCLP_E_INPUT, "paired is %s, but must be yes or no",
                         quoted(text).text);
    if (key->kind == KEY_FAMILY)
        TRY(read_family(text, &value->whole, error));
    else if (key->kind == KEY_PAIRED)
        value->whole = is_on;
    else if (key->kind == KEY_SITES && strcasecmp(text, "points") == 0)
        value->whole = SITES_ARE_POINTS;
    else
        TRY(read_number(key, text, &value->number, &value->whole, error));
    value->hash = value->whole;
    return DMCLP_OK;
}

/* The same instances twice would make every confidence interval too narrow. */
static dmclp_status check_distinct(const struct sweep_key *key, struct hash_table seen,
                                   struct error *error)
{
    for (int32_t index = 0; index < key->parameter.value_count; index++) {
        struct probe probe = probe_start(seen, hash_mix(key->values[index].hash));
        while (probe_next(&probe))
            if (key->values[probe.index].hash == key->values[index].hash)
                return error_set(
                    error, DMCLP_E_INPUT,
                    "%s lists %.80s twice; remove one (colons, not commas, give a value "
                    "per interval)",
                    key->parameter.name, key->parameter.values[index]);
        probe_put(&probe, index);
    }
    return DMCLP_OK;
}

static dmclp_status read_values(struct arena *arena, struct sweep_key *key, char *list,
                                struct error *error)
{
    TRY(check_commas(arena, key, list, error));
    const size_t length = strlen(list);
    if (length > 0 && list[length - 1] == ',')
        list[length - 1] = '\0';
    const int32_t count = count_pieces(list, ',');
    if (key->kind == KEY_REPLICATES && count > 1)
        return error_set(error, DMCLP_E_INPUT, "replicates must be one number, without commas");
    const char **texts = TAKE(arena, const char *, count);
    uint32_t *slots = TAKE_ZEROS(arena, uint32_t, hash_table_size(count));
    key->values = TAKE_ZEROS(arena, struct key_value, count);
    if (arena->failed)
        return error_memory(error);
    key->parameter.values = texts;
    key->parameter.value_count = count;
    for (int32_t index = 0; index < count; index++) {
        texts[index] = trim(strsep(&list, ","));
        TRY(read_value(arena, key, texts[index], &key->values[index], error));
    }
    return check_distinct(key, (struct hash_table){hash_table_size(count), slots}, error);
}

dmclp_status sweep_read_line(struct sweep *sweep, char *line, int32_t number, struct error *error)
{
    line[strcspn(line, "#")] = '\0';
    /* Pasted text often holds no-break spaces, and habit adds the quotes and brackets of other
     * formats. No key or value contains any of these. */
    for (char *mark = line; (mark = strpbrk(mark, "\"'[]"));)
        *mark = ' ';
    for (char *space = line; (space = strstr(space, NO_BREAK_SPACE));)
        space[0] = space[1] = ' ';
    char *list = trim(line);
    if (*list == '\0')
        return DMCLP_OK;
    char *name = trim(strsep(&list, "="));
    if (!list)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is not of the form 'key = value'; a comment starts with #",
                         quoted(name).text);
    enum key_kind kind;
    TRY(find_kind(name, &kind, error));
    if (sweep_key(sweep, kind))
        return error_set(error, DMCLP_E_INPUT,
                         "%s is already set on line %d; list all its values there, with commas",
                         name, sweep_key(sweep, kind)->line);
    struct sweep_key *key = &sweep->keys[sweep->key_count++];
    *key = (struct sweep_key){
        .parameter = {.name = name, .is_option = kind >= KEY_OPTION}, .kind = kind, .line = number};
    return read_values(&sweep->arena, key, trim(list), error);
}
