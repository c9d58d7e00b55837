/* Numbers as text, the same in every locale. */
#ifndef DMCLP_BASE_NUMBER_H
#define DMCLP_BASE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The whole text must be one finite decimal number. */
bool parse_number(const char *text, double *value);

/* Likewise a whole number; "1e6" and "4.0" count. */
bool parse_whole(const char *text, int64_t *value);

/* Likewise yes or no, true or false, 1 or 0, on or off, in any case. */
bool parse_switch(const char *text, bool *value);

struct number_text {
    char text[32];
};

/* Short text that reads back as the same number. Use as `number_text(x).text` within one call. */
struct number_text number_text(double value);

/* log2(x), with straight lines between octaves. It gives the same bits on every CPU and C library,
 * so it may steer a search. */
static inline float octaves(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (float)(bits - (127 << 23)) / (1 << 23);
}

#endif
