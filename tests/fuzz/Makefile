# For run.sh. The parsers are built apart from the product, because libFuzzer needs clang.
CC = clang
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all
CFLAGS = -std=c11 -g -O1 -MMD -D_GNU_SOURCE -DDMCLP_VERSION='""' -Iinclude -Isrc \
         -DSOURCE_HASH='""' -DKERNEL_SET=portable -DDMCLP_CHECK -ffp-contract=off -fopenmp -Wno-pass-failed \
         $(shell pkg-config --cflags hdf5) $(SANITIZE) -fsanitize=fuzzer-no-link
SOURCES = $(wildcard src/base/*.c src/model/*.c src/io/*.c src/io/*/*.c src/io/*/*/*.c tests/fuzz/*.c) \
          $(wildcard src/solve/*.c src/solve/*/*.c src/solve/*/*/*.c src/solve/*/*/*/*.c) src/batch/store/tree_file.c
OBJECTS = $(patsubst %.c,$(OUT)/%.o,$(filter-out %/entry.c,$(SOURCES)))

$(OUT)/fuzz_%: tests/fuzz/entry.c $(OUT)/parsers.a
	$(CC) $(CFLAGS) -fsanitize=fuzzer -DTARGET=fuzz_$* -o $@ $< $(OUT)/parsers.a \
	    $(shell pkg-config --libs hdf5) -lm

$(OUT)/parsers.a: $(OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

# Tracing the search itself would slow it many times over, and teach the fuzzer nothing.
SEARCH := $(shell grep -LE 'archive|node_is_sound|packed_is_sound' $(filter src/solve/%,$(SOURCES)))
$(SEARCH:%.c=$(OUT)/%.o): CFLAGS += -fno-sanitize=fuzzer-no-link

# This is GCC's name, at which an arena gives each array a block of its own.
$(OUT)/src/base/arena.o: CFLAGS += -D__SANITIZE_ADDRESS__

# Clang objects to NULL + 0, as at the start of an empty table.
$(OUT)/src/solve/engines/elimination/%.o: CFLAGS += -fno-sanitize=pointer-overflow

$(OUT)/%.o: %.c
	mkdir -p $(@D)
	$(CC) $(CFLAGS) -c -o $@ $<

-include $(OBJECTS:.o=.d)
