/* The characters of UTF-8 text. */
#ifndef DMCLP_BASE_UNICODE_H
#define DMCLP_BASE_UNICODE_H

#include <stdbool.h>
#include <stddef.h>

/* The length of the character that starts here, or 0 if the bytes are not one. */
int utf8_length(const char *at);

bool text_is_utf8(const char *text);

/* A character that a reader cannot see, or cannot tell from a space. Such come with text that was
 * pasted from a web page or a word processor. */
struct unseen {
    int length;    /* in bytes; 0 for a visible character, and at the end of the text */
    bool is_space; /* or else it takes no room */
};

struct unseen unseen_at(const char *at);

/* Copies the text as a reader sees it: with one plain space between words, none at the ends, and
 * nothing invisible. What does not fit into `size` bytes is cut off. */
void text_as_seen(const char *text, char *seen, size_t size);

#endif
