#include "batch/sharing/dive_message.h"

#include <stdlib.h>

void draft_begin(struct dive_draft *draft, struct dive_message head)
{
    *draft = (struct dive_draft){0};
    draft->archive.file = open_memstream(&draft->data, &draft->size);
    draft->archive.failed = !draft->archive.file;
    ARCHIVE(&draft->archive, head);
}

bool draft_send(struct dive_draft *draft, const struct dive_link *link, int32_t rank)
{
    int64_t padding = 0;
    ARCHIVE(&draft->archive, padding);
    const bool whole =
        draft->archive.file && fclose(draft->archive.file) == 0 && !draft->archive.failed;
    if (whole)
        link->send(link->user, rank, draft->data, draft->size / 8 * 8);
    free(draft->data);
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
