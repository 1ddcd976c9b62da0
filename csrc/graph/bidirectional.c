/* A bidirectional breadth-first search of any graph, at a cost that follows what it touches.
 *
 * Each round adds a level to the side whose frontier has fewer arcs, until an arc joins the two
 * frontiers. That is all that a distance needs. For a path, the round goes on to find every such
 * arc. Their ends on the target's side, and whatever leads to those, are the nodes of that side
 * that lie on a shortest path. So a walk from the target can take the least rank at every step,
 * and gives the path that walking back through a whole search from the source would.
 *
 * The source's side follows arcs forwards, and the target's side backwards.
 *
 * A leaf is on no path but its own. Leaves have the highest numbers and lists are sorted, so a
 * scan ends at its first leaf. An end that is a leaf steps to its neighbour before all else.
 *
 * Invariant: between searches every mark is zero.
 *
 * Ira Pohl. "Bi-directional Search." Machine Intelligence 6, Edinburgh University Press, 1971. */
#include <stdlib.h>

#include "graph.h"

/* A mark holds a node's side and its depth mod 3. In an undirected graph that is enough, since
 * neighbours' depths differ by 1 at most. In a directed one, an arc may lead back any distance. */
enum { FROM_SOURCE = 4, FROM_TARGET = 8, ON_PATH = 16, AVOIDED = 32 };
enum { PREFETCH_NODES = 4 };

typedef struct {
    const uint64_t *indptr; /* These are the lists that lead away from this side's end. */
    const uint32_t *neighbours;
    uint32_t *queue;
    size_t head, tail; /* The frontier is this part of the queue. */
    size_t counted;    /* `arcs` counts the arcs of the frontier up to here. */
    uint64_t arcs;
    uint32_t depth;
    uint8_t bit;
} side;

struct sd_bidirectional {
    uint32_t nodes, leaves;
    uint8_t *marks;
    uint32_t *depths; /* Only a directed graph has these. They are written once the sides meet, */
    bool has_depths;  /* if a side is so deep that two of its levels have the same mark. */
    side source, target;
    uint32_t *found; /* This holds the nodes that are on a path, and then perhaps the path. */
    size_t found_count;
    uint64_t touched;
};

static inline uint8_t mark_of(const side *s, uint32_t depth) { return s->bit | depth % 3; }

static void start(sd_bidirectional *m, side *s, uint32_t node) {
    s->head = s->counted = s->arcs = s->depth = 0;
    s->tail = 1;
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
            const uint64_t *row = s->indptr + s->queue[s->counted++];
            s->arcs += row[1] - row[0];
        }
    }
}

/* Add a level. Return SD_OK as soon as an arc meets the other side, with `head` at its node. */
static sd_status expand(sd_bidirectional *m, side *s) {
    const uint64_t *indptr = s->indptr;
    const uint32_t *neighbours = s->neighbours;
    const uint32_t leaves = s->depth == 0 && s->queue[0] >= m->leaves ? m->nodes : m->leaves;
    const uint8_t own = mark_of(s, s->depth + 1), other = s->bit ^ (FROM_SOURCE | FROM_TARGET);
    uint8_t *marks = m->marks;
    uint32_t *queue = s->queue;
    size_t tail = s->tail;
    sd_status status = SD_NO_PATH;
    for (const size_t end = tail; s->head < end && status == SD_NO_PATH;) {
        const uint64_t *row = indptr + queue[s->head];
        if (s->head + PREFETCH_NODES < end)
            __builtin_prefetch(neighbours + indptr[queue[s->head + PREFETCH_NODES]]);
        for (const uint32_t *next = neighbours + row[0], *last = neighbours + row[1]; next < last;
             next++) {
            const uint32_t node = *next;
            if (node >= leaves) {
                if (node >= m->nodes) status = SD_BAD_NEIGHBOUR;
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

/* The queue is in order of depth, so a change of mark is the start of a level. */
static void write_depths(sd_bidirectional *m, const side *s) {
    uint32_t depth = 0;
    for (size_t i = 0; i < s->tail; i++) {
        depth += m->marks[s->queue[i]] != mark_of(s, depth);
        m->depths[s->queue[i]] = depth;
    }
}

/* Loop over the nodes in the list that `along` has for `node`, if they have this mark and this
 * depth. Of the leaves, only an end has a mark. */
#define EACH_MARKED(next, m, along, node, mark, depth)                                             \
    for (const uint32_t *next = (along)->neighbours + (along)->indptr[node],                       \
                        *last_ = (along)->neighbours + (along)->indptr[(node) + 1];                \
         next < last_ && *next < (m)->leaves; next++)                                              \
        if ((m)->marks[*next] == (mark) && (!(m)->has_depths || (m)->depths[*next] == (depth)))

/* Put on the path whatever lies between a side's end and the nodes `found` from `done` on, which
 * are at that side's full depth. */
static void mark_back(sd_bidirectional *m, const side *s, const side *other, size_t done) {
    for (uint32_t depth = s->depth - 1; depth > 0; depth--) {
        const uint8_t mark = mark_of(s, depth);
        for (const size_t end = m->found_count; done < end; done++)
            EACH_MARKED(next, m, other, m->found[done], mark, depth) put_on_path(m, *next);
    }
}

/* Add to `found` the nodes of one side that are on a shortest path, but for its end. */
static void mark_paths(sd_bidirectional *m, const side *s, const side *other, const side *last) {
    if (s->depth == 0) return;
    const size_t first = m->found_count;
    const side *met = last == s ? other : s;
    const uint8_t mark = mark_of(met, met->depth);
    for (size_t i = last->head; i < last->counted; i++) {
        const uint32_t node = last->queue[i];
        EACH_MARKED(next, m, last, node, mark, met->depth) {
            put_on_path(m, last == s ? node : *next);
            if (last == s) break;
        }
    }
    mark_back(m, s, other, first);
}

static sd_status walk(sd_bidirectional *m, const int32_t *ranks, uint32_t distance) {
    const side *from = &m->source, *to = &m->target;
    uint32_t node = to->queue[0];
    m->found[distance] = (uint32_t)ranks[node];
    m->found[0] = (uint32_t)ranks[from->queue[0]];
    for (uint32_t step = 1; step < distance; step++) {
        const uint32_t depth = step <= to->depth ? step : distance - step;
        const uint8_t mark =
            step <= to->depth ? mark_of(to, depth) | ON_PATH : mark_of(from, depth);
        uint32_t least = UINT32_MAX;
        EACH_MARKED(next, m, to, node, mark, depth)
            if (least == UINT32_MAX || ranks[*next] < ranks[least]) least = *next;
        if (least == UINT32_MAX) return SD_ONE_WAY;
        m->found[distance - step] = (uint32_t)ranks[node = least];
    }
    return SD_OK;
}

/* With `ranks`, give one path. Without them, give the nodes between the ends of every path. */
static sd_status find_paths(sd_bidirectional *m, uint32_t source, uint32_t target,
                            const uint32_t *avoid, size_t avoid_count, const int32_t *ranks,
                            sd_list *result) {
    if (source >= m->nodes || target >= m->nodes) return SD_NOT_FOUND;
    for (size_t i = 0; i < avoid_count; i++)
        if (avoid[i] >= m->nodes) return SD_NOT_FOUND;
    *result = (sd_list){m->found, ranks ? 1 : 0, 0};
    if (ranks) m->found[0] = (uint32_t)ranks[source];
    if (source == target) return SD_OK;
    /* A node with a mark is never queued, and this mark belongs to neither side. */
    for (size_t i = 0; i < avoid_count; i++) m->marks[avoid[i]] = AVOIDED;
    side *last, *from = &m->source, *to = &m->target;
    sd_status status = search_until_adjacent(m, source, target, UINT32_MAX, &last);
    if (status == SD_OK) {
        m->has_depths = m->depths && (from->depth >= 3 || to->depth >= 3);
        if (m->has_depths) {
            write_depths(m, from);
            write_depths(m, to);
        }
        m->found_count = 0;
        mark_paths(m, to, from, last);
        if (ranks) {
            result->count = (size_t)from->depth + to->depth + 2;
            status = walk(m, ranks, (uint32_t)result->count - 1);
        } else {
            for (size_t i = 0; i < m->found_count; i++) m->marks[m->found[i]] &= ~ON_PATH;
            mark_paths(m, from, to, last);
            result->count = m->found_count;
        }
    }
    clear_marks(m);
    for (size_t i = 0; i < avoid_count; i++) m->marks[avoid[i]] = 0;
    return status;
}

sd_status sd_bidirectional_path(sd_bidirectional *m, uint32_t source, uint32_t target,
                                const uint32_t *avoid, size_t avoid_count, const int32_t *ranks,
                                sd_list *path) {
    return find_paths(m, source, target, avoid, avoid_count, ranks, path);
}

sd_status sd_bidirectional_between(sd_bidirectional *m, uint32_t source, uint32_t target,
                                   const uint32_t *avoid, size_t avoid_count, sd_list *nodes) {
    return find_paths(m, source, target, avoid, avoid_count, NULL, nodes);
}

sd_status sd_bidirectional_distances(sd_bidirectional *m, const uint32_t *pairs, size_t count,
                                     uint32_t max_distance, int32_t *distances,
                                     const int *cancelled) {
    for (size_t i = 0; i < count; i++, pairs += 2) {
        if (__atomic_load_n(cancelled, __ATOMIC_RELAXED)) break;
        if (pairs[0] >= m->nodes || pairs[1] >= m->nodes) return SD_NOT_FOUND;
        distances[i] = 0;
        if (pairs[0] == pairs[1]) continue;
        side *last;
        sd_status status = search_until_adjacent(m, pairs[0], pairs[1], max_distance, &last);
        clear_marks(m);
        m->touched += m->source.tail + m->target.tail;
        if (status == SD_BAD_NEIGHBOUR) return status;
        distances[i] = status == SD_OK ? (int32_t)(m->source.depth + m->target.depth + 1) : -1;
    }
    return SD_OK;
}

uint64_t sd_bidirectional_touched(const sd_bidirectional *m) { return m->touched; }

/* The system hands out pages as they are touched, so this takes constant time. */
sd_bidirectional *sd_bidirectional_new(const sd_graph *graph, uint32_t leaves) {
    const size_t capacity = graph->nodes + (size_t)1;
    sd_bidirectional *m = calloc(1, sizeof *m);
    if (!m) return NULL;
    m->nodes = graph->nodes;
    m->leaves = leaves < graph->nodes ? leaves : graph->nodes;
    m->marks = calloc(capacity, sizeof *m->marks);
    m->source = (side){graph->indptr, graph->neighbours, .bit = FROM_SOURCE};
    m->target = (side){graph->in_indptr, graph->in_neighbours, .bit = FROM_TARGET};
    m->source.queue = malloc(capacity * sizeof(uint32_t));
    m->target.queue = malloc(capacity * sizeof(uint32_t));
    m->found = malloc(capacity * sizeof *m->found);
    const bool directed = graph->in_indptr != graph->indptr;
    if (directed) m->depths = malloc(capacity * sizeof *m->depths);
    if (m->marks && m->source.queue && m->target.queue && m->found && (m->depths || !directed))
        return m;
    sd_bidirectional_free(m);
    return NULL;
}

void sd_bidirectional_free(sd_bidirectional *m) {
    free(m->marks);
    free(m->depths);
    free(m->source.queue);
    free(m->target.queue);
    free(m->found);
    free(m);
}
