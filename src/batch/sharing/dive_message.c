#include "batch/sharing/dive_message.h"

#include <stdlib.h>

void outgoing_begin(struct outgoing *outgoing, struct dive_message head)
{
    *outgoing = (struct outgoing){0};
    outgoing->archive.file = open_memstream(&outgoing->data, &outgoing->size);
    outgoing->archive.failed = !outgoing->archive.file;
    ARCHIVE(&outgoing->archive, head);
}

bool outgoing_send(struct outgoing *outgoing, const struct dive_link *link, int32_t rank)
{
    int64_t padding = 0;
    ARCHIVE(&outgoing->archive, padding);
    const bool whole =
        outgoing->archive.file && fclose(outgoing->archive.file) == 0 && !outgoing->archive.failed;
    if (whole)
        link->send(link->user, rank, outgoing->data, outgoing->size / 8 * 8);
    free(outgoing->data);
    return whole;
}

void dive_signal(const struct dive_link *link, int32_t rank, struct dive_message head)
{
    link->send(link->user, rank, &head, sizeof head);
}

struct archive message_body(struct dive_message *message, size_t size)
{
    FILE *file = size > sizeof *message ? fmemopen(message + 1, size - sizeof *message, "r") : NULL;
    return (struct archive){.file = file, .loading = true, .failed = !file};
}

void message_close(struct archive *body)
{
    if (body->file)
        fclose(body->file);
}
