#include "io/hdf5/column.h"
#include "test.h"

#include <stdlib.h>
#include <unistd.h>

enum { LONG = 2 * H5_CHUNK_ROWS + 5 };

static void write_columns(hid_t file, hid_t text_type)
{
    struct column numbers, texts, empty;
    column_create(&numbers, file, "group/numbers", H5T_NATIVE_INT32, true);
    column_narrow(&numbers, LONG);
    column_create(&texts, file, "group/texts", text_type, false);
    column_create(&empty, file, "empty", H5T_NATIVE_DOUBLE, false);
    for (int32_t value = 0; value < LONG; value++) {
        const char *text = value % 3 ? "" : "São";
        column_append(&numbers, &value, 1);
        column_append(&texts, &text, 1);
    }
    CU_ASSERT(column_close(&numbers));
    CU_ASSERT(column_close(&texts));
    CU_ASSERT(column_close(&empty));
}

static void read_columns(hid_t file, hid_t text_type)
{
    struct column column;
    struct error error;
    int64_t values[3];
    const char *text;
    CU_ASSERT_EQUAL_FATAL(column_open(&column, file, "group/numbers", H5T_NATIVE_INT64, &error),
                          DMCLP_OK);
    CU_ASSERT(column_read(&column, LONG - 3, 3, values) && values[2] == LONG - 1);
    CU_ASSERT(column_read(&column, H5_CHUNK_ROWS - 1, 3, values) && values[1] == H5_CHUNK_ROWS);
    CU_ASSERT_FALSE(column_read(&column, LONG - 2, 3, values));
    column_close(&column);
    CU_ASSERT_EQUAL_FATAL(column_open(&column, file, "group/texts", text_type, &error), DMCLP_OK);
    for (int64_t index = LONG - 1; index >= 0; index -= 4000) {
        CU_ASSERT_FATAL(column_read(&column, index, 1, &text));
        CU_ASSERT_STRING_EQUAL(text, index % 3 ? "" : "São");
    }
    column_close(&column);
    CU_ASSERT_EQUAL(column_open(&column, file, "empty", H5T_NATIVE_DOUBLE, &error), DMCLP_OK);
    CU_ASSERT_EQUAL(column.length, 0);
    column_close(&column);
    CU_ASSERT_EQUAL(column_open(&column, file, "group", H5T_NATIVE_DOUBLE, &error), DMCLP_E_INPUT);
}

TEST(column, reads_back_what_was_appended)
{
    char path[] = "/tmp/dmclp-column-XXXXXX";
    close(mkstemp(path));
    struct error error;
    hid_t file;
    CU_ASSERT_EQUAL_FATAL(h5_create(path, &file, &error), DMCLP_OK);
    const hid_t text_type = h5_text_type();
    write_columns(file, text_type);
    CU_ASSERT(h5_close(file));
    CU_ASSERT_EQUAL_FATAL(h5_open(path, &file, &error), DMCLP_OK);
    read_columns(file, text_type);
    h5_close(text_type);
    h5_close(file);
    unlink(path);
}
