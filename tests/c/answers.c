/* The core without Python, for machines that we can only emulate. test_platforms.py asks it
 * questions as text, and compares what it prints with the package's own answers.
 *
 *   answers ACTOR-FILE MOVIE-FILE    reads lines of two names, with a tab between them
 *   answers                          reads a graph and then some sources, all as numbers */
#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "graph/graph.h"
#include "paths/paths.h"

#define PRINT(label, items, count)                                                                 \
    do {                                                                                           \
        printf("%s", label);                                                                       \
        for (size_t at = 0; at < (count); at++) printf(" %lld", (long long)(items)[at]);           \
        puts("");                                                                                  \
    } while (0)

#define READ(items, count)                                                                         \
    items = calloc((count) + 1, sizeof *items);                                                    \
    for (size_t at = 0; at < (count); at++) items[at] = number()

static uint64_t number(void) {
    uint64_t value;
    assert(scanf("%" SCNu64, &value) == 1);
    return value;
}

static uint8_t *read_file(const char *name, size_t *size) {
    FILE *file = fopen(name, "rb");
    assert(file && !fseek(file, 0, SEEK_END));
    uint8_t *bytes = malloc(*size = (size_t)ftell(file));
    rewind(file);
    assert(fread(bytes, 1, *size, file) == *size && !fclose(file));
    return bytes;
}

/* Print the first node's number of paths, from the last part of sd_all_paths's result. */
static void print_count(const sd_scratch *scratch) {
    const uint32_t *result = scratch->offsets.items, nodes = result[0], limbs = result[2];
    const size_t size = 4 * limbs;
    const uint8_t *bytes = (const uint8_t *)(result + scratch->offsets.count - nodes * limbs);
    bool begun = false;
    printf("count ");
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? i : size - 1 - i];
        if (begun || byte) printf(begun ? "%02x" : "%x", byte), begun = true;
    }
    puts("");
}

static void answer_of_films(const char *actor_file, const char *movie_file) {
    size_t sizes[2], faults;
    uint8_t *actors = read_file(actor_file, sizes), *films = read_file(movie_file, sizes + 1);
    sd_db db;
    sd_fault fault;
    assert(sd_open(&db, actors, sizes[0], films, sizes[1], &fault) == SD_OK);
    assert(sd_probe(&db, &fault) == SD_OK && sd_check(&db, &fault, 1, &faults) == SD_OK);
    assert(faults == 0);
    sd_scratch *scratch = sd_scratch_new();
    for (char a[256], b[256]; scanf(" %255[^\t]\t%255[^\n]", a, b) == 2;) {
        sd_status status = sd_shortest_path(&db, scratch, a, strlen(a), b, strlen(b), 1000, NULL);
        PRINT("path", scratch->offsets.items, status == SD_OK ? scratch->offsets.count : 0);
        assert(sd_all_paths(&db, scratch, a, strlen(a), b, strlen(b), 1000, NULL) == status);
        if (status == SD_OK) print_count(scratch);
    }
    fprintf(stderr, "%" PRIu64 " lookahead hits\n", sd_lookahead_hits(scratch));
}

static void answer_of_a_graph(void) {
    const uint32_t nodes = number(), split = number(), count = number();
    uint64_t *indptr, weighed[1024], reached[SD_LANES], sums[SD_LANES];
    uint32_t *neighbours, *sources;
    uint16_t *weights;
    READ(indptr, nodes + 1);
    READ(neighbours, indptr[nodes]);
    READ(weights, split ? nodes : 0);
    READ(sources, count);
    const sd_graph graph = {indptr, indptr, neighbours, neighbours, split ? weights : NULL,
                            nodes,  split};
    int32_t *levels = malloc(nodes * sizeof *levels), distances[SD_LANES];
    const int cancelled = 0;

    for (sd_step_kind kind = SD_ANY_STEP; kind <= SD_PULL_STEP; kind++) {
        memset(levels, -1, nodes * sizeof *levels);
        sd_bfs *bfs = sd_bfs_new(&graph, levels, 2, kind);
        for (size_t written = sd_bfs_start(bfs, sources[kind]); written;)
            assert(sd_bfs_run(bfs, UINT32_MAX, weighed, 1024, &written) == SD_OK);
        sd_bfs_free(bfs);
        PRINT("levels", levels, nodes);
    }
    sd_tree *trees = calloc(nodes, sizeof *trees);
    uint8_t *sides = malloc(nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        sides[node] = split && node >= split;
        trees[node].weights[sides[node]] = split ? weights[node] : 1;
    }
    sd_totals totals[SD_LANES];
    sd_batch batch = {count, sources, trees, totals, .max_work = UINT64_MAX};
    assert(sd_multi_source_run(sd_multi_source_new(&graph, trees, sides, sd_widest_simd()), &batch,
                               &cancelled) == SD_OK);
    for (size_t i = 0; i < count; i++) {
        reached[i] = totals[i].weight + trees[sources[i]].weights[0];
        sums[i] = totals[i].sum;
    }
    PRINT("reached", reached, count);
    PRINT("sums", sums, count);

    uint32_t *ones = malloc(nodes * sizeof *ones);
    for (uint32_t node = 0; node < nodes; node++) ones[node] = 1;
    for (int long_doubles = 0; long_doubles < 2; long_doubles++) {
        double *scores = calloc(nodes, sizeof *scores);
        sd_brandes_run(sd_brandes_new(&graph, ones, split, sd_widest_simd(), long_doubles), sources,
                       3, scores, &cancelled);
        for (size_t node = 0; node < 100; node++) scores[node] = 1000 * scores[node] + 0.123;
        PRINT("betweenness", scores, 100);
    }

    sd_bidirectional *search = sd_bidirectional_new(&graph, nodes);
    assert(sd_bidirectional_distances(search, sources, count / 2, INT32_MAX, distances,
                                      &cancelled) == SD_OK);
    PRINT("distances", distances, count / 2);
    for (uint32_t node = 0; node < nodes; node++) levels[node] = (int32_t)node; /* as ranks */
    for (size_t i = 0; i + 1 < count; i += 2) {
        sd_list path;
        sd_status status =
            sd_bidirectional_path(search, sources[i], sources[i + 1], NULL, 0, levels, &path);
        PRINT("path", path.items, status == SD_OK ? path.count : 0);
    }
}

int main(int argc, char **argv) {
    if (argc == 3) answer_of_films(argv[1], argv[2]);
    else answer_of_a_graph();
    return 0;
}
