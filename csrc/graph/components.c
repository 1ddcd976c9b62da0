/* The strong components of a directed graph, by one depth-first search with a stack of its own.
 *
 * Nodes are numbered as they are met. A node's `low` is the least number that it is known to reach
 * among the nodes that are in no component yet. If that is still its own when it is left, then it
 * and the later nodes that are waiting make a component.
 *
 * Robert Tarjan. "Depth-First Search and Linear Graph Algorithms." SIAM Journal on Computing 1(2),
 * pages 146-160, 1972. */
#include <stdlib.h>

#include "graph.h"

static const uint32_t UNSEEN = 0, DONE = UINT32_MAX;

typedef struct {
    uint32_t node, number;
    uint64_t arc; /* This is the next one to follow. */
} visit;

typedef struct {
    const sd_graph *graph;
    uint32_t *low, *waiting, *components;
    visit *visits;
    size_t depth, waiting_count;
    uint32_t met;
} search;

static void enter(search *s, uint32_t node) {
    s->low[node] = ++s->met;
    s->waiting[s->waiting_count++] = node;
    s->visits[s->depth++] = (visit){node, s->met, s->graph->indptr[node]};
}

static void take_component(search *s, uint32_t first) {
    const size_t end = s->waiting_count;
    uint32_t lowest = first, node;
    do {
        node = s->waiting[--s->waiting_count];
        if (node < lowest) lowest = node;
    } while (node != first);
    for (size_t i = s->waiting_count; i < end; i++) {
        s->components[s->waiting[i]] = lowest;
        s->low[s->waiting[i]] = DONE;
    }
}

static sd_status search_from(search *s, uint32_t source) {
    const sd_graph g = *s->graph;
    for (enter(s, source); s->depth;) {
        visit *top = &s->visits[s->depth - 1];
        const uint64_t end = g.indptr[top->node + 1];
        uint32_t low = s->low[top->node];
        /* An arc to a new node is read again on the way back, which takes in that node's `low`. */
        for (; top->arc < end; top->arc++) {
            const uint32_t next = g.neighbours[top->arc];
            if (next >= g.nodes) return SD_BAD_NEIGHBOUR;
            if (s->low[next] == UNSEEN) break;
            if (s->low[next] < low) low = s->low[next];
        }
        s->low[top->node] = low;
        if (top->arc < end) {
            enter(s, g.neighbours[top->arc]);
        } else {
            if (low == top->number) take_component(s, top->node);
            s->depth--;
        }
    }
    return SD_OK;
}

sd_status sd_strong_components(const sd_graph *graph, uint32_t *components) {
    const size_t capacity = graph->nodes + (size_t)1;
    search s = {.graph = graph, .components = components};
    s.low = calloc(capacity, sizeof *s.low);
    s.waiting = malloc(capacity * sizeof *s.waiting);
    s.visits = malloc(capacity * sizeof *s.visits);
    sd_status status = s.low && s.waiting && s.visits ? SD_OK : SD_NO_MEMORY;
    for (uint32_t node = 0; node < graph->nodes && status == SD_OK; node++)
        if (s.low[node] == UNSEEN) status = search_from(&s, node);
    free(s.low);
    free(s.waiting);
    free(s.visits);
    return status;
}
