/* Breadth-first search of a whole graph. Each level takes the cheapest of three kinds of step.
 *
 *   queue  The textbook step, for a small frontier. It costs nothing per node of the graph, so
 *          a chain of a million levels is quick.
 *   push   Set a bit for every neighbour of the frontier, seen or not. With no test there is no
 *          branch to mispredict, and with a bitmap for each thread there are no atomics.
 *   pull   Each unseen node looks for a seen one that leads to it, and stops at the first: the
 *          bottom-up step of [1]. Nodes are numbered by falling degree, so hubs lead each list.
 *
 * After a push or a pull, `merge` joins the threads' bitmaps into the next frontier. That comes
 * out nearly sorted, so the next step reads the graph forwards.
 *
 * Invariant: between steps, `seen` holds exactly the queued nodes, and the `found` are all zero.
 *
 * [1] Scott Beamer, Krste Asanovic and David Patterson. "Direction-Optimizing Breadth-First
 *     Search." International Conference on High Performance Computing, Networking, Storage and
 *     Analysis (SC), Salt Lake City, 2012. */
#include <stdatomic.h>
#include <stdlib.h>

#include "graph.h"
#include "parallel.h"

/* These choose the kind of step. Costs are measured in arcs read. */
enum {
    MIN_BITMAP_ARCS = 64,     /* A frontier with fewer arcs always takes a queue step. */
    WORDS_PER_ARC = 4,        /* Merging so many words of a bitmap costs as much as one arc. */
    ARCS_PER_PULLED_NODE = 4, /* A pull's visit to an unseen node costs as much as so many arcs. */
    ARCS_PER_PULLED_ARC = 4   /* A pull that pays reads about one in so many of the unseen arcs. */
};

/* These share a step among threads. Work is measured in arcs too. */
enum {
    MIN_WORK_PER_THREAD = 1 << 19, /* Less work does not pay for starting a thread. */
    WORK_PER_PULLED_NODE = 8,
    MAX_WORK_PER_RUN = 1 << 26, /* After so much work, sd_bfs_run returns to its caller. */
    CHUNKS_PER_THREAD = 32,     /* A push is cut this finely, so that threads finish together. */
    WORDS_PER_CHUNK = 128       /* A pull or a merge is cut into chunks of this size. */
};

enum { PREFETCH_NODES = 16 };

/* These are the two sides of a bipartite graph. In any other, every node is on the second. */
enum { BELOW_SPLIT, FROM_SPLIT };

typedef struct {
    uint64_t arcs, weight;
} totals;

struct sd_bfs {
    sd_graph graph;
    int32_t *levels;
    unsigned threads; /* `found` has a bitmap for each of these. */
    unsigned workers; /* The last step used this many of them. */
    sd_step_kind kind;
    size_t words;
    uint64_t *seen, *found;
    uint32_t *queue;
    size_t head, tail; /* The frontier is this part of the queue. */
    int32_t level;
    totals frontier;
    uint64_t unseen_arcs[2], unseen_nodes[2]; /* Each side has its own count. */
    atomic_size_t next_tail;
    atomic_uint_fast64_t next_arcs, next_weight;
};

static inline bool has(const uint64_t *bits, uint32_t node) {
    return bits[node / 64] >> node % 64 & 1;
}

static inline void enqueue(const sd_bfs *s, size_t index, uint32_t node, totals *sum) {
    s->queue[index] = node;
    sum->arcs += s->graph.indptr[node + 1] - s->graph.indptr[node];
    sum->weight += s->graph.weights ? s->graph.weights[node] : 1;
    if (s->levels) s->levels[node] = s->level;
}

static bool queue_step(sd_bfs *s) {
    const sd_graph g = s->graph;
    size_t tail = s->tail;
    totals sum = {0};
    for (size_t i = s->head; i < s->tail; i++)
        for (uint64_t arc = g.indptr[s->queue[i]]; arc < g.indptr[s->queue[i] + 1]; arc++) {
            uint32_t node = g.neighbours[arc];
            if (node >= g.nodes) return false;
            if (has(s->seen, node)) continue;
            s->seen[node / 64] |= 1ull << node % 64;
            enqueue(s, tail++, node, &sum);
        }
    s->next_tail = tail;
    s->next_arcs = sum.arcs;
    s->next_weight = sum.weight;
    return true;
}

static bool push(void *context, unsigned worker, size_t start, size_t end) {
    const sd_bfs *s = context;
    const sd_graph g = s->graph;
    uint64_t *found = s->found + worker * s->words;
    for (size_t i = start; i < end; i++) {
        if (i + 2 * PREFETCH_NODES < end) {
            __builtin_prefetch(g.indptr + s->queue[i + 2 * PREFETCH_NODES]);
            __builtin_prefetch(g.neighbours + g.indptr[s->queue[i + PREFETCH_NODES]]);
        }
        const uint32_t *next = g.neighbours + g.indptr[s->queue[i]];
        for (const uint32_t *last = g.neighbours + g.indptr[s->queue[i] + 1]; next < last; next++) {
            if (*next >= g.nodes) return false;
            found[*next / 64] |= 1ull << *next % 64;
        }
    }
    return true;
}

static bool pull(void *context, unsigned worker, size_t start, size_t end) {
    const sd_bfs *s = context;
    const sd_graph g = s->graph;
    const uint64_t *seen = s->seen;
    for (size_t word = start; word < end; word++) {
        uint64_t found = 0;
        for (uint64_t bits = ~seen[word]; bits; bits &= bits - 1) {
            const uint64_t *row = g.in_indptr + 64 * word + __builtin_ctzll(bits);
            for (uint64_t arc = row[0]; arc < row[1]; arc++) {
                if (g.in_neighbours[arc] >= g.nodes) return false;
                if (has(seen, g.in_neighbours[arc])) {
                    found |= bits & -bits;
                    break;
                }
            }
        }
        s->found[worker * s->words + word] = found;
    }
    return true;
}

static bool merge(void *context, unsigned worker, size_t start, size_t end) {
    sd_bfs *s = context;
    uint64_t fresh[WORDS_PER_CHUNK];
    size_t count = 0;
    (void)worker;
    for (size_t word = start; word < end; word++) {
        uint64_t bits = 0;
        for (size_t other = 0; other < s->workers; other++) {
            bits |= s->found[other * s->words + word];
            s->found[other * s->words + word] = 0;
        }
        fresh[word - start] = bits &= ~s->seen[word];
        s->seen[word] |= bits;
        count += bits ? __builtin_popcountll(bits) : 0;
    }
    size_t index = atomic_fetch_add(&s->next_tail, count);
    totals sum = {0};
    for (size_t word = start; word < end; word++)
        for (uint64_t bits = fresh[word - start]; bits; bits &= bits - 1)
            enqueue(s, index++, (uint32_t)(64 * word + __builtin_ctzll(bits)), &sum);
    s->next_arcs += sum.arcs;
    s->next_weight += sum.weight;
    return true;
}

static unsigned threads_for(const sd_bfs *s, uint64_t work) {
    uint64_t useful = s->kind == SD_ANY_STEP ? 1 + work / MIN_WORK_PER_THREAD : s->threads;
    return useful < s->threads ? (unsigned)useful : s->threads;
}

static bool bitmap_step(sd_bfs *s, sd_step_kind kind, int side) {
    /* In a film graph the next level lies wholly on one side of the split. */
    size_t split = s->graph.split / 64;
    size_t first = side == BELOW_SPLIT ? 0 : split, last = side == BELOW_SPLIT ? split : s->words;
    size_t width = s->tail - s->head;
    bool sound;
    if (kind == SD_PULL_STEP) {
        s->workers = threads_for(s, WORK_PER_PULLED_NODE * s->unseen_nodes[side]);
        sound = sd_parallel_for(pull, s, s->workers, first, last, WORDS_PER_CHUNK);
    } else {
        s->workers = threads_for(s, s->frontier.arcs);
        size_t chunk = 1 + width / CHUNKS_PER_THREAD / s->workers;
        sound = sd_parallel_for(push, s, s->workers, s->head, s->tail, chunk);
    }
    s->next_arcs = s->next_weight = 0;
    s->next_tail = s->tail;
    return sound && sd_parallel_for(merge, s, s->workers, first, last, WORDS_PER_CHUNK);
}

static sd_step_kind cheapest_step(const sd_bfs *s, int side) {
    uint64_t arcs = s->frontier.arcs;
    if (arcs < s->words / WORDS_PER_ARC + MIN_BITMAP_ARCS) return SD_QUEUE_STEP;
    /* A pull visits every unseen node, but reads few of their arcs if the frontier is large. */
    bool pull_wins = arcs > ARCS_PER_PULLED_NODE * s->unseen_nodes[side] &&
                     arcs > s->unseen_arcs[side] / ARCS_PER_PULLED_ARC;
    return pull_wins ? SD_PULL_STEP : SD_PUSH_STEP;
}

static int side_of_frontier(const sd_bfs *s) {
    return s->queue[s->head] < s->graph.split ? BELOW_SPLIT : FROM_SPLIT;
}

static void next_frontier(sd_bfs *s, size_t tail, totals sum) {
    s->head = s->tail;
    s->tail = tail;
    s->frontier = sum;
    if (s->head == tail) return;
    s->unseen_arcs[side_of_frontier(s)] -= sum.arcs;
    s->unseen_nodes[side_of_frontier(s)] -= tail - s->head;
}

sd_status sd_bfs_run(sd_bfs *s, uint32_t target, uint64_t *weights, size_t capacity,
                     size_t *written) {
    uint64_t work = 0;
    for (*written = 0; *written < capacity && s->head < s->tail && work < MAX_WORK_PER_RUN;) {
        weights[(*written)++] = s->frontier.weight;
        if (target < s->graph.nodes && has(s->seen, target)) {
            s->head = s->tail;
            break;
        }
        work += s->frontier.arcs;
        s->level++;
        int side = s->graph.split && side_of_frontier(s) == FROM_SPLIT ? BELOW_SPLIT : FROM_SPLIT;
        sd_step_kind kind = s->kind == SD_ANY_STEP ? cheapest_step(s, side) : s->kind;
        if (!(kind == SD_QUEUE_STEP ? queue_step(s) : bitmap_step(s, kind, side))) {
            s->head = s->tail;
            return SD_BAD_NEIGHBOUR;
        }
        next_frontier(s, s->next_tail, (totals){s->next_arcs, s->next_weight});
    }
    return SD_OK;
}

bool sd_bfs_start(sd_bfs *s, uint32_t source) {
    if (source >= s->graph.nodes || has(s->seen, source)) return false;
    totals sum = {0};
    s->level = 0;
    s->seen[source / 64] |= 1ull << source % 64;
    enqueue(s, s->tail, source, &sum);
    next_frontier(s, s->tail + 1, sum);
    return true;
}

sd_status sd_bfs_components(sd_bfs *s, uint32_t *components) {
    for (uint32_t source = 0; source < s->graph.nodes; source++) {
        const size_t first = s->tail;
        uint64_t weight;
        for (size_t written = sd_bfs_start(s, source); written;) {
            const sd_status status = sd_bfs_run(s, UINT32_MAX, &weight, 1, &written);
            if (status != SD_OK) return status;
        }
        for (size_t i = first; i < s->tail; i++) components[s->queue[i]] = source;
    }
    return SD_OK;
}

sd_bfs *sd_bfs_new(const sd_graph *graph, int32_t *levels, unsigned threads, sd_step_kind kind) {
    sd_bfs *s = calloc(1, sizeof *s);
    if (!s) return NULL;
    s->graph = *graph;
    s->levels = levels;
    s->threads = threads < 1 ? 1 : threads > SD_MAX_THREADS ? SD_MAX_THREADS : threads;
    s->kind = kind;
    s->words = graph->nodes / 64 + 1;
    s->seen = calloc(s->words, sizeof *s->seen);
    s->found = calloc(s->words * s->threads, sizeof *s->found);
    s->queue = malloc((graph->nodes + (size_t)1) * sizeof *s->queue);
    if (!s->seen || !s->found || !s->queue) {
        sd_bfs_free(s);
        return NULL;
    }
    /* The last word's spare bits stand for no node, so they count as seen. */
    s->seen[s->words - 1] = ~0ull << graph->nodes % 64;
    s->unseen_nodes[BELOW_SPLIT] = graph->split;
    s->unseen_nodes[FROM_SPLIT] = graph->nodes - graph->split;
    s->unseen_arcs[BELOW_SPLIT] = graph->indptr[graph->split];
    s->unseen_arcs[FROM_SPLIT] = graph->indptr[graph->nodes] - graph->indptr[graph->split];
    return s;
}

void sd_bfs_free(sd_bfs *s) {
    free(s->seen);
    free(s->found);
    free(s->queue);
    free(s);
}
