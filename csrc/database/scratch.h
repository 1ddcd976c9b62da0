/* Filling a scratch space: its growable lists, and its labels. */
#ifndef SD_SCRATCH_H
#define SD_SCRATCH_H

#include "record.h"

sd_status sd_grow(sd_list *list, size_t capacity);

/* Make room for `more` items beyond those that the list holds. */
static inline sd_status sd_reserve(sd_list *list, size_t more) {
    const size_t needed = list->count + more;
    return SD_UNLIKELY(needed > list->capacity) ? sd_grow(list, needed) : SD_OK;
}

static inline sd_status sd_push(sd_list *list, uint32_t item) {
    SD_TRY(sd_reserve(list, 1));
    list->items[list->count++] = item;
    return SD_OK;
}

static inline void sd_clear_labels(sd_scratch *scratch) {
    scratch->text_size = scratch->years.count = 0;
}

/* Parse a record into `record`. Append its label, which is its text and its year. */
sd_status sd_append_label(const sd_db *db, sd_scratch *scratch, int kind, uint32_t offset,
                          sd_record *record);

#endif
