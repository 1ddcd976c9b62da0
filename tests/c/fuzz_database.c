/* Fuzzes a pair of files. Build with -DOPEN, -DLOOKUP, -DSEARCH or -DCHECK.
 *
 * An input is two bytes for the size of the actor file, and then both files. Each is copied to a
 * heap block of just its size, so that ASan sees a stray read that a mapped page would hide. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "paths/paths.h"

enum { SAMPLES = 4 };

static uint8_t *copy(const void *bytes, size_t size) { return memcpy(malloc(size), bytes, size); }

static bool text_at(const sd_db *db, sd_scratch *scratch, int kind, uint32_t pick,
                    uint32_t *offset) {
    uint32_t count = db->file[kind].count, rank = count ? pick * 2654435761u % count : 0;
    if (sd_entries(db, scratch, kind, &rank, 1) != SD_OK) return false;
    *offset = scratch->offsets.items[0];
    return sd_labels(db, scratch, kind, offset, 1) == SD_OK;
}

__attribute__((unused)) static void look_up(const sd_db *db, sd_scratch *scratch) {
    for (uint32_t pick = 0, offset; pick < 2 * SAMPLES; pick++) {
        int kind = pick % 2;
        if (!text_at(db, scratch, kind, pick / 2, &offset)) continue;
        const size_t length = scratch->text_size - 1;
        const uint32_t year = scratch->years.items[0];
        char *text = (char *)copy(scratch->text, length + 1);
        if (kind == SD_ACTORS) sd_get_credits(db, scratch, text, length);
        else sd_get_cast(db, scratch, text, length, year);
        free(text);
        if (sd_links(db, scratch, kind, &offset, 1) == SD_OK)
            sd_labels(db, scratch, !kind, scratch->offsets.items, scratch->offsets.count);
    }
}

__attribute__((unused)) static void search(const sd_db *db, sd_scratch *scratch) {
    char *names[SAMPLES];
    uint32_t actors[SAMPLES], film = 0, found = 0;
    for (uint32_t pick = 0; pick < SAMPLES; pick++)
        if (text_at(db, scratch, SD_ACTORS, pick, &actors[found]))
            names[found++] = (char *)copy(scratch->text, scratch->text_size);
    bool has_film = text_at(db, scratch, SD_FILMS, 1, &film);
    sd_filter *filter = malloc(sizeof *filter + 2 * sizeof *filter->avoid);
    *filter = (sd_filter){1950, 1995, {found > 2, has_film}};
    if (found > 2) filter->avoid[0] = actors[2];
    filter->avoid[found > 2] = film;
    for (uint32_t i = 0; i < found * found; i++) {
        const char *a = names[i / found], *b = names[i % found];
        const sd_filter *limits = i % 3 == 2 ? filter : NULL;
        sd_status first =
            sd_shortest_path(db, scratch, a, strlen(a), b, strlen(b), UINT32_MAX, limits);
        size_t length = scratch->offsets.count;
        assert(first != SD_OK || length % 2 == 1);
        if (sd_all_paths(db, scratch, a, strlen(a), b, strlen(b), i, limits) == SD_OK) {
            const uint32_t *result = scratch->offsets.items, nodes = result[0];
            const uint32_t *depths = result + 3 + nodes, *starts = depths + nodes;
            const uint32_t *steps = starts + nodes + 1;
            assert(steps + result[1] + nodes * result[2] == result + scratch->offsets.count);
            assert(depths[0] == 0 && depths[nodes - 1] % 2 == 0 && starts[nodes] == result[1]);
            for (size_t node = 0; node < nodes; node++)
                for (size_t j = starts[node]; j < starts[node + 1]; j++)
                    assert(depths[steps[j]] == depths[node] + 1);
        }
        /* A mark left behind by either call would change the answer the second time. */
        assert(sd_shortest_path(db, scratch, a, strlen(a), b, strlen(b), UINT32_MAX, limits) ==
               first);
        assert(first != SD_OK || scratch->offsets.count == length);
    }
    free(filter);
    while (found) free(names[--found]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) return 0;
    size_t actors_size = (data[0] | data[1] << 8) % (size - 1), films_size = size - 2 - actors_size;
    uint8_t *actors = copy(data + 2, actors_size);
    uint8_t *films = copy(data + 2 + actors_size, films_size);
    sd_scratch *scratch = sd_scratch_new();
    sd_db db;
    sd_fault faults[SAMPLES];
    if (sd_open(&db, actors, actors_size, films, films_size, faults) == SD_OK) {
#if defined OPEN
        assert(*sd_status_message(sd_probe(&db, faults)));
#elif defined LOOKUP
        look_up(&db, scratch);
#elif defined SEARCH
        search(&db, scratch);
#elif defined CHECK
        size_t found;
        assert(sd_check(&db, faults, SAMPLES, &found) == SD_OK);
        sd_status probed = sd_probe(&db, faults); /* whatever a sample finds, all must find */
        assert(found || probed == SD_OK);
#endif
    }
    sd_scratch_free(scratch);
    free(actors);
    free(films);
    return 0;
}
