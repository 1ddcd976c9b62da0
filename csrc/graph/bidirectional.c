/* A bidirectional breadth-first search of any graph, at a cost that follows what it touches.
 *
 * Each round adds a level to the side whose frontier has fewer arcs, until an arc joins the two
 * frontiers. That is all that a distance needs. For a path, the round goes on to find every such
 * arc. Their ends on the target's side, and whatever leads to those, are the nodes of that side
 * that lie on a shortest path. So a walk from the target can take the least rank at every step,
 * and gives the path that walking back through a whole search from the source would.
 *
 * A leaf is on no path but its own. Leaves have the highest numbers and lists are sorted, so a
 * scan ends at its first leaf. An end that is a leaf steps to its neighbour before all else.
 *
 * Invariant: between searches every mark is zero.
 *
 * Ira Pohl. "Bi-directional Search." Machine Intelligence 6, Edinburgh University Press, 1971. */
#include <stdlib.h>

#include "graph.h"

/* A mark holds a node's side and, since neighbours' levels differ by 1 at most, its level mod 3. */
enum { FROM_SOURCE = 4, FROM_TARGET = 8, ON_PATH = 16, AVOIDED = 32 };
enum { PREFETCH_NODES = 4 };

typedef struct {
    uint32_t *queue;
    size_t head, tail; /* The frontier is this part of the queue. */
    size_t counted;    /* `arcs` counts the arcs of the frontier up to here. */
    uint64_t arcs;
    uint32_t depth;
    uint8_t bit;
} side;

struct sd_bidirectional {
    sd_graph graph;
    uint32_t leaves;
    uint8_t *marks;
    side source, target;
    uint32_t *found; /* This holds the target side's nodes that are on a path, and then the path. */
    size_t found_count;
};

static inline uint8_t mark_of(const side *s, uint32_t depth) { return s->bit | depth % 3; }

static void start(sd_bidirectional *m, side *s, uint32_t node) {
    *s = (side){.queue = s->queue, .tail = 1, .bit = s->bit};
    m->marks[s->queue[0] = node] = mark_of(s, 0);
}

static void clear_marks(sd_bidirectional *m) {
    for (size_t i = 0; i < m->source.tail; i++) m->marks[m->source.queue[i]] = 0;
    for (size_t i = 0; i < m->target.tail; i++) m->marks[m->target.queue[i]] = 0;
}

/* This counts only as many of the larger frontier's arcs as it takes to tell which is smaller. */
static side *side_with_fewer_arcs(sd_bidirectional *m) {
    side *a = &m->source, *b = &m->target;
    if (a->depth == 0 && a->queue[0] >= m->leaves) return a;
    if (b->depth == 0 && b->queue[0] >= m->leaves) return b;
    for (;;) {
        side *s = a->arcs <= b->arcs ? a : b;
        const uint64_t others = (s == a ? b : a)->arcs;
        if (s->counted == s->tail) return s;
        while (s->counted < s->tail && s->arcs <= others) {
            const uint64_t *row = m->graph.indptr + s->queue[s->counted++];
            s->arcs += row[1] - row[0];
        }
    }
}

/* Add a level. Return SD_OK as soon as an arc meets the other side, with `head` at its node. */
static sd_status expand(sd_bidirectional *m, side *s) {
    const sd_graph g = m->graph;
    const uint32_t leaves = s->depth == 0 && s->queue[0] >= m->leaves ? g.nodes : m->leaves;
    const uint8_t own = mark_of(s, s->depth + 1), other = s->bit ^ (FROM_SOURCE | FROM_TARGET);
    uint8_t *marks = m->marks;
    uint32_t *queue = s->queue;
    size_t tail = s->tail;
    sd_status status = SD_NO_PATH;
    for (const size_t end = tail; s->head < end && status == SD_NO_PATH;) {
        const uint64_t *row = g.indptr + queue[s->head];
        if (s->head + PREFETCH_NODES < end)
            __builtin_prefetch(g.neighbours + g.indptr[queue[s->head + PREFETCH_NODES]]);
        for (const uint32_t *next = g.neighbours + row[0], *last = g.neighbours + row[1];
             next < last; next++) {
            const uint32_t node = *next;
            if (node >= leaves) {
                if (node >= g.nodes) status = SD_BAD_NEIGHBOUR;
                break;
            }
            const uint8_t mark = marks[node];
            if (mark & other) {
                /* Part of a new level now follows the frontier, so note where that ends. */
                s->counted = end;
                status = SD_OK;
                break;
            }
            /* Whether a node is new is a coin toss, so no branch depends on it. */
            marks[node] = mark | (own & -(mark == 0));
            queue[tail] = node;
            tail += mark == 0;
        }
        if (status == SD_NO_PATH) s->head++;
    }
    s->tail = tail;
    if (status == SD_NO_PATH) {
        s->depth++;
        s->counted = s->head;
        s->arcs = 0;
    }
    return status;
}

/* Search until the frontiers are an arc apart. `*last` is the side that found it. */
static sd_status search_until_adjacent(sd_bidirectional *m, uint32_t source, uint32_t target,
                                       uint32_t max_distance, side **last) {
    start(m, &m->source, source);
    start(m, &m->target, target);
    for (; max_distance; max_distance--) {
        side *s = *last = side_with_fewer_arcs(m);
        sd_status status = expand(m, s);
        if (status != SD_NO_PATH || s->head == s->tail) return status;
    }
    return SD_NO_PATH;
}

static inline void put_on_path(sd_bidirectional *m, uint32_t node) {
    if (m->marks[node] & ON_PATH) return;
    m->marks[node] |= ON_PATH;
    m->found[m->found_count++] = node;
}

/* Loop over the neighbours of `node` that have this mark. Of the leaves, only an end has one. */
#define EACH_MARKED(neighbour, m, node, mark)                                                      \
    for (const uint32_t *neighbour = (m)->graph.neighbours + (m)->graph.indptr[node],              \
                        *last_ = (m)->graph.neighbours + (m)->graph.indptr[(node) + 1];            \
         neighbour < last_ && *neighbour < (m)->leaves; neighbour++)                               \
        if ((m)->marks[*neighbour] == (mark))

static void mark_paths(sd_bidirectional *m, const side *last) {
    const side *from = &m->source, *to = &m->target;
    m->found_count = 0;
    if (to->depth == 0) return;
    for (size_t i = last->head; i < last->counted; i++) {
        const uint32_t node = last->queue[i];
        if (last == from) {
            EACH_MARKED(next, m, node, mark_of(to, to->depth)) put_on_path(m, *next);
        } else {
            EACH_MARKED(next, m, node, mark_of(from, from->depth)) {
                put_on_path(m, node);
                break;
            }
        }
    }
    size_t done = 0;
    for (uint32_t depth = to->depth - 1; depth > 0; depth--)
        for (const size_t end = m->found_count; done < end; done++)
            EACH_MARKED(next, m, m->found[done], mark_of(to, depth)) put_on_path(m, *next);
}

static sd_status walk(sd_bidirectional *m, const int32_t *ranks, uint32_t distance) {
    const side *from = &m->source, *to = &m->target;
    uint32_t node = to->queue[0];
    m->found[distance] = (uint32_t)ranks[node];
    m->found[0] = (uint32_t)ranks[from->queue[0]];
    for (uint32_t step = 1; step < distance; step++) {
        const uint8_t mark =
            step <= to->depth ? mark_of(to, step) | ON_PATH : mark_of(from, distance - step);
        uint32_t least = UINT32_MAX;
        EACH_MARKED(next, m, node, mark)
            if (least == UINT32_MAX || ranks[*next] < ranks[least]) least = *next;
        if (least == UINT32_MAX) return SD_ONE_WAY;
        m->found[distance - step] = (uint32_t)ranks[node = least];
    }
    return SD_OK;
}

sd_status sd_bidirectional_path(sd_bidirectional *m, uint32_t source, uint32_t target,
                                const uint32_t *avoid, size_t avoid_count, const int32_t *ranks,
                                sd_list *path) {
    if (source >= m->graph.nodes || target >= m->graph.nodes) return SD_NOT_FOUND;
    for (size_t i = 0; i < avoid_count; i++)
        if (avoid[i] >= m->graph.nodes) return SD_NOT_FOUND;
    *path = (sd_list){m->found, 1, 0};
    m->found[0] = (uint32_t)ranks[source];
    if (source == target) return SD_OK;
    /* A node with a mark is never queued, and this mark belongs to neither side. */
    for (size_t i = 0; i < avoid_count; i++) m->marks[avoid[i]] = AVOIDED;
    side *last;
    sd_status status = search_until_adjacent(m, source, target, UINT32_MAX, &last);
    if (status == SD_OK) {
        path->count = (size_t)m->source.depth + m->target.depth + 2;
        mark_paths(m, last);
        status = walk(m, ranks, (uint32_t)path->count - 1);
    }
    clear_marks(m);
    for (size_t i = 0; i < avoid_count; i++) m->marks[avoid[i]] = 0;
    return status;
}

sd_status sd_bidirectional_distances(sd_bidirectional *m, const uint32_t *pairs, size_t count,
                                     uint32_t max_distance, int32_t *distances,
                                     const int *cancelled) {
    for (size_t i = 0; i < count; i++, pairs += 2) {
        if (__atomic_load_n(cancelled, __ATOMIC_RELAXED)) break;
        if (pairs[0] >= m->graph.nodes || pairs[1] >= m->graph.nodes) return SD_NOT_FOUND;
        distances[i] = 0;
        if (pairs[0] == pairs[1]) continue;
        side *last;
        sd_status status = search_until_adjacent(m, pairs[0], pairs[1], max_distance, &last);
        clear_marks(m);
        if (status == SD_BAD_NEIGHBOUR) return status;
        distances[i] = status == SD_OK ? (int32_t)(m->source.depth + m->target.depth + 1) : -1;
    }
    return SD_OK;
}

/* The system hands out pages as they are touched, so this takes constant time. */
sd_bidirectional *sd_bidirectional_new(const sd_graph *graph, uint32_t leaves) {
    const size_t capacity = graph->nodes + (size_t)1;
    sd_bidirectional *m = calloc(1, sizeof *m);
    if (!m) return NULL;
    m->graph = *graph;
    m->leaves = leaves < graph->nodes ? leaves : graph->nodes;
    m->marks = calloc(capacity, sizeof *m->marks);
    m->source = (side){.queue = malloc(capacity * sizeof(uint32_t)), .bit = FROM_SOURCE};
    m->target = (side){.queue = malloc(capacity * sizeof(uint32_t)), .bit = FROM_TARGET};
    m->found = malloc(capacity * sizeof *m->found);
    if (m->marks && m->source.queue && m->target.queue && m->found) return m;
    sd_bidirectional_free(m);
    return NULL;
}

void sd_bidirectional_free(sd_bidirectional *m) {
    free(m->marks);
    free(m->source.queue);
    free(m->target.queue);
    free(m->found);
    free(m);
}
