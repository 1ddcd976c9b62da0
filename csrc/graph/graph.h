/* Breadth-first searches of any graph. cffi takes its declarations from this very file.
 *
 * The caller makes sure that each `indptr` rises from 0 to the number of neighbours, which is cheap
 * to check. The neighbours, which may be billions, are checked here as they are read. */
#ifndef SD_GRAPH_H
#define SD_GRAPH_H

#include "../database/database.h"

/* This is a graph in compressed sparse row (CSR) form. The nodes that v leads to run from
 * neighbours[indptr[v]] up to neighbours[indptr[v + 1]]. The `in_` arrays likewise list the nodes
 * that lead to v. In an undirected graph, they are the same two arrays again.
 *
 * A film graph is bipartite. Its actors are the nodes below `split`, which is a multiple of 64, and
 * its films are the rest, so a step need only look at one kind. It leaves out the actors with one
 * credit, two thirds of them all, since they lead nowhere. A node's weight is the number of actors
 * that it stands for: 1 for an actor, and for a film the number left out of its cast. In any other
 * graph, `split` is 0 and `weights` is NULL. */
typedef struct {
    const uint64_t *indptr, *in_indptr;
    const uint32_t *neighbours, *in_neighbours;
    const uint16_t *weights;
    uint32_t nodes, split;
} sd_graph;

/* bfs.c searches from one source. */

typedef enum { SD_ANY_STEP, SD_QUEUE_STEP, SD_PUSH_STEP, SD_PULL_STEP } sd_step_kind;
typedef struct sd_bfs sd_bfs;

/* `levels`, unless NULL, gets the level of each node reached. Tests may force a kind of step. */
sd_bfs *sd_bfs_new(const sd_graph *graph, int32_t *levels, unsigned threads, sd_step_kind kind);
void sd_bfs_free(sd_bfs *bfs);

/* Start at a node. Return false if an earlier start has reached it, so that starting from every
 * node in turn visits each component once. */
bool sd_bfs_start(sd_bfs *bfs, uint32_t source);

/* Write the weights of the next levels, up to `capacity` of them, or none once the search is over.
 * This returns on reaching `target`, and also after a while, so that the caller can see Ctrl-C. */
sd_status sd_bfs_run(sd_bfs *bfs, uint32_t target, uint64_t *weights, size_t capacity,
                     size_t *written);

/* Search every component from its lowest node, and write that node for each of its members. */
sd_status sd_bfs_components(sd_bfs *bfs, uint32_t *components);

/* components.c finds the strong components of a directed graph. */

/* Write, for each node, the lowest node of its component. */
sd_status sd_strong_components(const sd_graph *graph, uint32_t *components);

/* bidirectional.c searches from both ends. Each thread needs an sd_bidirectional of its own. */

typedef struct sd_bidirectional sd_bidirectional;

/* No node from `leaves` on may have more than one edge, in or out. */
sd_bidirectional *sd_bidirectional_new(const sd_graph *graph, uint32_t leaves);
void sd_bidirectional_free(sd_bidirectional *search);

/* Find the shortest path that, walked back from the target, takes the least of `ranks` at each
 * step. `path` gets those ranks from the source on, and lasts until the next search. The path
 * passes through none of the nodes in `avoid`, which must not hold either end. */
sd_status sd_bidirectional_path(sd_bidirectional *search, uint32_t source, uint32_t target,
                                const uint32_t *avoid, size_t avoid_count, const int32_t *ranks,
                                sd_list *path);

/* Likewise, but list every node between the ends that is on any such path, in no order. */
sd_status sd_bidirectional_between(sd_bidirectional *search, uint32_t source, uint32_t target,
                                   const uint32_t *avoid, size_t avoid_count, sd_list *nodes);

/* Return how many nodes the searches for distances have touched in all. */
uint64_t sd_bidirectional_touched(const sd_bidirectional *search);

/* Write the distance of each pair of nodes, or -1 if it is over `max_distance`. */
sd_status sd_bidirectional_distances(sd_bidirectional *search, const uint32_t *pairs, size_t count,
                                     uint32_t max_distance, int32_t *distances,
                                     const int *cancelled);

/* fold.c folds the trees that hang from a graph into their roots. What is left is the *core*.
 * A directed graph is not folded: each of its nodes is a tree of its own. */

/* A tree has the weight of its nodes at each depth, where its root has depth 0. */
enum { SD_DEPTHS = 4 };
typedef struct {
    uint32_t weights[SD_DEPTHS];
} sd_tree;

/* Fold away leaves until none is left, or a tree would grow too deep. Before the call, `degrees`
 * has each node's degree, and 0 for a node that is to be left alone. A folded node gets its
 * `parents` entry, and keeps its own subtree. `pairs`, which has 2 * SD_DEPTHS entries, gains the
 * number of pairs at each distance that have come to share a tree. */
void sd_fold(const sd_graph *graph, uint32_t *degrees, sd_tree *trees, uint32_t *parents,
             uint64_t *pairs);

/* This describes what a root reaches outside its own tree. */
typedef struct {
    uint64_t sum;               /* This is of weight times distance. */
    double harmonic[SD_DEPTHS]; /* These are the sums of weight / (distance + depth). */
    uint32_t weight, eccentricity;
    uint32_t near[2]; /* These are the weights at distances 1 and 2. */
} sd_totals;

/* This describes all that a member reaches, where a *member* is a unit of weight. */
typedef struct {
    uint64_t sum;
    double harmonic;
    uint32_t weight, eccentricity, two_away;
} sd_reach;

/* Describe a member of each of `nodes`. For each, `rows` says which `totals` are its root's. */
void sd_unfold(const sd_graph *graph, const sd_tree *trees, const uint32_t *parents,
               const sd_totals *totals, const uint32_t *nodes, const uint32_t *rows, size_t count,
               sd_reach *reaches);

/* Copy the outward lists of `nodes`, in that order. Each neighbour becomes its entry of `indexes`,
 * or is left out if that is negative. */
void sd_subgraph(const sd_graph *graph, const uint32_t *nodes, size_t count, const int32_t *indexes,
                 uint64_t *indptr, uint32_t *neighbours);

/* Say whether no edge stays within a level, given the levels of a search of every component. */
bool sd_is_bipartite(const sd_graph *graph, const int32_t *levels);

/* multi_source_bfs.c searches a core from many sources at once. Each thread needs its own. */

enum { SD_LANES = 512 };
typedef enum { SD_PORTABLE, SD_AVX2, SD_AVX512 } sd_simd;
typedef struct sd_multi_source sd_multi_source;

sd_simd sd_widest_simd(void);

/* A bipartite core has nodes on both sides. In any other, all are on the first. */
enum { SD_FIRST_SIDE, SD_SECOND_SIDE, SD_NOT_IN_CORE };

sd_multi_source *sd_multi_source_new(const sd_graph *graph, const sd_tree *trees,
                                     const uint8_t *sides, sd_simd simd);
void sd_multi_source_free(sd_multi_source *search);

/* A search writes the distance to this node of the core from the source in this lane, or -1. */
typedef struct {
    uint32_t node, lane;
    int32_t distance;
} sd_target;

/* A batch is up to SD_LANES sources, and the room for what a search from them finds. */
typedef struct {
    size_t count;
    const uint32_t *sources;
    const sd_tree *source_trees; /* These are what the sources stand for, in `pairs`. */
    sd_totals *totals;
    uint64_t *pairs; /* This gains the ordered pairs at each distance below `distances`. */
    size_t distances;
    uint64_t work, max_work; /* Work is counted in arcs. The search gives up above `max_work`. */
    sd_target *targets;      /* If there are any, the totals and the pairs may be left out. */
    size_t target_count;
    /* Unless this is NULL, each node of the core gains its distances from the sources, plus one for
     * each source on the second side. */
    uint64_t *round_sums;
} sd_batch;

sd_status sd_multi_source_run(sd_multi_source *search, sd_batch *batch, const int *cancelled);

/* brandes.c finds betweenness. Each thread needs an sd_brandes of its own. Unlike the others, it
 * trusts the neighbours and the sources to be in range. */

typedef struct sd_brandes sd_brandes;

/* A pair of nodes weighs the product of their `weights`. Long doubles are far slower, but on most
 * machines they can count many more paths. */
sd_brandes *sd_brandes_new(const sd_graph *graph, const uint32_t *weights, bool bipartite,
                           sd_simd simd, bool long_doubles);
void sd_brandes_free(sd_brandes *search);

/* Add to each node's score, for each source and target but itself, their weight times its share of
 * their shortest paths. The nearer that each source is to the next, the sooner this is done.
 *
 * If there are too many paths to count, some score is not finite. After that, or if it is
 * cancelled, the search can only be freed. */
void sd_brandes_run(sd_brandes *search, const uint32_t *sources, size_t count, double *scores,
                    const int *cancelled);

/* Another thread may call this to make a function that was given `cancelled` give up. */
void sd_cancel(int *cancelled);

#endif
