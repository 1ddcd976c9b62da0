/* Folding the trees that hang from a graph, so that searches need only visit its core.
 *
 * Every path out of a leaf goes through its one neighbour. So the leaf can be removed, and counted
 * as a weight one step below that neighbour, which may then be a leaf in its turn. Removing all of
 * them leaves the 2-core [1]. Folding stops at a depth of 3, which keeps a tree in 16 bytes and
 * misses little: the rest of a deeper tree simply stays in the core.
 *
 * Invariant: `pairs` counts every pair whose two ends are in the same tree.
 *
 * [1] Ahmet Erdem Sariyuce, Kamer Kaya, Erik Saule and Umit V. Catalyurek. "Graph Manipulations for
 *     Fast Centrality Computation." ACM Transactions on Knowledge Discovery from Data 11(3),
 *     article 26, 2017. */
#include "graph.h"

static const uint32_t NO_NODE = UINT32_MAX;

static uint32_t remaining_neighbour(const sd_graph *g, const uint32_t *degrees, uint32_t leaf) {
    for (uint64_t arc = g->indptr[leaf]; arc < g->indptr[leaf + 1]; arc++) {
        const uint32_t node = g->neighbours[arc];
        if (node < g->nodes && node != leaf && degrees[node]) return node;
    }
    return NO_NODE; /* The graph is damaged. */
}

static void attach(sd_tree *parent, const sd_tree *child, uint64_t *pairs) {
    for (int i = 0; i < SD_DEPTHS; i++)
        for (int j = 0; j + 1 < SD_DEPTHS; j++)
            pairs[i + 1 + j] += (uint64_t)parent->weights[i] * child->weights[j];
    for (int j = 0; j + 1 < SD_DEPTHS; j++) parent->weights[j + 1] += child->weights[j];
}

void sd_fold(const sd_graph *graph, uint32_t *degrees, sd_tree *trees, uint32_t *parents,
             uint64_t *pairs) {
    /* Nodes are in order of falling degree, so this meets the leaves before their parents. */
    for (uint32_t start = graph->nodes; start-- > 0;)
        for (uint32_t leaf = start; degrees[leaf] == 1 && !trees[leaf].weights[SD_DEPTHS - 1];) {
            const uint32_t parent = remaining_neighbour(graph, degrees, leaf);
            if (parent == NO_NODE) break;
            attach(&trees[parent], &trees[leaf], pairs);
            parents[leaf] = parent;
            degrees[leaf] = 0;
            degrees[parent]--;
            leaf = parent;
        }
}

/* Count the members of a tree at each distance from one member, and return that one's depth. */
static uint32_t count_within_tree(const sd_graph *graph, const sd_tree *trees,
                                  const uint32_t *parents, uint32_t node, uint32_t *counts) {
    const bool is_film = graph->split && node >= graph->split; /* Its members hang below it. */
    sd_tree counted = {{is_film}};
    counts[0] = is_film;
    for (uint32_t depth = is_film;; depth++, node = parents[node]) {
        for (int i = 0; i < SD_DEPTHS; i++)
            counts[depth + i] += trees[node].weights[i] - (i ? counted.weights[i - 1] : 0);
        if (parents[node] == node || depth + 1 == SD_DEPTHS) return depth;
        counted = trees[node];
    }
}

void sd_unfold(const sd_graph *graph, const sd_tree *trees, const uint32_t *parents,
               const sd_totals *totals, const uint32_t *nodes, const uint32_t *rows, size_t count,
               sd_reach *reaches) {
    for (size_t i = 0; i < count; i++) {
        uint32_t counts[2 * SD_DEPTHS - 1] = {0};
        const uint32_t depth = count_within_tree(graph, trees, parents, nodes[i], counts);
        const sd_totals *root = &totals[rows[i]];
        sd_reach reach = {
            .sum = root->sum + (uint64_t)depth * root->weight,
            .harmonic = root->harmonic[depth],
            .weight = root->weight + counts[0],
            .eccentricity = root->weight ? root->eccentricity + depth : 0,
            .two_away = counts[2] + (depth < 2 ? root->near[1 - depth] : 0),
        };
        for (uint32_t distance = 1; distance < 2 * SD_DEPTHS - 1; distance++) {
            reach.weight += counts[distance];
            reach.sum += (uint64_t)counts[distance] * distance;
            reach.harmonic += (double)counts[distance] / distance;
            if (counts[distance] && distance > reach.eccentricity) reach.eccentricity = distance;
        }
        reaches[i] = reach;
    }
}

void sd_subgraph(const sd_graph *g, const uint32_t *nodes, size_t count, const int32_t *indexes,
                 uint64_t *indptr, uint32_t *neighbours) {
    uint64_t kept = indptr[0] = 0;
    for (size_t i = 0; i < count; indptr[++i] = kept)
        for (uint64_t arc = g->indptr[nodes[i]]; arc < g->indptr[nodes[i] + 1]; arc++)
            if (g->neighbours[arc] < g->nodes && indexes[g->neighbours[arc]] >= 0)
                neighbours[kept++] = (uint32_t)indexes[g->neighbours[arc]];
}

bool sd_is_bipartite(const sd_graph *g, const int32_t *levels) {
    for (uint32_t node = 0; node < g->nodes; node++)
        for (uint64_t arc = g->indptr[node]; arc < g->indptr[node + 1]; arc++)
            if (g->neighbours[arc] >= g->nodes || levels[g->neighbours[arc]] == levels[node])
                return false;
    return true;
}
