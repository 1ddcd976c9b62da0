/* A bidirectional breadth-first search, straight on the mapped bytes.
 *
 * Actors and films are both nodes, so a level is half a link. Each round adds one level to the
 * side whose frontier is smaller, until a list links to the other side. That unfinished
 * level is dropped, which leaves the invariant that path.c and layers.c build on: every level of
 * both sides is complete and in first-found order, and the frontiers are one step apart.
 *
 * Marks are keyed by offset, so there is no index to build, and they are cleared by walking the
 * queues, so a query's cost follows what it touches.
 *
 * Ira Pohl. "Bi-directional Search." Machine Intelligence 6, Edinburgh University Press, 1971. */
#include "search.h"

#include <stdlib.h>

/* Drop the films outside the filter's years from the end of the queue, from `start` on. */
static sd_status filter_years(sd_search *search, sd_side *side, size_t start) {
    sd_list *queue = &side->queue;
    size_t kept = start;
    for (size_t i = start; i < queue->count; i++)
        sd_prefetch(&search->db->file[SD_FILMS], queue->items[i]);
    for (size_t i = start; i < queue->count; i++) {
        uint32_t film = queue->items[i];
        bool within;
        SD_TRY(sd_within_years(search, film, &within));
        if (within) queue->items[kept++] = film;
        else search->marks[SD_FILMS][sd_mark_byte(film)] &= ~(3u << sd_mark_shift(film));
    }
    queue->count = kept;
    return SD_OK;
}

/* Mark and queue the batch's new records. Stop and return true at a record of the other side. */
static bool queue_batch(const sd_list *batch, sd_side *side, uint8_t *marks) {
    const unsigned own = side->mark, other = own ^ SD_CLOSED;
    const uint32_t *links = batch->items, *end = links + batch->count;
    uint32_t *queue = side->queue.items;
    size_t count = side->queue.count;
    for (; links < end; links++) {
        const uint32_t link = *links;
        __builtin_prefetch(marks + sd_mark_byte(links[SD_LINKS_AHEAD]));
        unsigned mark = sd_mark(marks, link);
        if (SD_UNLIKELY(mark == other)) break;
        /* Whether a record is new is a coin toss, so no branch depends on it. */
        sd_add_mark(marks, link, own);
        queue[count] = link;
        count += mark == SD_UNSEEN;
    }
    side->queue.count = count;
    return links < end;
}

sd_status sd_expand(sd_search *search, sd_meeting *meeting) {
    if (search->steps_left-- == 0) return SD_NO_PATH;
    sd_side *from = &search->source, *to = &search->target;
    sd_side *side = sd_frontier_size(from) <= sd_frontier_size(to) ? from : to;
    const int kind = sd_frontier_kind(side);
    sd_range range = sd_frontier(side);
    SD_TRY(sd_push(&side->levels, (uint32_t)range.end));
    while (range.start < range.end) {
        const size_t start = range.start, queued = side->queue.count;
        SD_TRY(sd_gather(search, kind, &side->queue, &range, SD_BATCH));
        SD_TRY(sd_reserve(&side->queue, search->batch.count));
        if (queue_batch(&search->batch, side, search->marks[!kind])) {
            *meeting = (sd_meeting){side, {start, range.start}};
            sd_pop_level(search, side);
            /* An actor's list cannot reach another frontier of actors, unless links run one way. */
            if (sd_frontier_kind(from) != sd_frontier_kind(to)) return SD_OK;
            return sd_fail(search->fault, SD_ONE_WAY, kind, side->queue.items[start]);
        }
        if (sd_filters_years(search) && kind == SD_ACTORS)
            SD_TRY(filter_years(search, side, queued));
    }
    return sd_frontier_size(side) ? SD_OK : SD_NO_PATH;
}

void sd_pop_level(sd_search *search, sd_side *side) {
    uint8_t *marks = search->marks[sd_frontier_kind(side)];
    const uint32_t *queue = side->queue.items;
    const sd_range range = sd_frontier(side);
    for (size_t i = range.start; i < range.end; i++)
        marks[sd_mark_byte(queue[i])] &= ~(3u << sd_mark_shift(queue[i]));
    side->queue.count = range.start;
    side->levels.count--;
}

static const uint32_t *avoided(const sd_filter *filter, int kind) {
    return filter->avoid + (kind == SD_FILMS ? filter->avoid_count[SD_ACTORS] : 0);
}

void sd_clear_marks(sd_search *search) {
    while (search->source.levels.count) sd_pop_level(search, &search->source);
    while (search->target.levels.count) sd_pop_level(search, &search->target);
    for (int kind = 0; search->filter && kind < 2; kind++)
        for (size_t i = 0; i < search->filter->avoid_count[kind]; i++) {
            size_t byte = sd_mark_byte(avoided(search->filter, kind)[i]);
            if (byte < search->marks_size[kind]) search->marks[kind][byte] = 0;
        }
    search->filter = NULL;
}

/* The system hands out zeroed pages as they are touched, so this takes constant time. */
static sd_status allocate_marks(sd_search *search, int kind) {
    size_t size = sd_mark_byte(search->db->file[kind].size) + 1;
    if (size <= search->marks_size[kind]) return SD_OK;
    free(search->marks[kind]);
    search->marks[kind] = calloc(size, 1);
    search->marks_size[kind] = search->marks[kind] ? size : 0;
    return search->marks[kind] ? SD_OK : SD_NO_MEMORY;
}

/* A record without links is on no path, and may share its mark with the next record in the file.
 * So it is left unmarked. */
static sd_status mark_if_linked(sd_search *search, int kind, uint32_t offset, unsigned mark) {
    sd_record record;
    SD_TRY(sd_parse(search->db, kind, offset, &record, search->fault));
    if (record.count) sd_add_mark(search->marks[kind], offset, mark);
    return SD_OK;
}

static sd_status start_side(sd_scratch *scratch, sd_side *side, unsigned mark, const char *name,
                            size_t length) {
    side->mark = mark;
    side->queue.count = 0;
    SD_TRY(sd_find(scratch->search->db, scratch, SD_ACTORS, name, length, 0));
    SD_TRY(sd_push(&side->levels, 0));
    SD_TRY(sd_push(&side->queue, scratch->offsets.items[0]));
    return mark_if_linked(scratch->search, SD_ACTORS, side->queue.items[0], mark);
}

static void free_search(sd_search *search) {
    const sd_list lists[] = {
        search->source.queue, search->source.levels, search->target.queue, search->target.levels,
        search->batch,        search->bloom,         search->candidates,   search->depths,
        search->step_starts,  search->steps,         search->path_counts,
    };
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) free(lists[i].items);
    free(search->marks[SD_ACTORS]);
    free(search->marks[SD_FILMS]);
    free(search);
}

sd_status sd_attach_search(sd_scratch *scratch) {
    if (!scratch->search) scratch->search = calloc(1, sizeof(sd_search));
    scratch->free_search = free_search;
    return scratch->search ? SD_OK : SD_NO_MEMORY;
}

sd_status sd_start_search(const sd_db *db, sd_scratch *scratch, const char *source,
                          size_t source_length, const char *target, size_t target_length,
                          uint32_t max_links, const sd_filter *filter) {
    sd_search *search = scratch->search;
    search->db = db;
    search->filter = filter;
    search->fault = &scratch->fault;
    /* Sound files are read a few times over at most. The lookahead may read a record once for
     * each link to it, so it has a budget of its own. */
    search->budget = 8 * ((int64_t)db->file[SD_ACTORS].size + db->file[SD_FILMS].size);
    search->steps_left = 2 * (uint64_t)max_links;

    for (int kind = 0; kind < 2; kind++) SD_TRY(allocate_marks(search, kind));
    sd_side *from = &search->source, *to = &search->target;
    SD_TRY(start_side(scratch, from, SD_FROM_SOURCE, source, source_length));
    SD_TRY(start_side(scratch, to, SD_FROM_TARGET, target, target_length));
    if (sd_same_actor(search)) return SD_OK;
    for (int kind = 0; filter && kind < 2; kind++)
        for (size_t i = 0; i < filter->avoid_count[kind]; i++)
            SD_TRY(mark_if_linked(search, kind, avoided(filter, kind)[i], SD_CLOSED));
    if (sd_mark(search->marks[SD_ACTORS], from->queue.items[0]) != SD_FROM_SOURCE ||
        sd_mark(search->marks[SD_ACTORS], to->queue.items[0]) != SD_FROM_TARGET)
        return SD_NO_PATH;
    return SD_OK;
}
