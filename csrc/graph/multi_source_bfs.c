/* This sets up a multi-source search, whose method is in multi_source.h, and runs its rounds. */
#include <string.h>

#define VECTOR_BYTES 16
#include "multi_source.h"
#include "pages.h"

sd_simd sd_widest_simd(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
        __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? SD_AVX512 : SD_AVX2;
#endif
    return SD_PORTABLE;
}

void sd_cancel(int *cancelled) { __atomic_store_n(cancelled, 1, __ATOMIC_RELAXED); }

static size_t line_count(size_t nodes, bool bipartite) { return (bipartite ? 1 : 2) * (nodes + 1); }

sd_status sd_multi_source_run(search *s, sd_batch *batch, const int *cancelled) {
    if (batch->count > SD_LANES) return SD_NOT_FOUND;
    s->all = (lanes){0};
    for (size_t lane = 0; lane < batch->count; lane++) {
        const uint32_t node = batch->sources[lane];
        if (node >= s->graph.nodes || s->sides[node] >= SD_NOT_IN_CORE) return SD_NOT_FOUND;
        set_lane(&s->all, lane);
        batch->totals[lane] = (sd_totals){0};
    }
    for (size_t i = 0; i < batch->target_count; i++) {
        sd_target *target = &batch->targets[i];
        if (target->node >= s->graph.nodes || target->lane >= batch->count) return SD_NOT_FOUND;
        target->distance = -1;
    }
    memset(s->reached, 0, line_count(s->graph.nodes, s->bipartite) * sizeof(lanes));
    for (int side = 0; side < 2; side++) {
        memcpy(s->unfinished[side], s->members[side], s->words * sizeof(uint64_t));
        s->unfinished_arcs[side] = s->member_arcs[side];
    }
    /* The last run may have been stopped with counts still to take. */
    for (int i = 0; i < SD_DEPTHS; i++) {
        memset(s->counters[i].sizes, 0, sizeof s->counters[i].sizes);
        s->counters[i].used = 0;
    }
    s->changed = (node_list){.nodes = s->changed.nodes};
    s->batch = batch;
    s->cancelled = cancelled;
    batch->work = 0;
    if (s->simd >= SD_AVX2) sd_avx2_rounds(s);
    else run_rounds(s);
    return SD_OK;
}

search *sd_multi_source_new(const sd_graph *graph, const sd_tree *trees, const uint8_t *sides,
                            sd_simd simd) {
    /* Leaves have the highest numbers, so they need no lines. */
    uint32_t nodes = graph->nodes;
    while (nodes && sides[nodes - 1] >= SD_NOT_IN_CORE) nodes--;
    const bool bipartite = nodes && memchr(sides, SD_SECOND_SIDE, nodes);
    const size_t words = nodes / 64 + 1, list_size = nodes + (size_t)SD_LANES;
    const size_t lines = line_count(nodes, bipartite);
    const size_t size = sizeof(search) + lines * sizeof(lanes) + 5 * words * sizeof(uint64_t) +
                        2 * list_size * sizeof(uint32_t);
    search *s = sd_map_pages(size);
    if (!s) return NULL;
    s->mapped_size = size;
    s->graph = *graph;
    s->graph.nodes = nodes;
    s->trees = trees;
    s->sides = sides;
    s->bipartite = bipartite;
    s->directed = graph->in_indptr != graph->indptr;
    s->simd = simd < sd_widest_simd() ? simd : sd_widest_simd();
    s->words = words;
    s->reached = (lanes *)(s + 1);
    s->next = bipartite ? s->reached : s->reached + lines / 2;
    s->is_changing = (uint64_t *)(s->reached + lines);
    for (int side = 0; side < 2; side++) {
        s->members[side] = s->is_changing + (1 + side) * words;
        s->unfinished[side] = s->is_changing + (3 + side) * words;
    }
    s->changed.nodes = (uint32_t *)(s->is_changing + 5 * words);
    s->changing.nodes = s->changed.nodes + list_size;
    for (size_t node = 0; node < nodes; node++) {
        if (sides[node] >= SD_NOT_IN_CORE) continue;
        s->members[sides[node]][node / 64] |= 1ull << node % 64;
        s->member_arcs[sides[node]] += graph->in_indptr[node + 1] - graph->in_indptr[node];
    }
    return s;
}

void sd_multi_source_free(search *s) { munmap(s, s->mapped_size); }
