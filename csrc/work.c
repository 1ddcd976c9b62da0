/* The memory behind an sd_work. It grows on demand and is kept for the next query. */
#include "work.h"

#include <stdlib.h>

sd_work *sd_work_new(void) {
    sd_work *work = calloc(1, sizeof *work);
    if (work && (work->search = calloc(1, sizeof *work->search))) return work;
    free(work);
    return NULL;
}

static void free_side(sd_side *side) {
    free(side->queue.items);
    free(side->levels.items);
    free(side->ends.items);
}

void sd_work_free(sd_work *work) {
    free_side(&work->search->source);
    free_side(&work->search->target);
    free(work->search->marks[SD_ACTORS]);
    free(work->search->marks[SD_FILMS]);
    free(work->search);
    free(work->nodes.items);
    free(work->depths.items);
    free(work->years.items);
    free(work->counts.items);
    free(work->text);
    free(work);
}

sd_status sd_grow(sd_list *list, size_t room) {
    room += room / 2 + 64;
    uint32_t *items = realloc(list->items, room * sizeof *items);
    if (!items) return SD_NO_MEMORY;
    list->items = items;
    list->room = room;
    return SD_OK;
}

sd_status sd_append_text(sd_work *work, const uint8_t *text, size_t size) {
    if (work->text_size + size > work->text_room) {
        size_t room = 2 * (work->text_size + size);
        char *grown = realloc(work->text, room);
        if (!grown) return SD_NO_MEMORY;
        work->text = grown;
        work->text_room = room;
    }
    memcpy(work->text + work->text_size, text, size);
    work->text_size += size;
    return SD_OK;
}
