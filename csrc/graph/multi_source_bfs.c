/* Breadth-first search from 512 sources at once.
 *
 * Each node has a cache line with a bit for each source that has reached it. In a round, lines
 * are ORed along the arcs, and the bits that are new are the sources at that distance. If few nodes
 * changed last round, those push their lines. Otherwise every node pulls, until it has every bit.
 *
 * The new bits are counted for all sources together, in bit planes. The code is written once, on
 * the compiler's generic vectors, and compiled for each instruction set.
 *
 * Manuel Then, Moritz Kaufmann, Fernando Chirigati, Tuan-Anh Hoang-Vu, Kien Pham, Alfons Kemper,
 * Thomas Neumann and Huy T. Vo. "The More the Merrier: Efficient Multi-Source Graph Traversal."
 * Proceedings of the VLDB Endowment 8(4), pages 449-460, 2014. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "graph.h"

#define INLINE static inline __attribute__((always_inline))

enum { WORDS = SD_LANES / 64, PLANES = 48, PREFETCH_ARCS = 48, STRIDE = 8 };

typedef uint64_t lanes __attribute__((vector_size(SD_LANES / 8)));

/* This is a bit-sliced counter with a count for each lane. A bit in plane k is worth 2^k. So is a
 * bit in spare k, while bit k of `waiting` is set. */
typedef struct {
    lanes planes[PLANES], spares[PLANES];
    uint64_t waiting;
} counter;

typedef struct {
    counter counts;
    lanes all; /* This has a bit for each lane in use. */
    /* Each node has a line here. One more line stands for any neighbour that is out of range. */
    lanes *reached;
    /* A round writes its results here. In a bipartite graph it never reads the side that it writes,
     * so this is the same array as `reached`. */
    lanes *next;
    uint64_t *changed, *changing, *full, changed_arcs;
    sd_graph graph;
    const int *cancelled;
} search;

INLINE bool any(const lanes *x) {
    uint64_t bits = 0;
    for (int i = 0; i < WORDS; i++) bits |= (*x)[i];
    return bits;
}

/* Adding two at a time passes a carry on only every other call, so a call averages one step. */
INLINE void add_at(counter *c, const lanes *x, int plane) {
    lanes carry = *x;
    for (c->waiting ^= 1ull << plane; !(c->waiting >> plane & 1); c->waiting ^= 1ull << ++plane) {
        lanes a = c->planes[plane], b = c->spares[plane];
        c->planes[plane] = a ^ b ^ carry;
        carry = (a & b) | ((a ^ b) & carry);
    }
    c->spares[plane] = carry;
}

INLINE void add(search *s, const lanes *x, size_t node) {
    unsigned weight = s->graph.weights ? s->graph.weights[node] : 1;
    for (; weight; weight &= weight - 1) add_at(&s->counts, x, __builtin_ctz(weight));
}

static void flush_counter(counter *c, uint64_t distance, uint64_t *reached, uint64_t *sums) {
    for (int plane = 0; plane < PLANES; plane++)
        for (int i = 0; i < (c->waiting >> plane & 1 ? 2 : 1) * WORDS; i++) {
            uint64_t bits = (i < WORDS ? c->planes : c->spares)[plane][i % WORDS];
            for (; bits; bits &= bits - 1) {
                int lane = i % WORDS * 64 + __builtin_ctzll(bits);
                reached[lane] += 1ull << plane;
                sums[lane] += distance << plane;
            }
        }
    memset(c, 0, sizeof *c);
}

INLINE size_t neighbour(const sd_graph *g, uint64_t arc) {
    return g->neighbours[arc] < g->nodes ? g->neighbours[arc] : g->nodes;
}

INLINE void gain(search *s, size_t node, const lanes *offered) {
    lanes gained = *offered & ~s->next[node];
    if (!any(&gained)) return;
    s->next[node] |= gained;
    s->changing[node / 64] |= 1ull << node % 64;
    add(s, &gained, node);
}

INLINE void push(search *s, const sd_graph *g, size_t node) {
    const lanes line = s->reached[node];
    for (uint64_t arc = g->indptr[node], end = g->indptr[node + 1]; arc < end; arc++) {
        if (arc + PREFETCH_ARCS / 4 < end)
            __builtin_prefetch(s->next + neighbour(g, arc + PREFETCH_ARCS / 4));
        if (neighbour(g, arc) < g->nodes) gain(s, neighbour(g, arc), &line);
    }
}

INLINE void pull(search *s, const sd_graph *g, size_t node) {
    const uint64_t arcs = g->indptr[g->nodes];
    lanes has = s->reached[node], lacks = s->all & ~has;
    for (uint64_t arc = g->indptr[node], end = g->indptr[node + 1]; arc < end && any(&lacks);) {
        for (uint64_t stop = end - arc > STRIDE ? arc + STRIDE : end; arc < stop; arc++) {
            if (arc + PREFETCH_ARCS < arcs)
                __builtin_prefetch(s->reached + neighbour(g, arc + PREFETCH_ARCS), 0, 2);
            has |= s->reached[neighbour(g, arc)];
        }
        lacks = s->all & ~has;
    }
    s->full[node / 64] |= (uint64_t)!any(&lacks) << node % 64;
    gain(s, node, &has);
}

/* Run one round. Only the nodes of the bitmap words from `first` up to `last` can gain bits. */
INLINE void run_round(search *s, size_t first, size_t last) {
    const sd_graph g = s->graph;
    const bool pushing = 4 * s->changed_arcs < g.indptr[g.nodes] / (g.split ? 2 : 1);
    if (pushing) first = 0, last = g.nodes / 64 + 1;
    for (size_t word = first; word < last; word++) {
        if (__atomic_load_n(s->cancelled, __ATOMIC_RELAXED)) return;
        for (uint64_t bits = pushing ? s->changed[word] : ~s->full[word]; bits; bits &= bits - 1)
            if (pushing) push(s, &g, 64 * word + __builtin_ctzll(bits));
            else pull(s, &g, 64 * word + __builtin_ctzll(bits));
    }
}

static void portable_round(search *s, size_t first, size_t last) { run_round(s, first, last); }

#ifdef __x86_64__
__attribute__((target("avx2,bmi2"))) static void avx2_round(search *s, size_t first, size_t last) {
    run_round(s, first, last);
}

__attribute__((target("avx512f,bmi2"))) static void avx512_round(search *s, size_t first,
                                                                 size_t last) {
    run_round(s, first, last);
}

sd_simd sd_widest_simd(void) {
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return SD_PORTABLE;
    return __builtin_cpu_supports("avx512f") ? SD_AVX512 : SD_AVX2;
}

static void (*const ROUNDS[])(search *, size_t, size_t) = {portable_round, avx2_round,
                                                           avx512_round};
#else
sd_simd sd_widest_simd(void) { return SD_PORTABLE; }

static void (*const ROUNDS[])(search *, size_t, size_t) = {portable_round};
#endif

/* Return whether any node gained a bit. */
static bool finish_round(search *s, size_t words) {
    uint64_t moved = s->changed_arcs = 0;
    for (size_t word = 0; word < words; word++) {
        moved |= s->changed[word] = s->changing[word];
        s->changing[word] = 0;
        for (uint64_t bits = s->changed[word]; bits; bits &= bits - 1) {
            size_t node = 64 * word + __builtin_ctzll(bits);
            s->changed_arcs += s->graph.indptr[node + 1] - s->graph.indptr[node];
            if (s->next != s->reached) s->reached[node] = s->next[node];
        }
    }
    return moved;
}

static void seed(search *s, const uint32_t *sources, size_t count) {
    for (size_t lane = 0; lane < count; lane++) {
        lanes one = {0};
        one[lane / 64] = 1ull << lane % 64;
        s->all |= one;
        gain(s, sources[lane], &one);
    }
}

void sd_cancel(int *cancelled) { __atomic_store_n(cancelled, 1, __ATOMIC_RELAXED); }

sd_status sd_multi_source_bfs(const sd_graph *graph, const uint32_t *sources, size_t count,
                              sd_simd simd, uint64_t *reached, uint64_t *sums,
                              const int *cancelled) {
    if (count == 0 || count > SD_LANES || simd > sd_widest_simd()) return SD_NOT_FOUND;
    for (size_t i = 0; i < count; i++)
        if (sources[i] >= graph->nodes) return SD_NOT_FOUND;

    /* Mapped memory comes zeroed and aligned, and large pages spare the TLB. */
    size_t words = graph->nodes / 64 + 1, rows = graph->nodes + (size_t)1;
    size_t split = graph->split / 64;
    size_t size = (split ? 1 : 2) * rows * sizeof(lanes) + 3 * words * sizeof(uint64_t);
    lanes *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) return SD_NO_MEMORY;
#ifdef MADV_HUGEPAGE
    madvise(memory, size, MADV_HUGEPAGE);
#endif
    search s = {.graph = *graph, .cancelled = cancelled, .reached = memory};
    s.next = split ? memory : memory + rows;
    s.changed = (uint64_t *)(s.next + rows);
    s.changing = s.changed + words;
    s.full = s.changing + words;
    /* The last word's spare bits stand for no node, so they count as full. */
    s.full[words - 1] = ~0ull << graph->nodes % 64;
    memset(reached, 0, count * sizeof *reached);
    memset(sums, 0, count * sizeof *sums);

    seed(&s, sources, count);
    /* In a film graph the odd levels are films. The actors that a film stands for are one level
     * further on, which is why the distance in links is rounded up. */
    uint64_t level = split && sources[0] >= graph->split;
    for (; finish_round(&s, words); level++) {
        flush_counter(&s.counts, split ? (level + 1) / 2 : level, reached, sums);
        bool actors_next = split && level % 2;
        ROUNDS[simd](&s, actors_next ? 0 : split, actors_next ? split : words);
    }
    munmap(memory, size);
    return SD_OK;
}
