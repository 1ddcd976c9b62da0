/* A full check of a database against every rule of the format.
 *
 * One pass over each file tests its table and records, and notes where records start. A second
 * writes each link as an (actor, film) pair. Sorted, the two files' pairs must be the same. */
#include <stdlib.h>

#include "record.h"

/* A link joins the actor and the film at the offsets `end`, and is stored at the byte `at`. */
typedef struct {
    uint32_t end[2];
    uint32_t at;
} pair;

typedef struct {
    const sd_db *db;
    sd_fault *faults;
    size_t capacity, found;
    uint8_t *state[2]; /* Every four bytes of a file have one of the states below. */
    pair *pairs[2];
    size_t links[2];
} checker;

enum { FREE, BROKEN_START, START, INSIDE };

static void report(checker *c, sd_status status, int kind, uint32_t byte) {
    if (c->found < c->capacity) c->faults[c->found] = (sd_fault){status, kind, byte};
    c->found++;
}

/* Mark these bytes as one record's. Return false if another record has some of them. */
static bool claim(uint8_t *state, uint32_t offset, uint32_t end) {
    state[offset / 4] = BROKEN_START;
    for (uint32_t word = offset / 4 + 1; word < end / 4; word++)
        if (state[word] != FREE) return false;
    memset(state + offset / 4, INSIDE, (end - offset) / 4);
    state[offset / 4] = START;
    return true;
}

/* Mark the table's offsets first, so that one bad count cannot swallow the records after it. */
static void check_table(checker *c, int kind) {
    const sd_file *file = &c->db->file[kind];
    for (uint32_t rank = 0; rank < file->count; rank++) {
        uint32_t offset = sd_entry(file, rank);
        if (!sd_is_valid_offset(file, offset)) report(c, SD_BAD_LINK, kind, sd_entry_at(rank));
        else c->state[kind][offset / 4] = BROKEN_START;
    }
}

static void check_records(checker *c, int kind) {
    const sd_file *file = &c->db->file[kind];
    /* Overlapping records could make this loop quadratic, so it may read only so many bytes. */
    int64_t budget = 2 * (int64_t)file->size + (1 << 24);
    uint32_t previous_at = 0;
    sd_record record, previous = {0};
    for (uint32_t rank = 0; rank < file->count && budget > 0; rank++) {
        uint32_t offset = sd_entry(file, rank);
        sd_fault fault;
        if (!sd_is_valid_offset(file, offset)) continue;
        if (sd_parse(c->db, kind, offset, &record, &fault) != SD_OK) {
            report(c, fault.status, kind, fault.byte);
            budget -= file->size - offset;
            continue;
        }
        budget -= record.end - offset;
        if (c->state[kind][offset / 4] == START || !claim(c->state[kind], offset, record.end)) {
            report(c, SD_OVERLAP, kind, offset);
            continue;
        }
        c->links[kind] += record.count;
        const uint32_t bad_byte = sd_nonzero_padding(file, &record);
        if (bad_byte) report(c, SD_BAD_PADDING, kind, bad_byte);
        if (record.count > INT16_MAX) report(c, SD_LONG_LIST, kind, record.count_at);
        int order = previous_at ? sd_compare(file->bytes + previous_at, previous.length,
                                             previous.year, file, offset, &record)
                                : -1;
        if (order >= 0) report(c, order ? SD_UNSORTED : SD_REPEATED_RECORD, kind, offset);
        previous = record;
        previous_at = offset;
    }
}

/* Walk the file from record to record: report the gaps, and write out the links. */
static void collect_links(checker *c, int kind) {
    const sd_file *file = &c->db->file[kind], *other = &c->db->file[!kind];
    bool explained = false;
    c->links[kind] = 0;
    for (uint32_t offset = sd_entry_at(file->count); offset < file->size;) {
        sd_record record;
        sd_fault fault;
        uint8_t state = c->state[kind][offset / 4];
        if (state != START || sd_parse(c->db, kind, offset, &record, &fault) != SD_OK) {
            if (state == FREE && !explained) report(c, SD_STRAY_BYTES, kind, offset);
            explained = true;
            offset += 4;
            continue;
        }
        for (uint32_t i = 0; i < record.count; i++) {
            pair link = {.at = sd_link_at(&record, i)};
            link.end[kind] = offset;
            uint32_t to = link.end[!kind] = sd_link(file, &record, i);
            state = sd_is_valid_offset(other, to) ? c->state[!kind][to / 4] : FREE;
            if (state == START) c->pairs[kind][c->links[kind]++] = link;
            else if (state != BROKEN_START) report(c, SD_BAD_LINK, kind, link.at);
        }
        explained = false;
        offset = record.end;
    }
}

static int by_ends(const pair *a, const pair *b) {
    int i = a->end[0] == b->end[0];
    return (a->end[i] > b->end[i]) - (a->end[i] < b->end[i]);
}

static int by_ends_then_position(const void *left, const void *right) {
    const pair *a = left, *b = right;
    return by_ends(a, b) ? by_ends(a, b) : (a->at > b->at) - (a->at < b->at);
}

static void match_links(checker *c, int kind) {
    const pair *own = c->pairs[kind], *other = c->pairs[!kind];
    for (size_t i = 0, j = 0; i < c->links[kind]; i++) {
        while (j < c->links[!kind] && by_ends(&other[j], &own[i]) < 0) j++;
        if (i && !by_ends(&own[i - 1], &own[i])) report(c, SD_REPEATED_LINK, kind, own[i].at);
        else if (j == c->links[!kind] || by_ends(&other[j], &own[i]))
            report(c, SD_ONE_WAY, kind, own[i].at);
    }
}

static sd_status run(checker *c) {
    for (int kind = 0; kind < 2; kind++) {
        if (!(c->state[kind] = calloc(c->db->file[kind].size / 4 + 1, 1))) return SD_NO_MEMORY;
        check_table(c, kind);
        check_records(c, kind);
    }
    for (int kind = 0; kind < 2; kind++) {
        if (!(c->pairs[kind] = calloc(c->links[kind] + 1, sizeof(pair)))) return SD_NO_MEMORY;
        collect_links(c, kind);
        qsort(c->pairs[kind], c->links[kind], sizeof(pair), by_ends_then_position);
    }
    for (int kind = 0; kind < 2; kind++) match_links(c, kind);
    return SD_OK;
}

sd_status sd_check(const sd_db *db, sd_fault *faults, size_t capacity, size_t *found) {
    checker c = {.db = db, .faults = faults, .capacity = capacity};
    sd_status status = run(&c);
    for (int kind = 0; kind < 2; kind++) {
        free(c.state[kind]);
        free(c.pairs[kind]);
    }
    *found = c.found;
    return status;
}
