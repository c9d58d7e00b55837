#include "io/result/provenance_group.h"

#define GROUP "provenance"

bool provenance_write(hid_t file, const struct run_info *run)
{
    const struct provenance *from = &run->provenance;
    if (!from->date)
        return true;
    const hid_t group = h5_create_group(file, GROUP);
    bool written = group >= 0 && h5_set_number(group, "cpu_seconds", from->cpu_seconds);
#define WRITE_TEXT(name)                                                                           \
    written = written && (!from->name || h5_set_text(group, #name, from->name));
    PROVENANCE_TEXTS(WRITE_TEXT)
    return h5_close(group) && written;
}

void provenance_read(hid_t file, struct run_info *run)
{
    hid_t group;
    struct error ignored;
    if (!h5_has(file, GROUP) || h5_open_object(file, GROUP, &group, &ignored) != DMCLP_OK)
        return;
#define READ_TEXT(name) run->provenance.name = h5_take_text(group, #name, &run->memory);
    PROVENANCE_TEXTS(READ_TEXT)
    h5_get_number(group, "cpu_seconds", &run->provenance.cpu_seconds);
    h5_close(group);
}
