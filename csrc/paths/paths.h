/* Shortest paths between two actors, searched straight on the mapped files. cffi takes its
 * declarations from this very file. search.c explains the method. */
#ifndef SD_PATHS_H
#define SD_PATHS_H

#include "../database/database.h"

/* A filter limits what a path may pass through. NULL stands for no filter. */
typedef struct {
    uint32_t first_year, last_year;
    uint32_t avoid_count[2];
    uint32_t avoid[]; /* The offsets of the actors come first, and then those of the films. */
} sd_filter;

/* path.c. Find the first shortest path in stored order. This leaves the offsets and the labels of
 * its records, which alternate: actor, film, actor, and so on. */
sd_status sd_shortest_path(const sd_db *db, sd_scratch *scratch, const char *source,
                           size_t source_length, const char *target, size_t target_length,
                           uint32_t max_links, const sd_filter *filter);

/* Leave the labels of a path whose offsets are already known. */
sd_status sd_label_path(const sd_db *db, sd_scratch *scratch, const uint32_t *offsets,
                        size_t count);

/* Find a path for each of many pairs, whose names lie end to end with these lengths. This leaves
 * the labels of one path after another, and writes each one's number of links, or else one of the
 * two marks below. Ask again for a pair that failed, by itself, to learn why. */
enum { SD_PAIR_HAS_NO_PATH = -1, SD_PAIR_FAILED = -2 };
sd_status sd_shortest_paths(const sd_db *db, sd_scratch *scratch, const char *names,
                            const uint32_t *lengths, size_t pairs, uint32_t max_links,
                            const sd_filter *filter, int32_t *links);

/* layers.c. Find every record that lies on some shortest path. Those records and their links make
 * a directed acyclic graph, which is left in scratch->offsets as these parts, one after another:
 *
 *   nodes, steps, limbs      three sizes
 *   offset[nodes]            each node's record, in order of depth
 *   depth[nodes]             how many half-links each node is from the source
 *   step_start[nodes + 1]    node i's steps run from step_start[i] up to step_start[i + 1]
 *   step[steps]              the node that each step leads to
 *   paths[nodes][limbs]      each node's number of paths to the target, as one long integer in
 *                            the machine's byte order */
sd_status sd_all_paths(const sd_db *db, sd_scratch *scratch, const char *source,
                       size_t source_length, const char *target, size_t target_length,
                       uint32_t max_links, const sd_filter *filter);

/* Count the paths that lookahead.c has found with this scratch space. No answer shows whether it
 * ran, so the tests ask here. */
uint64_t sd_lookahead_hits(const sd_scratch *scratch);

#endif
