/* Breadth-first searches of any graph. cffi takes its declarations from this very file.
 *
 * The caller makes sure that `indptr` rises from 0 to the number of neighbours, which is cheap to
 * check. The neighbours, which may be billions, are checked here as they are read. */
#ifndef SD_GRAPH_H
#define SD_GRAPH_H

#include "../database/database.h"

/* This is an undirected graph in compressed sparse row (CSR) form. Node v's neighbours run from
 * neighbours[indptr[v]] up to neighbours[indptr[v + 1]].
 *
 * A film graph is bipartite. Its actors are the nodes below `split`, which is a multiple of 64, and
 * its films are the rest, so a step need only look at one kind. It leaves out the actors with one
 * credit, two thirds of them all, since they lead nowhere. A node's weight is the number of actors
 * that it stands for: 1 for an actor, and for a film the number left out of its cast. In any other
 * graph, `split` is 0 and `weights` is NULL. */
typedef struct {
    const uint64_t *indptr;
    const uint32_t *neighbours;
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

/* bidirectional.c searches from both ends. Each thread needs an sd_bidirectional of its own. */

typedef struct sd_bidirectional sd_bidirectional;

/* No node from `leaves` on may have more than one neighbour. */
sd_bidirectional *sd_bidirectional_new(const sd_graph *graph, uint32_t leaves);
void sd_bidirectional_free(sd_bidirectional *search);

/* Find the shortest path that, walked back from the target, takes the least of `ranks` at each
 * step. `path` gets those ranks from the source on, and lasts until the next search. */
sd_status sd_bidirectional_path(sd_bidirectional *search, uint32_t source, uint32_t target,
                                const int32_t *ranks, sd_list *path);

/* Write the distance of each pair of nodes, or -1 if it is over `max_distance`. */
sd_status sd_bidirectional_distances(sd_bidirectional *search, const uint32_t *pairs, size_t count,
                                     uint32_t max_distance, int32_t *distances,
                                     const int *cancelled);

/* multi_source_bfs.c searches from many sources at once. */

enum { SD_LANES = 512 };
typedef enum { SD_PORTABLE, SD_AVX2, SD_AVX512 } sd_simd;

sd_simd sd_widest_simd(void);

/* For each source, write the weight of the nodes that it reaches, and their weighted sum of
 * distances. In a film graph the distances are in links, and the sources must be of one kind. */
sd_status sd_multi_source_bfs(const sd_graph *graph, const uint32_t *sources, size_t count,
                              sd_simd simd, uint64_t *reached, uint64_t *sums,
                              const int *cancelled);

/* Another thread may call this to make a function that was given `cancelled` give up. */
void sd_cancel(int *cancelled);

#endif
