/* Fast 64-bit hashing for tables and fingerprints. It is no defence against forgery. */
#ifndef DMCLP_BASE_HASH_H
#define DMCLP_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* SplitMix64's finaliser: a bijection in which each input bit reaches every output bit. */
static inline uint64_t hash_mix(uint64_t x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9U;
    x = (x ^ x >> 27) * 0x94d049bb133111ebU;
    return x ^ x >> 31;
}

/* One cheap step of a running hash. Finish with hash_mix. */
static inline uint64_t hash_step(uint64_t hash, uint64_t word)
{
    return ((hash << 23 | hash >> 41) ^ word) * 0x9e3779b97f4a7c15U + 1;
}

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    const unsigned char *at = bytes;
    for (; size >= 8; size -= 8, at += 8) {
        uint64_t word;
        __builtin_memcpy(&word, at, 8);
        hash = hash_step(hash, word);
    }
    uint64_t tail = size;
    while (size > 0)
        tail = tail << 8 | at[--size];
    return hash_mix(hash_step(hash, tail));
}

/* An array that may be NULL. */
static inline uint64_t hash_array(uint64_t hash, const void *items, size_t count, size_t item_size)
{
    return hash_bytes(hash, items, items ? count * item_size : 0);
}

/* The next number of the SplitMix64 stream in *state, reduced to [0, limit). */
static inline int32_t draw_below(uint64_t *state, int32_t limit)
{
    *state += 0x9e3779b97f4a7c15U;
    return (int32_t)((hash_mix(*state) >> 32) * (uint64_t)limit >> 32);
}

#endif
