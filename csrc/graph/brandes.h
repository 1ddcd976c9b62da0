/* Betweenness by Brandes' method [1], from 32 sources at once.
 *
 * Each node has a line of numbers, with a lane for each source. A *visit* is a node together with
 * the lanes that reach it at one level. Sources that are near each other reach a node at much the
 * same level, so a node has two visits or so, and not 32.
 *
 * On the way out, a visit adds up its predecessors' counts of shortest paths. On the way back, it
 * replaces each count by a *share*: the weight that one path to this node carries, to here or
 * beyond. That is its own weight over its count, plus its successors' shares. The count times the
 * successors' shares is the weight that passes through the node.
 *
 * Counts are stored as positive numbers, and shares as negative ones. So the lanes of a neighbour
 * need no mask: on the way out its positive ones are predecessors, and on the way back its negative
 * ones are successors. A neighbour on the same level would spoil that, so a level is written with
 * the other sign, and turned once it is whole. A bipartite graph has no such neighbours.
 *
 * Invariant: between batches no number is positive, and every mask is zero.
 *
 * The file that includes this defines TARGET, as the attribute of an instruction set, and either
 * VECTOR_BYTES or nothing. With nothing, the numbers are long doubles, one at a time. It may define
 * quicker forms of POSITIVE and NEGATIVE, which make a vector's other numbers zero.
 *
 * [1] Ulrik Brandes. "A Faster Algorithm for Betweenness Centrality." Journal of Mathematical
 *     Sociology 25(2), pages 163-177, 2001. */
#ifndef SD_BRANDES_H
#define SD_BRANDES_H

#include <string.h>

#include "graph.h"

#define INLINE static inline __attribute__((always_inline)) TARGET

typedef uint32_t mask; /* This has a bit for each lane. */

#ifdef VECTOR_BYTES
typedef double number;
typedef double vector __attribute__((vector_size(VECTOR_BYTES)));
typedef mask halves __attribute__((vector_size(VECTOR_BYTES)));

#define TWICE(n) 1u << (n), 1u << (n)
#define FOUR_LANES(n) TWICE(n), TWICE(n + 1), TWICE(n + 2), TWICE(n + 3)
#define SIXTEEN_LANES(n) FOUR_LANES(n), FOUR_LANES(n + 4), FOUR_LANES(n + 8), FOUR_LANES(n + 12)
/* Each lane's bit stands in both halves of its number, since SSE2 cannot compare 64 bits. */
static const union {
    mask bits[64];
    halves vectors[256 / VECTOR_BYTES];
} LANE_BITS = {{SIXTEEN_LANES(0), SIXTEEN_LANES(16)}};

#define WHERE(condition, numbers) ((vector)((halves)(condition) & (halves)(numbers)))
#define IN_MASK(lanes, i) ((LANE_BITS.vectors[i] & (lanes)) != 0)
#define CHOOSE(condition, a, b)                                                                    \
    ((vector)((halves)WHERE(condition, a) | (halves)WHERE(~(condition), b)))
#else
typedef long double number, vector;

#define WHERE(condition, numbers) ((condition) ? (numbers) : 0)
#define IN_MASK(lanes, i) ((lanes) >> (i) & 1)
#define CHOOSE(condition, a, b) ((condition) ? (a) : (b))
#endif

#ifndef POSITIVE
#define POSITIVE(numbers) WHERE((numbers) > 0, numbers)
#define NEGATIVE(numbers) WHERE((numbers) < 0, numbers)
#endif

enum {
    LINE_BYTES = 256,
    LANES = LINE_BYTES / sizeof(number),
    VECTORS = LINE_BYTES / sizeof(vector),
    VISITS_PER_NODE = 16, /* This bounds the memory. A batch that needs more is halved. */
    PREFETCH_ARCS = 12,
    BLOCK = 32,       /* A scan passes over so many nodes at once, if none of them is new. */
    NODES_PER_ARC = 8 /* Listing the end of an arc costs as much as scanning so many nodes. */
};

/* Only the ratios of counts matter, so starting low lets a double hold 2^1900 paths. */
static const double ONE_PATH = 0x1p-900;

typedef union {
    vector vectors[VECTORS];
    number lanes[LANES];
} line;

typedef struct {
    uint32_t node;
    mask lanes;
} visit;

typedef struct sd_brandes {
    sd_graph graph;
    const uint32_t *weights;
    bool bipartite, long_doubles;
    sd_simd simd;
    size_t mapped_size;
    void *lines;
    visit *visits;      /* These are in order of level, */
    size_t *starts;     /* and level d starts at starts[d]. */
    mask *seen, *next;  /* For each node, these have the lanes that reached it, and that will. */
    mask *adjacent;     /* This has each node's lanes in the level that is being read. */
    uint32_t *selected; /* This has room for the longest list of neighbours. */
    double *scores;
    const int *cancelled;
} brandes;

/* Write the visits that follow a small level, from `last` on, and return their end. */
INLINE visit *list_next(const brandes b, const visit *first, visit *last) {
    visit *found = last;
    for (const visit *v = first; v < last; v++) {
        const uint64_t *row = b.graph.indptr + v->node;
        const mask lanes = v->lanes;
        for (uint64_t arc = row[0], end = row[1]; arc < end; arc++) {
            const uint32_t node = found->node = b.graph.neighbours[arc];
            const mask gained = lanes & ~b.seen[node];
            found += (gained != 0) & (b.next[node] == 0);
            b.next[node] |= gained;
        }
    }
    for (visit *v = last; v < found; v++) {
        b.seen[v->node] |= v->lanes = b.next[v->node];
        b.next[v->node] = 0;
    }
    return found;
}

/* Likewise for a large level. The visits come in order of degree, so loops are predicted. */
INLINE visit *scan_for_next(const brandes b, const visit *first, visit *last) {
    for (const visit *v = first; v < last; v++) {
        const uint64_t *row = b.graph.indptr + v->node;
        const mask lanes = v->lanes;
        for (uint64_t arc = row[0], end = row[1]; arc < end; arc++)
            b.next[b.graph.neighbours[arc]] |= lanes;
    }
    visit *found = last;
    for (size_t block = 0; block < b.graph.nodes; block += BLOCK) {
        mask *restrict next = b.next + block, *restrict seen = b.seen + block, gained[BLOCK],
                       any = 0;
        for (int i = 0; i < BLOCK; i++) {
            any |= gained[i] = next[i] & ~seen[i];
            seen[i] |= gained[i];
            next[i] = 0;
        }
        for (int i = 0; any && i < BLOCK; i++) {
            *found = (visit){block + i, gained[i]};
            found += gained[i] != 0;
        }
    }
    return found;
}

INLINE void find_next_level(const brandes b, size_t level) {
    visit *first = b.visits + b.starts[level], *last = b.visits + b.starts[level + 1];
    const uint64_t few_arcs = b.graph.nodes / NODES_PER_ARC;
    uint64_t arcs = 0;
    for (const visit *v = first; v < last && arcs < few_arcs; v++)
        arcs += b.graph.indptr[v->node + 1] - b.graph.indptr[v->node];
    const visit *end = arcs < few_arcs ? list_next(b, first, last) : scan_for_next(b, first, last);
    b.starts[level + 2] = end - b.visits;
}

/* Add up the counts of a visit's predecessors, or the shares of its successors. */
INLINE void add_neighbours(const brandes b, visit v, bool outward, vector *sums) {
    const line *lines = b.lines;
    const uint64_t *indptr = outward ? b.graph.in_indptr : b.graph.indptr;
    const uint32_t *nodes = outward ? b.graph.in_neighbours : b.graph.neighbours;
    size_t at = indptr[v.node], end = indptr[v.node + 1], readable = indptr[b.graph.nodes];
    if (!b.bipartite) { /* Most arcs may stay within a level, so they are sifted first. */
        size_t kept = 0;
        for (; at < end; at++) {
            const uint32_t node = b.selected[kept] = nodes[at];
            kept += (b.adjacent[node] & v.lanes) != 0;
        }
        nodes = b.selected;
        at = readable = 0;
        end = kept;
    }
    for (int i = 0; i < VECTORS; i++) sums[i] = (vector){0};
    for (; at < end; at++) {
        if (at + PREFETCH_ARCS < readable)
            for (int byte = 0; byte < LINE_BYTES; byte += 64)
                __builtin_prefetch((const char *)&lines[nodes[at + PREFETCH_ARCS]] + byte);
        for (int i = 0; i < VECTORS; i++) {
            const vector numbers = lines[nodes[at]].vectors[i];
            sums[i] += outward ? POSITIVE(numbers) : NEGATIVE(numbers);
        }
    }
}

/* Give a level its true sign, and let the next one read it in place of the one before. */
INLINE void finish_level(const brandes b, size_t level, size_t before) {
    if (b.bipartite) return;
    for (size_t at = b.starts[before]; at < b.starts[before + 1]; at++)
        b.adjacent[b.visits[at].node] = 0;
    for (size_t at = b.starts[level]; at < b.starts[level + 1]; at++) {
        const visit v = b.visits[at];
        vector *own = ((line *)b.lines)[v.node].vectors;
        for (int i = 0; i < VECTORS; i++) own[i] = CHOOSE(IN_MASK(v.lanes, i), -own[i], own[i]);
        b.adjacent[v.node] |= v.lanes;
    }
}

INLINE void count_paths(const brandes b, size_t level, number sign) {
    for (size_t at = b.starts[level]; at < b.starts[level + 1]; at++) {
        const visit v = b.visits[at];
        vector counts[VECTORS], *own = ((line *)b.lines)[v.node].vectors;
        add_neighbours(b, v, true, counts);
        for (int i = 0; i < VECTORS; i++)
            own[i] = CHOOSE(IN_MASK(v.lanes, i), sign * counts[i], own[i]);
    }
}

/* A count that has overflowed makes its node's score infinite, or not a number. */
INLINE void pass_back(const brandes b, size_t level, number sign, const line *source_weights) {
    for (size_t at = b.starts[level]; at < b.starts[level + 1]; at++) {
        const visit v = b.visits[at];
        const number weight = b.weights[v.node];
        vector shares[VECTORS], through = {0}, *own = ((line *)b.lines)[v.node].vectors;
        add_neighbours(b, v, false, shares);
        for (int i = 0; i < VECTORS; i++) {
            const vector share = shares[i] - weight * source_weights->vectors[i] / own[i];
            through += WHERE(IN_MASK(v.lanes, i), own[i] * shares[i]);
            own[i] = CHOOSE(IN_MASK(v.lanes, i), sign * share, own[i]);
        }
        number parts[LANES / VECTORS], sum = 0;
        memcpy(parts, &through, sizeof parts);
        for (int i = 0; i < LANES / VECTORS; i++) sum += parts[i];
        b.scores[v.node] -= sum;
    }
}

INLINE bool is_cancelled(const brandes b) { return __atomic_load_n(b.cancelled, __ATOMIC_RELAXED); }

INLINE void forget(const brandes b, size_t visits) {
    for (size_t at = 0; at < visits; at++)
        b.seen[b.visits[at].node] = b.adjacent[b.visits[at].node] = 0;
}

/* Return false, and leave the scores alone, if there are too many visits, as in a ring. */
INLINE bool search_batch(const brandes b, const uint32_t *sources, size_t count) {
    const number sign = b.bipartite ? 1 : -1;
    line *lines = b.lines, source_weights = {0};
    for (size_t lane = 0; lane < count; lane++) {
        const visit v = b.visits[lane] = (visit){sources[lane], (mask)1 << lane};
        b.seen[v.node] |= v.lanes;
        lines[v.node].lanes[lane] = sign * ONE_PATH;
        source_weights.lanes[lane] = b.weights[v.node];
    }
    b.starts[1] = count;
    finish_level(b, 0, 0);

    size_t level = 0;
    while (b.starts[level] < b.starts[level + 1]) { /* The last level is empty. */
        if (is_cancelled(b)) return true;
        if (b.starts[level + 1] > VISITS_PER_NODE * (size_t)b.graph.nodes) {
            memset(lines, 0, b.graph.nodes * sizeof(line));
            forget(b, b.starts[level + 1]);
            return false;
        }
        find_next_level(b, level++);
        count_paths(b, level, sign);
        finish_level(b, level, level - 1);
    }
    const size_t visits = b.starts[level];
    while (--level > 0) {
        if (is_cancelled(b)) return true;
        pass_back(b, level, sign, &source_weights);
        finish_level(b, level, level + 1);
    }

    for (size_t lane = 0; lane < count; lane++) lines[sources[lane]].lanes[lane] = 0;
    forget(b, visits);
    return true;
}

INLINE void search_batches(const brandes b, const uint32_t *sources, size_t count) {
    for (size_t start = 0, lanes = LANES; start < count && !is_cancelled(b);) {
        if (search_batch(b, sources + start, count - start < lanes ? count - start : lanes))
            start += lanes;
        else lanes /= 2;
    }
}

void sd_avx2_brandes(const brandes *b, const uint32_t *sources, size_t count);
void sd_avx512_brandes(const brandes *b, const uint32_t *sources, size_t count);
void sd_long_brandes(const brandes *b, const uint32_t *sources, size_t count);

#endif
