/* The threaded code, for ThreadSanitizer: every kind of step on several threads, a multi-source
 * search that is cancelled from another thread, and threads that share one database.
 *
 *   races ACTOR-FILE MOVIE-FILE (of the "edges" database) */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "graph/graph.h"
#include "paths/paths.h"

enum { NODES = 1 << 16, DEGREE = 16, THREADS = 4 };

static uint64_t indptr[NODES + 1];
static uint32_t neighbours[NODES * DEGREE];
static const sd_graph cube = {indptr, indptr, neighbours, neighbours, NULL, NODES, 0};
static sd_tree trees[NODES];
static uint8_t sides[NODES];
static sd_db db;
static int cancelled;

/* In a hypercube, a node's distance from node 0 is the number of its bits that are set. */
static void search_the_cube(sd_step_kind kind) {
    static int32_t levels[NODES];
    uint64_t weights[DEGREE + 1];
    memset(levels, -1, sizeof levels);
    sd_bfs *bfs = sd_bfs_new(&cube, levels, THREADS, kind);
    for (size_t written = sd_bfs_start(bfs, 0); written;)
        assert(sd_bfs_run(bfs, UINT32_MAX, weights, DEGREE + 1, &written) == SD_OK);
    sd_bfs_free(bfs);
    for (uint32_t node = 0; node < NODES; node++) assert(levels[node] == __builtin_popcount(node));
}

static void *run_each_search(void *unused) {
    sd_scratch *scratch = sd_scratch_new();
    for (int i = 0; i < 200; i++) {
        assert(sd_shortest_path(&db, scratch, "Link 0", 6, "Link 6", 6, 6, NULL) == SD_OK);
        assert(scratch->offsets.count == 13);
    }
    sd_scratch_free(scratch);
    sd_bidirectional *search = sd_bidirectional_new(&cube, NODES);
    int32_t distance = 3;
    const uint32_t pair[] = {0, 7};
    assert(sd_bidirectional_distances(search, pair, 1, 6, &distance, &cancelled) == SD_OK);
    assert(distance == 3);
    sd_bidirectional_free(search);
    sd_multi_source *many = sd_multi_source_new(&cube, trees, sides, SD_PORTABLE);
    sd_totals totals;
    sd_batch batch = {1, pair, trees, &totals, .max_work = UINT64_MAX};
    assert(sd_multi_source_run(many, &batch, &cancelled) == SD_OK);
    sd_multi_source_free(many);
    sd_cancel(&cancelled);
    return unused;
}

static size_t read_file(const char *name, uint8_t *bytes, size_t capacity) {
    FILE *file = fopen(name, "rb");
    size_t size = fread(bytes, 1, capacity, file);
    fclose(file);
    return size;
}

int main(int argc, char **argv) {
    for (uint32_t arc = 0; arc < NODES * DEGREE; arc++) {
        neighbours[arc] = (arc / DEGREE) ^ (1u << arc % DEGREE);
        indptr[arc / DEGREE + 1] = arc + 1;
        trees[arc / DEGREE].weights[0] = 1;
    }
    for (sd_step_kind kind = SD_ANY_STEP; kind <= SD_PULL_STEP; kind++) search_the_cube(kind);

    static uint8_t actors[1 << 15], films[1 << 15];
    sd_fault fault;
    assert(argc == 3);
    assert(sd_open(&db, actors, read_file(argv[1], actors, sizeof actors), films,
                   read_file(argv[2], films, sizeof films), &fault) == SD_OK);
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, run_each_search, NULL);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    puts("no races");
    return 0;
}
