/* This makes room for Brandes' method, which is in brandes.h, and chooses its arithmetic. */
#define TARGET
#define VECTOR_BYTES 16
#include "brandes.h"

#include "pages.h"

static size_t longest_list(const sd_graph *g) {
    size_t longest = 0;
    for (uint32_t node = 0; node < g->nodes; node++) {
        const size_t out = g->indptr[node + 1] - g->indptr[node];
        const size_t in = g->in_indptr[node + 1] - g->in_indptr[node];
        if (out > longest) longest = out;
        if (in > longest) longest = in;
    }
    return longest;
}

brandes *sd_brandes_new(const sd_graph *graph, const uint32_t *weights, bool bipartite,
                        sd_simd simd, bool long_doubles) {
    _Static_assert(sizeof(brandes) <= LINE_BYTES, "the lines follow it, and must be aligned");
    const size_t nodes = graph->nodes, levels = nodes + 2, longest = longest_list(graph);
    const size_t visits = (VISITS_PER_NODE + 1) * nodes + LINE_BYTES; /* One more level fits. */
    const size_t masks = nodes + BLOCK;
    const size_t size = (1 + nodes) * LINE_BYTES + levels * sizeof(size_t) +
                        3 * masks * sizeof(mask) + longest * sizeof(uint32_t) +
                        visits * sizeof(visit);
    brandes *b = sd_map_pages(size);
    if (!b) return NULL;
    b->mapped_size = size;
    b->graph = *graph;
    b->weights = weights;
    b->bipartite = bipartite;
    b->simd = simd < sd_widest_simd() ? simd : sd_widest_simd();
    b->long_doubles = long_doubles;
    b->lines = (line *)b + 1;
    b->starts = (size_t *)((line *)b->lines + nodes);
    b->seen = (mask *)(b->starts + levels);
    b->next = b->seen + masks;
    b->adjacent = b->next + masks;
    b->selected = b->adjacent + masks;
    b->visits = (visit *)(b->selected + longest); /* Most graphs touch few of these pages. */
    return b;
}

void sd_brandes_free(brandes *b) { munmap(b, b->mapped_size); }

void sd_brandes_run(brandes *b, const uint32_t *sources, size_t count, double *scores,
                    const int *cancelled) {
    b->scores = scores;
    b->cancelled = cancelled;
    if (b->long_doubles) sd_long_brandes(b, sources, count);
#ifdef __x86_64__
    else if (b->simd == SD_AVX512) sd_avx512_brandes(b, sources, count);
    else if (b->simd == SD_AVX2) sd_avx2_brandes(b, sources, count);
#endif
    else search_batches(*b, sources, count);
}
