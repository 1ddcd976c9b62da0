/* A two-sided breadth-first search, straight on the mapped bytes.
 *
 * Actors and films are both nodes, so a level is half a link. Each round adds one level to the
 * side whose frontier is cheaper to read, until a list links to the other side. That unfinished
 * level is dropped, which leaves the invariant that path.c and layers.c build on: every level of
 * both sides is complete and in first-found order, and the frontiers are one step apart.
 *
 * Marks are keyed by offset, so there is no index to build, and they are cleared by walking the
 * queues, so a query's cost follows what it touches. */
#include "search.h"

#include <stdlib.h>

enum { LOOK_AHEAD = 8 };

/* Parse a record of a queue, while asking memory for one further on. */
static inline sd_status visit(sd_search *search, int kind, const sd_list *records, size_t i,
                              size_t end, sd_record *record) {
    if (i + LOOK_AHEAD < end) {
        const uint8_t *next = search->db->file[kind].bytes + records->items[i + LOOK_AHEAD];
        __builtin_prefetch(next);
        __builtin_prefetch(next + 64);
    }
    uint32_t offset = records->items[i];
    SD_TRY(sd_parse(search->db, kind, offset, record, search->fault));
    search->budget -= record->end - offset;
    if (SD_UNLIKELY(search->budget < 0)) return sd_fail(search->fault, SD_OVERLAP, kind, offset);
    return SD_OK;
}

static sd_status bad_link(sd_search *search, int kind, const sd_record *record, uint32_t i) {
    return sd_fail(search->fault, SD_BAD_LINK, kind, sd_link_at(record, i));
}

/* Drop the films outside the filter's years from the end of the queue, from `start` on. */
static sd_status sift_years(sd_search *search, sd_side *side, size_t start) {
    sd_list *queue = &side->queue;
    size_t kept = start;
    for (size_t i = start; i < queue->count; i++) {
        uint32_t film = queue->items[i];
        sd_record record;
        SD_TRY(sd_parse(search->db, SD_FILMS, film, &record, search->fault));
        if (record.year >= search->filter->first_year && record.year <= search->filter->last_year)
            queue->items[kept++] = film;
        else search->marks[SD_FILMS][sd_mark_byte(film)] &= ~(3u << sd_mark_shift(film));
    }
    queue->count = kept;
    return SD_OK;
}

/* Add a level to the side. Stops early, and says where, if it touches the other side. */
static sd_status advance(sd_search *search, sd_side *side, sd_meeting *meeting) {
    const int kind = sd_frontier_kind(side);
    const sd_file file = search->db->file[kind];
    const uint32_t limit = search->db->file[!kind].size;
    const unsigned own = side->mark, other = own ^ SD_CLOSED;
    const size_t start = sd_frontier(side), end = side->queue.count;
    uint8_t *marks = search->marks[!kind];
    SD_TRY(sd_push(&side->levels, (uint32_t)end));

    for (size_t i = start; i < end; i++) {
        sd_record record;
        SD_TRY(visit(search, kind, &side->queue, i, end, &record));
        SD_TRY(sd_reserve(&side->queue, record.count));
        uint32_t *queue = side->queue.items, j;
        size_t before = side->queue.count, count = before;
        for (j = 0; j < record.count; j++) {
            uint32_t link = sd_link(&file, &record, j);
            if (SD_UNLIKELY(link >= limit)) break;
            unsigned mark = sd_mark(marks, link);
            if (SD_UNLIKELY(mark == other)) break;
            /* Whether a record is new is a coin toss, so no branch depends on it. */
            sd_add_mark(marks, link, own);
            queue[count] = link;
            count += mark == SD_UNSEEN;
        }
        side->queue.count = count;
        if (j < record.count) {
            if (sd_link(&file, &record, j) >= limit) return bad_link(search, kind, &record, j);
            *meeting = (sd_meeting){side, i};
            sd_retreat(search, side);
            return SD_OK;
        }
        if (search->filter && kind == SD_ACTORS) SD_TRY(sift_years(search, side, before));
        SD_TRY(sd_push(&side->ends, (uint32_t)side->queue.count));
    }
    return side->queue.count > end ? SD_OK : SD_NO_PATH;
}

sd_status sd_collect(sd_search *search, int kind, const sd_list *records, size_t start, size_t end,
                     unsigned mark, sd_list *found) {
    const sd_file file = search->db->file[kind];
    const uint32_t limit = search->db->file[!kind].size;
    uint8_t *marks = search->marks[!kind];
    for (size_t i = start; i < end; i++) {
        sd_record record;
        SD_TRY(visit(search, kind, records, i, end, &record));
        for (uint32_t j = 0; j < record.count; j++) {
            uint32_t link = sd_link(&file, &record, j);
            if (SD_UNLIKELY(link >= limit)) return bad_link(search, kind, &record, j);
            if (SD_UNLIKELY(sd_mark(marks, link) == mark)) {
                sd_add_mark(marks, link, SD_CLOSED);
                SD_TRY(sd_push(found, link));
            }
        }
    }
    return SD_OK;
}

sd_status sd_first_link(sd_search *search, int kind, const sd_list *records, size_t *index,
                        unsigned mark, uint32_t *found) {
    const sd_file file = search->db->file[kind];
    const uint32_t limit = search->db->file[!kind].size;
    const uint8_t *marks = search->marks[!kind];
    for (size_t i = *index; i < records->count; i++) {
        sd_record record;
        SD_TRY(visit(search, kind, records, i, records->count, &record));
        for (uint32_t j = 0; j < record.count; j++) {
            uint32_t link = sd_link(&file, &record, j);
            if (SD_UNLIKELY(link >= limit)) return bad_link(search, kind, &record, j);
            if (SD_UNLIKELY(sd_mark(marks, link) == mark)) {
                *index = i;
                *found = link;
                return SD_OK;
            }
        }
    }
    return sd_fail(search->fault, SD_ONE_WAY, kind, records->items[records->count - 1]);
}

double sd_cost(const sd_side *side) { return (double)(side->queue.count - sd_frontier(side)); }

void sd_retreat(sd_search *search, sd_side *side) {
    uint8_t *marks = search->marks[sd_frontier_kind(side)];
    const uint32_t *queue = side->queue.items;
    const size_t start = sd_frontier(side), end = side->queue.count;
    for (size_t i = start; i < end; i++)
        marks[sd_mark_byte(queue[i])] &= ~(3u << sd_mark_shift(queue[i]));
    side->queue.count = start;
    side->levels.count--;
}

void sd_tidy(sd_search *search) {
    while (search->source.levels.count) sd_retreat(search, &search->source);
    while (search->target.levels.count) sd_retreat(search, &search->target);
    for (int kind = 0; search->filter && kind < 2; kind++)
        for (size_t i = 0; i < search->filter->avoid_count[kind]; i++) {
            size_t byte = sd_mark_byte(search->filter->avoid[kind][i]);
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

/* A record without links is on no path, and may share its mark with a neighbour: leave it be. */
static sd_status mark_if_linked(sd_search *search, int kind, uint32_t offset, unsigned mark) {
    sd_record record;
    SD_TRY(sd_parse(search->db, kind, offset, &record, search->fault));
    if (record.count) sd_add_mark(search->marks[kind], offset, mark);
    return SD_OK;
}

static sd_status start_side(sd_work *work, sd_side *side, unsigned mark, const char *name,
                            size_t length) {
    side->mark = mark;
    side->queue.count = side->ends.count = 0;
    SD_TRY(sd_find(work->search->db, work, SD_ACTORS, name, length, 0));
    SD_TRY(sd_push(&side->levels, 0));
    SD_TRY(sd_push(&side->queue, work->nodes.items[0]));
    return mark_if_linked(work->search, SD_ACTORS, side->queue.items[0], mark);
}

sd_status sd_meet(const sd_db *db, sd_work *work, const char *source, size_t source_length,
                  const char *target, size_t target_length, uint32_t max_links,
                  const sd_filter *filter, sd_meeting *meeting) {
    sd_search *search = work->search;
    search->db = db;
    search->filter = filter;
    search->fault = &work->fault;
    /* A search and the walk that follows it read no record more than a few times. */
    search->budget = 8 * ((int64_t)db->file[SD_ACTORS].size + db->file[SD_FILMS].size);
    *meeting = (sd_meeting){0};

    for (int kind = 0; kind < 2; kind++) SD_TRY(allocate_marks(search, kind));
    sd_side *from = &search->source, *to = &search->target;
    SD_TRY(start_side(work, from, SD_FROM_SOURCE, source, source_length));
    SD_TRY(start_side(work, to, SD_FROM_TARGET, target, target_length));
    if (from->queue.items[0] == to->queue.items[0]) return SD_OK;
    for (int kind = 0; filter && kind < 2; kind++)
        for (size_t i = 0; i < filter->avoid_count[kind]; i++)
            SD_TRY(mark_if_linked(search, kind, filter->avoid[kind][i], SD_CLOSED));
    if (sd_mark(search->marks[SD_ACTORS], from->queue.items[0]) != SD_FROM_SOURCE ||
        sd_mark(search->marks[SD_ACTORS], to->queue.items[0]) != SD_FROM_TARGET)
        return SD_NO_PATH;

    for (uint64_t steps = 0; steps < 2 * (uint64_t)max_links; steps++) {
        SD_TRY(advance(search, sd_cost(from) <= sd_cost(to) ? from : to, meeting));
        if (meeting->side) return SD_OK;
    }
    return SD_NO_PATH;
}
