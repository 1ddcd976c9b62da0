/* The memory behind a scratch space grows on demand, and is kept for the next call. */
#include "scratch.h"

#include <stdlib.h>

sd_scratch *sd_scratch_new(void) { return calloc(1, sizeof(sd_scratch)); }

void sd_scratch_free(sd_scratch *scratch) {
    if (scratch->search) scratch->free_search(scratch->search);
    free(scratch->offsets.items);
    free(scratch->text);
    free(scratch->years.items);
    free(scratch->counts.items);
    free(scratch);
}

sd_status sd_grow(sd_list *list, size_t capacity) {
    capacity += capacity / 2 + 64;
    uint32_t *items = realloc(list->items, capacity * sizeof *items);
    if (!items) return SD_NO_MEMORY;
    list->items = items;
    list->capacity = capacity;
    return SD_OK;
}

sd_status sd_append_label(const sd_db *db, sd_scratch *scratch, int kind, uint32_t offset,
                          sd_record *record) {
    SD_TRY(sd_parse(db, kind, offset, record, &scratch->fault));
    const size_t size = scratch->text_size + record->length + 1;
    if (size > scratch->text_capacity) {
        char *grown = realloc(scratch->text, 2 * size);
        if (!grown) return SD_NO_MEMORY;
        scratch->text = grown;
        scratch->text_capacity = 2 * size;
    }
    memcpy(scratch->text + scratch->text_size, db->file[kind].bytes + offset, record->length + 1);
    scratch->text_size = size;
    return sd_push(&scratch->years, record->year);
}
