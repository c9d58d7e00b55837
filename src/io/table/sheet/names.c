#include "io/table/sheet/names.h"

#include "base/array.h"
#include "base/unicode.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

struct name_key {
    char text[128];
};

#define AS_SPELLINGS(role, spellings) (spellings),
const char *const role_spellings[] = {ROLES(AS_SPELLINGS)};

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

static bool is_small(char c)
{
    return c >= 'a' && c <= 'z';
}

static bool is_letter(char c)
{
    return is_capital(c) || is_small(c) || (unsigned char)c >= 0x80;
}

static bool is_in_word(char c)
{
    return is_letter(c) || (c >= '0' && c <= '9');
}

/* The letters and digits among the first `size` bytes, in lower case. */
static struct name_key key_of_part(const char *name, size_t size)
{
    struct name_key key = {""};
    size_t length = 0;
    for (const char *at = name; at < name + size && length + 1 < sizeof key.text; at++) {
        const int unseen = unseen_at(at).length;
        if (unseen > 0)
            at += unseen - 1;
        else if (is_in_word(*at))
            key.text[length++] = (char)(is_capital(*at) ? *at - 'A' + 'a' : *at);
    }
    return key;
}

/* Up to a unit in brackets. */
static struct name_key key_of(const char *name)
{
    while (*name && !is_in_word(*name))
        name++;
    return key_of_part(name, strcspn(name, "(["));
}

bool names_alike(const char *name, const char *wanted)
{
    const struct name_key key = key_of_part(wanted, strlen(wanted));
    const size_t length = strlen(key.text);
    return length > 0 && length + 1 < sizeof key.text &&
           (strcmp(key.text, key_of(name).text) == 0 ||
            strcmp(key.text, key_of_part(name, strlen(name)).text) == 0);
}

static int key_rank(const char *key, const char *spellings)
{
    const size_t length = strlen(key);
    for (int rank = 0; *spellings; rank++) {
        const size_t word_length = strcspn(spellings, " ");
        if (word_length == length && memcmp(spellings, key, length) == 0)
            return rank;
        spellings += word_length + (spellings[word_length] == ' ');
    }
    return -1;
}

int name_rank_among(const char *name, const char *spellings)
{
    return key_rank(key_of(name).text, spellings);
}

/* Gives the next word and moves past it. At the end the word is empty. */
static struct name_key next_word(const char **at)
{
    while (**at && (!is_letter(**at) || unseen_at(*at).length > 0))
        *at += is_letter(**at) ? unseen_at(*at).length : 1;
    const char *const start = *at;
    while (is_letter(**at) && unseen_at(*at).length == 0 &&
           !(*at > start && is_capital(**at) && is_small((*at)[-1])))
        ++*at;
    return key_of_part(start, *at - start);
}

bool name_starts_with(const char *name, const char *spellings)
{
    return key_rank(next_word(&name).text, spellings) >= 0;
}

bool name_ends_with(const char *name, const char *spellings)
{
    struct name_key last = {""};
    for (struct name_key word; *(word = next_word(&name)).text;)
        last = word;
    return key_rank(last.text, spellings) >= 0;
}

bool name_mentions(const char *name, enum role role)
{
    for (struct name_key word; *(word = next_word(&name)).text;)
        if (key_rank(word.text, role_spellings[role]) >= 0)
            return true;
    return false;
}

bool names_pair_as_angles(const char *longitude, const char *latitude)
{
    static const char *const spellings[] = {"lon", "long", "lng"};
    const struct name_key wanted = key_of(longitude), key = key_of(latitude);
    for (const char *at = key.text; (at = strstr(at, "lat")); at++)
        for (size_t index = 0; index < COUNT_OF(spellings); index++) {
            char swapped[sizeof key.text + 1];
            snprintf(swapped, sizeof swapped, "%.*s%s%s", (int)(at - key.text), key.text,
                     spellings[index], at + strlen("lat"));
            if (strcmp(swapped, wanted.text) == 0)
                return true;
        }
    return false;
}

enum role name_role(const char *name)
{
    const struct name_key key = key_of(name);
    enum role role = ROLE_ID;
    while (role < ROLE_COUNT && key_rank(key.text, role_spellings[role]) < 0)
        role++;
    return role;
}

/* The words of Excel, LibreOffice, pandas and R, in the commonest languages; and those for what a
 * matrix may have in its margin. */
bool name_is_summary(const char *name)
{
    static const char totals[] = "total totals subtotal sum totaal totale totales totalt summe "
                                 "gesamt gesamtergebnis insgesamt somme somma suma soma summa "
                                 "eindtotaal razem Итого Всего 合計 合计 总计";
    static const char others[] =
        "grandtotal all overall mean average avg median min minimum max "
        "maximum mittelwert durchschnitt moyenne promedio gemiddelde "
        "weight weights demand population residents households capacity cost";
    return name_starts_with(name, totals) || name_ends_with(name, totals) ||
           name_rank_among(name, others) >= 0;
}

bool name_is_time(const char *name)
{
    return name_rank_among(name, "departuredatetime departuretime departure starttime hour "
                                 "timeofday timestamp datetime date day weekday week month "
                                 "quarter season year shift slot timeslot timestep") >= 0;
}

enum id_sign name_id_sign(const char *name)
{
    static const char ids[] = "id uid uuid guid gid geoid fips ident identifier stopid osmid "
                              "siteid cellid nodeid zoneid storeid stationid locationid";
    static const char places[] = "station stop store shop branch cell tower node location place "
                                 "zone tract block zip zipcode zcta postcode school hospital "
                                 "clinic depot warehouse site facility point customer";
    if (name_ends_with(name, ids) || name_starts_with(name, "id"))
        return SIGN_ID;
    if (name_ends_with(name, "code cd no nr num number key ref") ||
        name_starts_with(name, "cod code"))
        return SIGN_CODE;
    if (name_starts_with(name, places) && name_ends_with(name, places))
        return SIGN_PLACE;
    return name_ends_with(name, "name label") ? SIGN_NAME : SIGN_NONE;
}

struct heading_unit name_unit(const char *name)
{
    static const struct {
        const char *spellings;
        struct heading_unit unit;
    } units[] = {{"m metre metres meter meters", {UNIT_METRES, 1}},
                 {"km kms kilometre kilometres kilometer kilometers", {UNIT_METRES, 1000}},
                 {"mi mile miles", {UNIT_METRES, 1609.344}},
                 {"nm nmi", {UNIT_METRES, 1852}},
                 {"ft foot feet", {UNIT_METRES, 0.3048}},
                 {"yd yard yards", {UNIT_METRES, 0.9144}},
                 {"s sec secs second seconds", {UNIT_SECONDS, 1}},
                 {"min mins minute minutes", {UNIT_SECONDS, 60}},
                 {"h hr hrs hours", {UNIT_SECONDS, 3600}},
                 {"deg degrees °", {UNIT_DEGREES, 1}},
                 {"rad radians", {UNIT_DEGREES, 180 / M_PI}}};
    if (strcasestr(name, "nautical"))
        name = "nmi";
    for (size_t at = 0; at < COUNT_OF(units); at++)
        if (name_ends_with(name, units[at].spellings))
            return units[at].unit;
    return (struct heading_unit){UNIT_NONE, 1};
}
