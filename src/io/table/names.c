#include "io/table/names.h"

#include <string.h>

struct name_key {
    char text[128];
};

static bool is_in_word(char byte)
{
    const unsigned char c = (unsigned char)byte;
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c >= 0x80;
}

/* The letters and digits among the first `size` bytes, in lower case. */
static struct name_key key_of_part(const char *name, size_t size)
{
    struct name_key key = {""};
    size_t length = 0;
    for (const char *at = name; at < name + size && length + 1 < sizeof key.text; at++)
        if (is_in_word(*at))
            key.text[length++] = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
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

static int key_rank(const struct name_key *key, enum role role)
{
#define AS_SPELLINGS(role, spellings) spellings,
    static const char *const spellings[] = {ROLES(AS_SPELLINGS)};
    const size_t length = strlen(key->text);
    const char *word = spellings[role];
    for (int rank = 0; *word; rank++) {
        const size_t word_length = strcspn(word, " ");
        if (word_length == length && memcmp(word, key->text, length) == 0)
            return rank;
        word += word_length + (word[word_length] == ' ');
    }
    return -1;
}

int name_rank(const char *name, enum role role)
{
    const struct name_key key = key_of(name);
    return key_rank(&key, role);
}

bool name_mentions(const char *name, enum role role)
{
    while (*name) {
        size_t size = 0;
        while (is_in_word(name[size]))
            size++;
        const struct name_key key = key_of_part(name, size);
        if (key_rank(&key, role) >= 0)
            return true;
        name += size + (name[size] != '\0');
    }
    return false;
}

enum role name_role(const char *name)
{
    const struct name_key key = key_of(name);
    enum role role = ROLE_ID;
    while (role < ROLE_COUNT && key_rank(&key, role) < 0)
        role++;
    return role;
}
