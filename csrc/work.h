/* Scratch space: growable lists, and the state that a search keeps between queries. */
#ifndef SD_WORK_H
#define SD_WORK_H

#include "record.h"

/* One end of a two-sided search. Level 0 is its actor, and the levels alternate in kind. */
typedef struct {
    sd_list queue;  /* every record seen, level after level, in the order found */
    sd_list levels; /* where each level starts in the queue; the last one is the frontier */
    unsigned mark;
} sd_side;

struct sd_search {
    uint8_t *marks[2]; /* two bits a record; all zero between queries */
    size_t marks_size[2];
    sd_side source, target;
    sd_list batch;             /* scan.c */
    sd_list sieve, candidates; /* leap.c */
    const sd_db *db;
    const sd_filter *filter;
    sd_fault *fault;
    uint64_t steps_left;
    int64_t budget; /* bytes that may still be read before records must be overlapping */
};

sd_status sd_grow(sd_list *list, size_t room);

/* Make room for `more` items beyond those that the list holds. */
static inline sd_status sd_reserve(sd_list *list, size_t more) {
    return SD_UNLIKELY(list->count + more > list->room) ? sd_grow(list, list->count + more) : SD_OK;
}

static inline sd_status sd_push(sd_list *list, uint32_t item) {
    SD_TRY(sd_reserve(list, 1));
    list->items[list->count++] = item;
    return SD_OK;
}

sd_status sd_append_text(sd_work *work, const uint8_t *text, size_t size);

#endif
