/* Breadth-first search from 512 sources at once (after Then and others' MS-BFS).
 *
 * Each node has a cache line with a bit for each source that has reached it. In a round, every
 * node ORs in its neighbours' lines; the bits that are new are the sources at that distance. Small
 * bitmaps skip the neighbours that did not change last round, and the nodes that have every bit.
 *
 * The new bits are counted for all sources together, in bit planes. The code is written once, on
 * the compiler's generic vectors, and compiled for each instruction set. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "graph.h"

#define INLINE static inline __attribute__((always_inline))

#ifndef SA
#define SA 48
#endif
#ifndef ST
#define ST 16
#endif
enum { WORDS = SD_LANES / 64, PLANES = 48, AHEAD = SA, STRIDE = ST };

typedef uint64_t lanes __attribute__((vector_size(SD_LANES / 8)));

/* A count for each lane. Plane k is worth 2^k, as is spare k while bit k of `waiting` is set. */
typedef struct {
    lanes planes[PLANES], spares[PLANES];
    uint64_t waiting;
} counter;

typedef struct {
    counter counts;
    lanes all;       /* the lanes in use */
    lanes *reached;  /* for each node, and then one line of zeros */
    lanes *upcoming; /* a round's results; in a film graph, where no round reads them, `reached` */
    uint64_t *changed, *changing, *full;
    sd_graph graph;
    const int *halted;
} sweep;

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

INLINE void add(sweep *s, const lanes *x, size_t node) {
    unsigned weight = s->graph.weights ? s->graph.weights[node] : 1;
    for (; weight; weight &= weight - 1) add_at(&s->counts, x, __builtin_ctz(weight));
}

static void empty_counter(counter *c, uint64_t distance, uint64_t *reached, uint64_t *sums) {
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

/* The neighbour's line if it changed last round, else the line of zeros: a load, but no branch. */
INLINE const lanes *news(const sweep *s, uint32_t node) {
    uint32_t zeros = s->graph.nodes, safe = node < zeros ? node : zeros;
    uint32_t keep = -(uint32_t)(s->changed[safe / 64] >> safe % 64 & 1);
    return s->reached + (zeros ^ ((safe ^ zeros) & keep));
}

INLINE bool round_of(sweep *s, size_t first, size_t last) {
    const sd_graph g = s->graph;
    const uint64_t arcs = g.spans[g.nodes];
    uint64_t moved = 0;
    for (size_t word = first; word < last; word++) {
        if (__atomic_load_n(s->halted, __ATOMIC_RELAXED)) return false;
        for (uint64_t bits = ~s->full[word]; bits; bits &= bits - 1) {
            size_t node = 64 * word + __builtin_ctzll(bits);
            lanes had = s->reached[node], has = had, lacks = s->all & ~has;
            for (uint64_t arc = g.spans[node], end = g.spans[node + 1]; arc < end;) {
                for (uint64_t stop = end - arc > STRIDE ? arc + STRIDE : end; arc < stop; arc++) {
                    if (arc + AHEAD < arcs) __builtin_prefetch(news(s, g.neighbours[arc + AHEAD]));
                    has |= *news(s, g.neighbours[arc]);
                }
                lacks = s->all & ~has;
                if (arc < end && !any(&lacks)) break;
            }
            lanes gained = has ^ had;
            if (!any(&gained)) continue;
            s->upcoming[node] = has;
            s->changing[word] |= bits & -bits;
            s->full[word] |= any(&lacks) ? 0 : bits & -bits;
            add(s, &gained, node);
        }
        moved |= s->changing[word];
    }
    return moved;
}

static bool portable_round(sweep *s, size_t first, size_t last) { return round_of(s, first, last); }

#ifdef __x86_64__
__attribute__((target("avx2,bmi2"))) static bool avx2_round(sweep *s, size_t first, size_t last) {
    return round_of(s, first, last);
}

__attribute__((target("avx512f,bmi2"))) static bool avx512_round(sweep *s, size_t first,
                                                                 size_t last) {
    return round_of(s, first, last);
}

sd_vectors sd_widest_vectors(void) {
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return SD_PORTABLE;
    return __builtin_cpu_supports("avx512f") ? SD_AVX512 : SD_AVX2;
}

static bool (*const ROUNDS[])(sweep *, size_t, size_t) = {portable_round, avx2_round, avx512_round};
#else
sd_vectors sd_widest_vectors(void) { return SD_PORTABLE; }

static bool (*const ROUNDS[])(sweep *, size_t, size_t) = {portable_round};
#endif

static void finish_round(sweep *s, size_t words) {
    for (size_t word = 0; s->upcoming != s->reached && word < words; word++)
        for (uint64_t bits = s->changing[word]; bits; bits &= bits - 1) {
            size_t node = 64 * word + __builtin_ctzll(bits);
            s->reached[node] = s->upcoming[node];
        }
    memcpy(s->changed, s->changing, words * sizeof *s->changed);
    memset(s->changing, 0, words * sizeof *s->changing);
}

static void seed(sweep *s, const uint32_t *sources, size_t count) {
    for (size_t lane = 0; lane < count; lane++) {
        lanes one = {0};
        one[lane / 64] = 1ull << lane % 64;
        s->all |= one;
        s->reached[sources[lane]] |= one;
        s->changed[sources[lane] / 64] |= 1ull << sources[lane] % 64;
        add(s, &one, sources[lane]);
    }
}

void sd_halt(int *halted) { __atomic_store_n(halted, 1, __ATOMIC_RELAXED); }

sd_status sd_sweep(const sd_graph *graph, const uint32_t *sources, size_t count, sd_vectors vectors,
                   uint64_t *reached, uint64_t *sums, const int *halted) {
    if (count == 0 || count > SD_LANES || vectors > sd_widest_vectors()) return SD_NOT_FOUND;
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
    sweep s = {.graph = *graph, .halted = halted, .reached = memory};
    s.upcoming = split ? memory : memory + rows;
    s.changed = (uint64_t *)(s.upcoming + rows);
    s.changing = s.changed + words;
    s.full = s.changing + words;
    s.full[words - 1] = ~0ull << graph->nodes % 64; /* the bits that are no node */
    memset(reached, 0, count * sizeof *reached);
    memset(sums, 0, count * sizeof *sums);

    seed(&s, sources, count);
    /* In a film graph the odd levels are films, and an actor whom one stands for is a level on. */
    for (uint64_t level = split && sources[0] >= graph->split;; level++) {
        empty_counter(&s.counts, split ? (level + 1) / 2 : level, reached, sums);
        bool actors_next = split && level % 2;
        if (!ROUNDS[vectors](&s, actors_next ? 0 : split, actors_next ? split : words)) break;
        finish_round(&s, words);
    }
    munmap(memory, size);
    return SD_OK;
}
