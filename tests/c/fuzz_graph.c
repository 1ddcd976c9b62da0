/* Fuzzes the whole-graph searches with what a damaged packed file can still hand them: an indptr
 * that is in order, and neighbours that may be anything.
 *
 * An input is a byte of settings, a byte for the source, and then for each node a byte for its
 * degree and two for each neighbour. */
#include <assert.h>
#include <stdlib.h>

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
    const int cancelled = 0;
    for (uint64_t max_work = 40; max_work; max_work <<= 31) { /* The first run may be cut short. */
        sd_batch batch = {3, sources, source_trees, totals, pairs, 2 * SD_DEPTHS, 0, max_work};
        assert(sd_multi_source_run(search, &batch, &cancelled) == SD_OK);
        assert(totals[0].weight <= total);
    }
    sd_multi_source_free(search);
    free(degrees);
    free(parents);
    free(levels);
    free(trees);
    free(sides);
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
    sd_graph graph = {indptr, neighbours, films ? weights : NULL, nodes, films ? 64 : 0};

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
        const uint32_t avoid = data[size - 1] % nodes;
        if (avoid != ends[0] && avoid != ends[1] &&
            sd_bidirectional_path(search, ends[0], ends[1], &avoid, 1, levels, &path) == SD_OK)
            for (size_t step = 0; step < path.count; step++)
                assert(path.items[step] != (uint32_t)levels[avoid]);
    }
    sd_bidirectional_free(search);

    fold_and_search(&graph, sources, (data[0] >> 3) % (sd_widest_simd() + 1));
    free(indptr);
    free(neighbours);
    free(weights);
    free(levels);
    return 0;
}
