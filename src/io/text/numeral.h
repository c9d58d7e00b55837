/* Numbers as spreadsheets write them: 1234.5, 1e3, 1234,5, 1,234.5, 1.234,5 or 1 234,5. */
#ifndef DMCLP_IO_TEXT_NUMERAL_H
#define DMCLP_IO_TEXT_NUMERAL_H

#include <stdbool.h>

#define DIGITS "0123456789"

enum numeral_kind {
    NUMERAL_TEXT,    /* not a number */
    NUMERAL_MISSING, /* blank, NA, NaN, NULL, None or inf */
    NUMERAL_SURE,
    NUMERAL_AMBIGUOUS /* such as 1,234: its one mark may be a decimal mark, or group thousands */
};

struct numeral {
    enum numeral_kind kind;
    double value;                  /* if ambiguous, with the mark as a decimal mark */
    double grouped;                /* if ambiguous, the other reading */
    char decimal_mark, group_mark; /* those that it has, or 0 */
};

struct numeral numeral_read(const char *text);

static inline bool is_numeral(const char *text)
{
    return numeral_read(text).kind >= NUMERAL_SURE;
}

#endif
