/* A line of 512 bits, one for each source of a search, and a counter with a count for each bit.
 *
 * The file that includes this defines VECTOR_BYTES as the size of its processor's vectors, since
 * GCC makes slow code for any other size. Everything is inlined, so that it is compiled for the
 * same instruction set as its caller. */
#ifndef SD_LANES_H
#define SD_LANES_H

#include "graph.h"

#define INLINE static inline __attribute__((always_inline))

enum { WORDS = SD_LANES / 64, VECTOR_WORDS = VECTOR_BYTES / 8, VECTORS = WORDS / VECTOR_WORDS };

typedef uint64_t words __attribute__((vector_size(VECTOR_BYTES)));
typedef struct {
    _Alignas(64) words vectors[VECTORS];
} lanes;

INLINE uint64_t word_of(const lanes *line, int word) {
    return line->vectors[word / VECTOR_WORDS][word % VECTOR_WORDS];
}

INLINE void set_lane(lanes *line, size_t lane) {
    line->vectors[lane / 64 / VECTOR_WORDS][lane / 64 % VECTOR_WORDS] |= 1ull << lane % 64;
}

INLINE bool has_lane(const lanes *line, size_t lane) {
    return word_of(line, (int)(lane / 64)) >> lane % 64 & 1;
}

INLINE unsigned lanes_set(const lanes *line) {
    unsigned count = 0;
    for (int word = 0; word < WORDS; word++) count += __builtin_popcountll(word_of(line, word));
    return count;
}

INLINE void merge(lanes *line, const lanes *other) {
    for (int i = 0; i < VECTORS; i++) line->vectors[i] |= other->vectors[i];
}

/* Write the bits that `line` has and `other` lacks, and say whether there are any. */
INLINE bool difference(lanes *result, const lanes *line, const lanes *other) {
    words merged = {0};
    uint64_t bits = 0;
    for (int i = 0; i < VECTORS; i++)
        merged |= result->vectors[i] = line->vectors[i] & ~other->vectors[i];
    for (int i = 0; i < VECTOR_WORDS; i++) bits |= merged[i];
    return bits;
}

/* The counter is bit-sliced: each set bit in a line of plane k adds 2^k to its lane's count. Lines
 * pile up in a plane until there are FULL_PLANE, and are then carried, which takes no branch that
 * depends on the data. A lane's count must fit in 32 bits. */
enum { PLANES = 32, FULL_PLANE = 17, PLANE_CAPACITY = 2 * FULL_PLANE };

typedef struct {
    lanes lines[PLANES + 1][PLANE_CAPACITY];
    unsigned sizes[PLANES + 1];
    uint64_t used; /* This has a bit for each plane that may hold a line. */
} counter;

/* Full adders turn three lines into one of this plane and one of the next, until 1 or 2 remain. */
INLINE void carry(counter *c, int plane) {
    lanes *in = c->lines[plane], *out = c->lines[plane + 1] + c->sizes[plane + 1];
    const unsigned size = c->sizes[plane], adders = (size - 1) / 2;
    for (int v = 0; v < VECTORS; v++) {
        words sum = in[0].vectors[v];
        for (unsigned i = 0; i < adders; i++) {
            const words a = in[2 * i + 1].vectors[v], b = in[2 * i + 2].vectors[v];
            out[i].vectors[v] = (a & b) | ((a ^ b) & sum);
            sum ^= a ^ b;
        }
        in[0].vectors[v] = sum;
        in[1].vectors[v] = in[size - 1].vectors[v];
    }
    c->sizes[plane] -= 2 * adders;
    if (plane + 1 == PLANES) return; /* What is carried out of the last plane is zero. */
    c->sizes[plane + 1] += adders;
    c->used |= 2ull << plane;
}

/* Add `weight` to the count of each lane that is set in the line. */
INLINE void count_line(counter *c, const lanes *line, uint32_t weight) {
    c->used |= weight;
    for (; weight; weight &= weight - 1) {
        int plane = __builtin_ctz(weight);
        lanes *copy = &c->lines[plane][c->sizes[plane]++];
        for (int i = 0; i < VECTORS; i++) copy->vectors[i] = line->vectors[i];
        while (c->sizes[plane] >= FULL_PLANE) carry(c, plane++);
    }
}

/* Empty the counter into `counts`, and set the bit in `counted` of each lane that is not zero. */
INLINE void take_counts(counter *c, uint32_t *counts, lanes *counted) {
    for (; c->used; c->used &= c->used - 1) {
        const int plane = __builtin_ctzll(c->used);
        if (c->sizes[plane] > 2) carry(c, plane);
        while (c->sizes[plane]) {
            const lanes *line = &c->lines[plane][--c->sizes[plane]];
            merge(counted, line);
            for (int word = 0; word < WORDS; word++)
                for (uint64_t bits = word_of(line, word); bits; bits &= bits - 1)
                    counts[64 * word + __builtin_ctzll(bits)] += 1u << plane;
        }
    }
}

#endif
