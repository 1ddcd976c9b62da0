/* Breadth-first search of a graph's core from 512 sources at once.
 *
 * Each node has a cache line with a bit for each source that has reached it. In a round, lines
 * are ORed along the arcs, and the bits that are new are the sources at that distance. If few nodes
 * changed last round, those push their lines. Otherwise every node pulls, until it has every bit.
 *
 * A node stands for its whole tree. So its new bits are counted now for the tree's root, and in the
 * counters of the next rounds for the weights below it.
 *
 * In a bipartite graph a round writes one side and reads the other, which halves both the work and
 * the memory. A source on the second side starts a round late, to keep in step.
 *
 * Manuel Then, Moritz Kaufmann, Fernando Chirigati, Tuan-Anh Hoang-Vu, Kien Pham, Alfons Kemper,
 * Thomas Neumann and Huy T. Vo. "The More the Merrier: Efficient Multi-Source Graph Traversal."
 * Proceedings of the VLDB Endowment 8(4), pages 449-460, 2014. */
#ifndef SD_MULTI_SOURCE_H
#define SD_MULTI_SOURCE_H

#include "lanes.h"

enum {
    PULLED_ARCS_PER_PUSHED_ARC = 8, /* Pushing along an arc costs as much as pulling so many. */
    ARCS_PER_CHANGE = 8,            /* Changing a node's line costs as much as pulling so many. */
    STRIDE = 8,                     /* A pull asks whether it is done after so many arcs. */
    PREFETCH_ARCS = 48
};

typedef struct {
    uint32_t *nodes;
    size_t count;
    uint64_t arcs;
} node_list;

struct sd_multi_source {
    counter counters[SD_DEPTHS]; /* Round r has the counter r % SD_DEPTHS. */
    lanes all;                   /* This has a bit for each lane that is still in use. */
    uint32_t counts[SD_LANES];
    /* Each node has a line here. One more line stands for any neighbour that is out of range. */
    lanes *reached;
    /* A round writes its results here. In a bipartite graph this is the same array as `reached`. */
    lanes *next;
    /* For each side, these have a bit for each node of the core, and each that lacks a bit. */
    uint64_t *members[2], *unfinished[2];
    uint64_t member_arcs[2], unfinished_arcs[2];
    node_list changed, changing;
    uint64_t *is_changing;
    sd_graph graph;
    const sd_tree *trees;
    const uint8_t *sides;
    bool bipartite, directed;
    sd_simd simd;
    size_t words, mapped_size;
    uint64_t round;
    sd_batch *batch;
    const int *cancelled;
};

typedef sd_multi_source search;

INLINE size_t neighbour(const sd_graph *g, uint64_t arc) {
    return g->neighbours[arc] < g->nodes ? g->neighbours[arc] : g->nodes;
}

INLINE bool has(const uint64_t *bits, size_t node) { return bits[node / 64] >> node % 64 & 1; }

INLINE void append(node_list *list, const sd_graph *g, size_t node) {
    list->nodes[list->count++] = (uint32_t)node;
    list->arcs += g->indptr[node + 1] - g->indptr[node];
}

INLINE void count_tree(search *s, size_t node, const lanes *gained) {
    if (s->batch->targets && !s->directed) return; /* A directed search needs to see who is done. */
    const uint32_t *weights = s->trees[node].weights;
    count_line(&s->counters[s->round % SD_DEPTHS], gained, weights[0]);
    if (weights[1] | weights[2] | weights[3])
        for (int depth = 1; depth < SD_DEPTHS; depth++)
            count_line(&s->counters[(s->round + depth) % SD_DEPTHS], gained, weights[depth]);
    if (s->batch->round_sums) s->batch->round_sums[node] += s->round * lanes_set(gained);
}

INLINE void push(search *s, int side) {
    const sd_graph g = s->graph;
    for (size_t i = 0; i < s->changed.count; i++) {
        const size_t from = s->changed.nodes[i];
        const lanes *line = &s->reached[from];
        for (uint64_t arc = g.indptr[from], end = g.indptr[from + 1]; arc < end; arc++) {
            if (arc + PREFETCH_ARCS / 4 < end)
                __builtin_prefetch(s->next + neighbour(&g, arc + PREFETCH_ARCS / 4));
            const size_t node = neighbour(&g, arc);
            if (!has(s->unfinished[side], node)) continue;
            lanes gained;
            if (!difference(&gained, line, &s->next[node])) continue;
            merge(&s->next[node], &gained);
            count_tree(s, node, &gained);
            if (!has(s->is_changing, node)) append(&s->changing, &g, node);
            s->is_changing[node / 64] |= 1ull << node % 64;
        }
    }
    for (size_t i = 0; i < s->changing.count; i++) s->is_changing[s->changing.nodes[i] / 64] = 0;
    s->batch->work += PULLED_ARCS_PER_PUSHED_ARC * s->changed.arcs;
}

INLINE void pull(search *s, int side) {
    sd_graph g = s->graph; /* A node pulls from those that lead to it. */
    g.indptr = g.in_indptr;
    g.neighbours = g.in_neighbours;
    const uint64_t arcs = g.indptr[g.nodes];
    const lanes *reached = s->reached;
    node_list changing = s->changing;
    uint64_t finished_arcs = 0;
    for (size_t word = 0; word < s->words; word++) {
        if (__atomic_load_n(s->cancelled, __ATOMIC_RELAXED)) return;
        uint64_t unfinished = 0;
        for (uint64_t bits = s->unfinished[side][word]; bits; bits &= bits - 1) {
            const size_t node = 64 * word + __builtin_ctzll(bits);
            const uint64_t start = g.indptr[node], end = g.indptr[node + 1];
            lanes line = {0}, lacks, gained;
            merge(&line, &reached[node]);
            uint64_t arc = start;
            do {
                for (uint64_t stop = end - arc > STRIDE ? arc + STRIDE : end; arc < stop; arc++) {
                    if (arc + PREFETCH_ARCS < arcs)
                        __builtin_prefetch(reached + neighbour(&g, arc + PREFETCH_ARCS));
                    merge(&line, &reached[neighbour(&g, arc)]);
                }
            } while (arc < end && difference(&lacks, &s->all, &line));
            const uint64_t is_unfinished = -(uint64_t)difference(&lacks, &s->all, &line);
            unfinished |= bits & -bits & is_unfinished;
            finished_arcs += (end - start) & ~is_unfinished;

            if (!difference(&gained, &line, &reached[node])) continue;
            merge(&s->next[node], &gained);
            count_tree(s, node, &gained);
            append(&changing, &s->graph, node);
        }
        s->unfinished[side][word] = unfinished;
    }
    s->changing = changing;
    s->batch->work += s->unfinished_arcs[side];
    s->unfinished_arcs[side] -= finished_arcs;
}

/* Give the sources that start in this round their own bits. Their own trees are not counted. */
INLINE void start_sources(search *s) {
    for (size_t lane = 0; lane < s->batch->count; lane++) {
        const uint32_t node = s->batch->sources[lane];
        if (s->sides[node] != s->round) continue;
        set_lane(&s->next[node], lane);
        append(&s->changing, &s->graph, node);
        if (s->batch->round_sums) s->batch->round_sums[node] += s->round;
    }
}

INLINE void record_targets(search *s) {
    sd_batch *batch = s->batch;
    for (size_t i = 0; i < batch->target_count; i++) {
        sd_target *target = &batch->targets[i];
        if (target->distance < 0 && has_lane(&s->next[target->node], target->lane))
            target->distance = (int32_t)(s->round - s->sides[batch->sources[target->lane]]);
    }
    batch->work += batch->target_count;
}

/* Move this round's counts into the batch's results. */
INLINE void record_round(search *s) {
    sd_batch *batch = s->batch;
    lanes counted = {0};
    uint64_t pairs[2][SD_DEPTHS] = {{0}};
    double inverses[SD_DEPTHS + 1]; /* These are of the distances from round - 1 on. */
    for (uint64_t i = 0; i <= SD_DEPTHS; i++)
        inverses[i] = s->round + i > 1 ? 1 / (double)(s->round + i - 1) : 0;
    take_counts(&s->counters[s->round % SD_DEPTHS], s->counts, &counted);
    /* In a directed graph, a source may run out early. No node need then wait for its bit. */
    if (s->directed && s->round > 0) s->all = counted;
    for (int word = 0; word < WORDS; word++)
        for (uint64_t bits = word_of(&counted, word); bits; bits &= bits - 1) {
            const int lane = 64 * word + __builtin_ctzll(bits);
            const uint64_t count = s->counts[lane], delay = s->sides[batch->sources[lane]];
            const uint64_t distance = s->round - delay;
            sd_totals *totals = &batch->totals[lane];
            s->counts[lane] = 0;
            totals->weight += count;
            totals->sum += count * distance;
            totals->eccentricity = distance;
            if (distance - 1 < 2) totals->near[distance - 1] = count;
            for (int depth = 0; depth < SD_DEPTHS; depth++) {
                totals->harmonic[depth] += (double)(uint32_t)count * inverses[1 - delay + depth];
                pairs[delay][depth] += count * batch->source_trees[lane].weights[depth];
            }
        }
    for (uint64_t delay = 0; delay < 2; delay++)
        for (int depth = 0; depth < SD_DEPTHS; depth++)
            if (s->round - delay + depth < batch->distances)
                batch->pairs[s->round - delay + depth] += pairs[delay][depth];
}

INLINE void run_rounds(search *s) {
    /* After the last change, it takes a few more rounds to empty the counters. */
    for (uint64_t last_change = s->round = 0; s->round < last_change + SD_DEPTHS; s->round++) {
        if (__atomic_load_n(s->cancelled, __ATOMIC_RELAXED)) return;
        if (s->batch->work > s->batch->max_work) return;
        const int side = s->bipartite ? s->round % 2 : SD_FIRST_SIDE;
        const uint64_t pull_cost = s->unfinished_arcs[side] + s->words;
        if (PULLED_ARCS_PER_PUSHED_ARC * s->changed.arcs < pull_cost) push(s, side);
        else pull(s, side);
        if (s->round <= SD_SECOND_SIDE) start_sources(s);
        record_round(s);

        if (s->changing.count) {
            record_targets(s);
            last_change = s->round;
        }
        s->batch->work += ARCS_PER_CHANGE * s->changing.count;
        for (size_t i = 0; !s->bipartite && i < s->changing.count; i++)
            s->reached[s->changing.nodes[i]] = s->next[s->changing.nodes[i]];
        const node_list emptied = {.nodes = s->changed.nodes};
        s->changed = s->changing;
        s->changing = emptied;
    }
}

void sd_avx2_rounds(search *s);

#endif
