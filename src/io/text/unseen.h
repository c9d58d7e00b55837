/* Characters that a reader cannot see, or cannot tell from a space. They come with text that was
 * pasted from a web page or a word processor. */
#ifndef DMCLP_IO_TEXT_UNSEEN_H
#define DMCLP_IO_TEXT_UNSEEN_H

#include <stdbool.h>
#include <stddef.h>

struct unseen {
    int length;    /* in bytes; 0 for a visible character, and at the end of the text */
    bool is_space; /* or else it takes no room */
};

/* The character of UTF-8 text that starts here. */
struct unseen unseen_at(const char *at);

/* Copies the text as a reader sees it: with one plain space between words, none at the ends, and
 * nothing invisible. What does not fit into `size` bytes is cut off. */
void text_as_seen(const char *text, char *seen, size_t size);

#endif
