/* Fuzzes the whole-graph searches with what a damaged packed file can still hand them: an indptr
 * that is in order, and neighbours that may be anything.
 *
 * An input is a byte of settings, a byte for the source, and then for each node a byte for its
 * degree and two for each neighbour. A directed graph's inward lists are either the true reverse of
 * those, so that the searches must agree with each other, or a mere copy. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "graph/graph.h"

static void fold_and_search(const sd_graph *graph, uint32_t *sources, sd_simd simd) {
    const uint32_t nodes = graph->nodes;
    uint32_t *degrees = malloc(nodes * sizeof *degrees), *parents = malloc(nodes * sizeof *parents);
    int32_t *levels = calloc(nodes, sizeof *levels);
    sd_tree *trees = calloc(nodes, sizeof *trees),
            source_trees[3] = {{{1}}, {{0, 2}}, {{1, 0, 0, 3}}};
    uint8_t *sides = malloc(nodes);
    uint64_t pairs[2 * SD_DEPTHS] = {0}, total = 0;

    sd_bfs *bfs = sd_bfs_new(graph, levels, 1, SD_ANY_STEP);
    sd_bfs_components(bfs, parents);
    sd_bfs_free(bfs);
    for (uint32_t node = 0; node < nodes; node++) {
        degrees[node] = (uint32_t)(graph->indptr[node + 1] - graph->indptr[node]);
        total += trees[node].weights[0] = graph->weights ? graph->weights[node] : 1;
        parents[node] = node;
    }
    sd_fold(graph, degrees, trees, parents, pairs);
    /* A film graph is taken to be bipartite even if its edges say otherwise. */
    const bool bipartite = sd_is_bipartite(graph, levels) || graph->split;
    for (uint32_t node = 0; node < nodes; node++)
        sides[node] = parents[node] == node ? levels[node] & bipartite : SD_NOT_IN_CORE;
    for (int i = 0; i < 3; i++)
        while (parents[sources[i]] != sources[i]) sources[i] = parents[sources[i]];

    sd_multi_source *search = sd_multi_source_new(graph, trees, sides, simd);
    sd_totals totals[3];
    uint64_t *round_sums = calloc(nodes, sizeof *round_sums);
    const int cancelled = 0;
    for (uint64_t max_work = 40; max_work; max_work <<= 31) { /* The first run may be cut short. */
        sd_batch batch = {3, sources, source_trees, totals, pairs, 2 * SD_DEPTHS, 0, max_work};
        batch.round_sums = round_sums;
        assert(sd_multi_source_run(search, &batch, &cancelled) == SD_OK);
        assert(totals[0].weight <= total);
    }
    sd_reach reach;
    const uint32_t row = 0;
    for (uint32_t node = 0; node < nodes; node++)
        sd_unfold(graph, trees, parents, totals, &node, &row, 1, &reach);
    sd_target target = {sources[2], 1, 0};
    sd_batch batch = {3, sources, source_trees, totals, .max_work = UINT64_MAX, &target, 1};
    assert(sd_multi_source_run(search, &batch, &cancelled) == SD_OK);
    sd_multi_source_free(search);
    free(round_sums);
    free(degrees);
    free(parents);
    free(levels);
    free(trees);
    free(sides);
}

/* Write the true inward lists, and return false if a neighbour is out of range. */
static bool reverse(const sd_graph *g, uint64_t *in_indptr, uint32_t *in_neighbours) {
    const uint64_t arcs = g->indptr[g->nodes];
    for (uint64_t arc = 0; arc < arcs; arc++)
        if (g->neighbours[arc] >= g->nodes) return false;
    memset(in_indptr, 0, (g->nodes + 1) * sizeof *in_indptr);
    for (uint64_t arc = 0; arc < arcs; arc++) in_indptr[g->neighbours[arc]]++;
    for (uint32_t node = 0; node < g->nodes; node++) in_indptr[node + 1] += in_indptr[node];
    for (uint32_t node = g->nodes; node-- > 0;)
        for (uint64_t arc = g->indptr[node]; arc < g->indptr[node + 1]; arc++)
            in_neighbours[--in_indptr[g->neighbours[arc]]] = node;
    return true;
}

/* A path of d edges has d - 1 nodes within it, so a source's scores add up to that over its
 * targets. */
static void check_betweenness(const sd_graph *graph, uint32_t source, const int32_t *levels,
                              unsigned arithmetic) {
    uint32_t *weights = malloc(graph->nodes * sizeof *weights), sources[40];
    double *scores = calloc(graph->nodes, sizeof *scores), excess = 0;
    for (uint32_t node = 0; node < graph->nodes; node++) weights[node] = 1;
    for (int i = 0; i < 40; i++) sources[i] = source;
    const int cancelled = 0;
    sd_brandes *search = sd_brandes_new(graph, weights, false, arithmetic % 3, arithmetic == 3);
    sd_brandes_run(search, sources, 40, scores, &cancelled);
    sd_brandes_free(search);
    for (uint32_t node = 0; node < graph->nodes; node++)
        excess += scores[node] / 40 - (levels[node] > 0 ? levels[node] - 1 : 0);
    assert(excess > -1e-6 && excess < 1e-6);
    free(weights);
    free(scores);
}

/* In a sound graph, each kind of search must give the distances that a whole one does. */
static void compare_searches(const sd_graph *graph, uint32_t source, sd_step_kind kind) {
    const uint32_t nodes = graph->nodes;
    int32_t *levels = malloc(nodes * sizeof *levels), *ranks = malloc(nodes * sizeof *ranks);
    uint32_t *components = malloc(nodes * sizeof *components);
    for (uint32_t node = 0; node < nodes; node++) levels[node] = -1, ranks[node] = (int32_t)node;
    sd_bfs *bfs = sd_bfs_new(graph, levels, 1, kind);
    uint64_t weight;
    for (size_t written = sd_bfs_start(bfs, source); written;)
        assert(sd_bfs_run(bfs, UINT32_MAX, &weight, 1, &written) == SD_OK);
    sd_bfs_free(bfs);
    assert(sd_strong_components(graph, components) == SD_OK);
    check_betweenness(graph, source, levels, kind);

    sd_bidirectional *search = sd_bidirectional_new(graph, nodes);
    for (uint32_t node = 0; node < nodes; node += 1 + nodes / 16) {
        sd_list path;
        const bool there = !sd_bidirectional_path(search, source, node, NULL, 0, ranks, &path);
        assert(there == (levels[node] >= 0) && (!there || path.count == (size_t)levels[node] + 1));
        for (size_t step = 0; there && step < path.count; step++)
            assert(levels[path.items[step]] == (int32_t)step);
        const bool back = !sd_bidirectional_between(search, node, source, NULL, 0, &path);
        assert((there && back) == (components[node] == components[source]));
    }
    sd_bidirectional_free(search);
    free(levels);
    free(ranks);
    free(components);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3) return 0;
    uint64_t *indptr = calloc(size, sizeof *indptr);
    uint32_t *neighbours = malloc(size * sizeof *neighbours), nodes = 0, arcs = 0;
    for (size_t at = 2; at < size; indptr[++nodes] = arcs)
        for (unsigned degree = data[at++] % 80; degree && at + 1 < size; degree--, at += 2)
            neighbours[arcs++] = data[at + 1] < 250 ? data[at] + 256u * (data[at + 1] / 200)
                                                    : (uint32_t)data[at] << 24 | data[at + 1];
    indptr = realloc(indptr, (nodes + 1) * sizeof *indptr);
    neighbours = realloc(neighbours, arcs ? arcs * sizeof *neighbours : 1);
    uint16_t *weights = malloc(nodes * sizeof *weights);
    int32_t *levels = malloc(nodes * sizeof *levels);
    for (uint32_t node = 0; node < nodes; node++) weights[node] = data[node] * 257;
    bool films = data[0] & 4 && nodes >= 64;
    sd_graph graph = {indptr, indptr,        neighbours, neighbours, films ? weights : NULL,
                      nodes,  films ? 64 : 0};
    uint64_t *in_indptr = malloc((nodes + 1) * sizeof *in_indptr);
    uint32_t *in_neighbours = malloc(arcs ? arcs * sizeof *in_neighbours : 1);
    if (!films && data[0] & 128) {
        graph.in_indptr = memcpy(in_indptr, indptr, (nodes + 1) * sizeof *indptr);
        graph.in_neighbours = memcpy(in_neighbours, neighbours, arcs * sizeof *neighbours);
        if (data[0] & 32 && reverse(&graph, in_indptr, in_neighbours))
            compare_searches(&graph, data[1] % nodes, data[0] % 4);
        sd_strong_components(&graph, (uint32_t *)levels);
    }

    sd_bfs *bfs = sd_bfs_new(&graph, levels, 1, data[0] % 4);
    uint32_t sources[] = {data[1] % nodes, nodes - 1, 0};
    uint64_t counts[3], total = 0;
    for (size_t i = 0; i < 3; i++) {
        size_t written = sd_bfs_start(bfs, sources[i]);
        while (written && sd_bfs_run(bfs, data[0], counts, 3, &written) == SD_OK)
            for (size_t level = 0; level < written; level++) total += counts[level];
    }
    assert(films || total <= nodes);
    sd_bfs_free(bfs);

    int cancelled = 0;
    for (uint32_t node = 0; node < nodes; node++) levels[node] = (int32_t)(nodes - node);
    sd_bidirectional *search = sd_bidirectional_new(&graph, data[0] & 64 ? data[size - 1] : nodes);
    for (size_t i = 0; i < 4; i++) { /* Each pair is asked twice, to show any mark left behind. */
        const uint32_t *ends = sources + i % 2;
        int32_t distance;
        sd_list path;
        sd_status counted =
            sd_bidirectional_distances(search, ends, 1, UINT32_MAX, &distance, &cancelled);
        sd_status found = sd_bidirectional_path(search, ends[0], ends[1], NULL, 0, levels, &path);
        assert(found != SD_OK || (counted == SD_OK && path.count == (size_t)distance + 1));
        assert(found != SD_OK || path.items[0] == (uint32_t)levels[ends[0]]);
        assert((found == SD_NO_PATH) == (counted == SD_OK && distance < 0));
        if (sd_bidirectional_between(search, ends[0], ends[1], NULL, 0, &path) == SD_OK)
            assert(path.count < nodes);
        const uint32_t avoid = data[size - 1] % nodes;
        if (avoid != ends[0] && avoid != ends[1] &&
            sd_bidirectional_path(search, ends[0], ends[1], &avoid, 1, levels, &path) == SD_OK)
            for (size_t step = 0; step < path.count; step++)
                assert(path.items[step] != (uint32_t)levels[avoid]);
    }
    sd_bidirectional_free(search);

    fold_and_search(&graph, sources, (data[0] >> 3) % (sd_widest_simd() + 1));
    free(in_indptr);
    free(in_neighbours);
    free(indptr);
    free(neighbours);
    free(weights);
    free(levels);
    return 0;
}
