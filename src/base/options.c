#include "base/options.h"

#include "base/number.h"
#include "base/quoted.h"

#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum kind { WORD, NUMBER, WHOLE, FRACTION, SWITCH, LIMIT, SET };

#define AS_DESCRIPTION(kind, field, name, value, help)                                             \
    {kind, offsetof(struct options, field), name, value},
static const struct description {
    enum kind kind;
    size_t offset;
    const char *name, *words;
} descriptions[] = {OPTIONS(AS_DESCRIPTION)};

#define AS_WORD(symbol, name) "|" name
static const char *const technique_words = &(TECHNIQUES(AS_WORD))[1];

#define AS_LISTED(kind, field, name, value, help) name ", "
static const char option_names[] = OPTIONS(AS_LISTED) "and threads";

/* The position of a word in "one|two|three", or -1. */
static int32_t word_index(const char *words, const char *word, size_t length)
{
    for (int32_t index = 0;; index++) {
        const size_t size = strcspn(words, "|");
        if (size == length && strncasecmp(words, word, length) == 0)
            return index;
        if (words[size] == '\0')
            return -1;
        words += size + 1;
    }
}

static void append_word(struct option_text *out, const char *words, int32_t index)
{
    while (index-- > 0)
        words += strcspn(words, "|") + 1;
    const size_t used = strlen(out->text);
    snprintf(out->text + used, sizeof out->text - used, "%s%.*s", used ? "+" : "",
             (int)strcspn(words, "|"), words);
}

static bool parse_techniques(const char *text, uint32_t *set)
{
    *set = 0;
    if (strcmp(text, "none") == 0)
        return true;
    do {
        const size_t length = strcspn(text, "+,");
        const int32_t technique = word_index(technique_words, text, length);
        if (technique < 0)
            return false;
        *set |= 1U << technique;
        text += length;
    } while (*text++ != '\0');
    return true;
}

static bool parse_limit(const char *text, struct limit *limit)
{
    int64_t most = 0;
    const bool is_set = strcasecmp(text, "any") != 0;
    if (is_set && (!parse_whole(text, &most) || most < 0))
        return false;
    *limit = (struct limit){is_set, most < INT32_MAX ? (int32_t)most : INT32_MAX};
    return true;
}

/* Returns NULL, or what the value should have been. */
static const char *parse_value(const struct description *option, const char *text, void *field)
{
    double *number = field;
    switch (option->kind) {
    case WORD:
        *(int32_t *)field = word_index(option->words, text, strlen(text));
        return *(int32_t *)field >= 0 ? NULL : option->words;
    case NUMBER:
        return parse_number(text, number) && *number >= 0 ? NULL : "a number, 0 or more";
    case FRACTION:
        return parse_number(text, number) && *number >= 0 && *number <= 1
                   ? NULL
                   : "a number from 0 to 1, such as 0.01 for 1%";
    case WHOLE:
        return parse_whole(text, field) && *(int64_t *)field >= 0 ? NULL
                                                                  : "a whole number, 0 or more";
    case SWITCH:
        return parse_switch(text, field) ? NULL : "yes or no";
    case LIMIT:
        return parse_limit(text, field) ? NULL : "a whole number, 0 or more, or 'any'";
    case SET:
        return parse_techniques(text, field) ? NULL : technique_words;
    }
    return NULL;
}

int option_find(const char *name)
{
    for (int option = 0; option < OPTION_COUNT; option++) {
        const char *ours = descriptions[option].name, *theirs = name;
        while (*ours && *ours == (*theirs == '_' ? '-' : *theirs)) {
            ours++;
            theirs++;
        }
        if (!*ours && !*theirs)
            return option;
    }
    return -1;
}

const char *option_name(int option)
{
    return descriptions[option].name;
}

bool option_takes_fractions(int option)
{
    return descriptions[option].kind == NUMBER || descriptions[option].kind == FRACTION;
}

bool option_states_problem(int option)
{
    static const bool steers_search[OPTION_COUNT] = {
        [OPTION_method] = true,     [OPTION_multipliers] = true, [OPTION_time_limit] = true,
        [OPTION_work_limit] = true, [OPTION_gap] = true,         [OPTION_engine] = true,
        [OPTION_kernel] = true,     [OPTION_without] = true};
    return !steers_search[option];
}

dmclp_status options_set(struct options *options, const char *name, const char *value,
                         struct error *error)
{
    const int index = option_find(name);
    if (index < 0)
        return error_set(error, DMCLP_E_INPUT, "unknown option '%s'; the options are %s", name,
                         option_names);
    const struct description *option = &descriptions[index];
    struct options changed = *options;
    const char *expected = parse_value(option, value, (char *)&changed + option->offset);
    if (expected)
        return error_set(error, DMCLP_E_INPUT, "%s is '%s', but must be %s%s", option->name, value,
                         strchr(expected, '|') ? "one of " : "", expected);
    *options = changed;
    return DMCLP_OK;
}

dmclp_status thread_count_parse(const char *name, const char *text, int32_t *threads,
                                struct error *error)
{
    int64_t count;
    if (!parse_whole(text, &count) || count < 1 || count > MOST_THREADS)
        return error_set(error, DMCLP_E_INPUT, "%s is %s, but must be a whole number from 1 to %d",
                         name, quoted(text).text, MOST_THREADS);
    *threads = (int32_t)count;
    return DMCLP_OK;
}

struct option_text option_text(const struct options *options, int option)
{
    const struct description *description = &descriptions[option];
    const void *field = (const char *)options + description->offset;
    struct option_text out = {""};
    switch (description->kind) {
    case WORD:
        append_word(&out, description->words, *(const int32_t *)field);
        break;
    case NUMBER:
    case FRACTION:
        snprintf(out.text, sizeof out.text, "%s", number_text(*(const double *)field).text);
        break;
    case WHOLE:
        snprintf(out.text, sizeof out.text, "%lld", (long long)*(const int64_t *)field);
        break;
    case SWITCH:
        append_word(&out, "no|yes", *(const bool *)field);
        break;
    case LIMIT:
        if (((const struct limit *)field)->is_set)
            snprintf(out.text, sizeof out.text, "%d", ((const struct limit *)field)->most);
        else
            append_word(&out, "any", 0);
        break;
    case SET:
        for (int32_t technique = 0; technique < TECHNIQUE_COUNT; technique++)
            if (*(const uint32_t *)field >> technique & 1)
                append_word(&out, technique_words, technique);
        if (!out.text[0])
            append_word(&out, "none", 0);
        break;
    }
    return out;
}
