#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_write(struct error *error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(error->message, sizeof error->message, format, values);
    va_end(values);
}

dmclp_status error_at(struct error *error, dmclp_status status, const char *format, ...)
{
    if (status == DMCLP_OK)
        return status;
    const struct error cause = *error;
    struct error place;
    va_list values;
    va_start(values, format);
    vsnprintf(place.message, sizeof place.message, format, values);
    va_end(values);
    error_write(error, "%s: %s", place.message, cause.message);
    return status;
}

void notify(const struct listener *listener, enum notice_kind kind, const char *format, ...)
{
    if (!listener || !listener->hear)
        return;
    char line[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    listener->hear(listener->user, kind, line);
}
