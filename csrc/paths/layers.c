/* The records that lie on any shortest path.
 *
 * Once the frontiers are a step apart, those are the frontier records linked across the gap, and
 * whatever leads to them level by level from either end. Paths can number billions while their
 * records stay few, so they are numbered, by count.c, and not listed. */
#include "search.h"

/* Append the layer of records marked `mark` that `known` links to, at this depth. */
static sd_status add_layer(sd_scratch *scratch, const sd_list *records, sd_range known,
                           unsigned mark, size_t depth, sd_range *added) {
    size_t start = scratch->offsets.count;
    SD_TRY(sd_collect(scratch->search, !(depth & 1), records, known, mark, &scratch->offsets));
    if (scratch->offsets.count == start)
        return sd_fail(&scratch->fault, SD_ONE_WAY, !(depth & 1), records->items[known.start]);
    sd_list *depths = &scratch->search->depths;
    while (depths->count < scratch->offsets.count) SD_TRY(sd_push(depths, (uint32_t)depth));
    *added = (sd_range){start, scratch->offsets.count};
    return SD_OK;
}

/* Return how far the side's frontier is from the source, on paths of this length. */
static size_t frontier_depth(const sd_side *side, size_t length) {
    return side->mark == SD_FROM_SOURCE ? sd_depth(side) : length - sd_depth(side);
}

static sd_status add_layers_back_to_end(sd_scratch *scratch, sd_side *side, sd_range known,
                                        size_t length) {
    while (sd_depth(side) > 0) {
        sd_pop_level(scratch->search, side);
        const size_t depth = frontier_depth(side, length);
        SD_TRY(add_layer(scratch, &scratch->offsets, known, side->mark, depth, &known));
    }
    return SD_OK;
}

static sd_status find_layers(sd_scratch *scratch) {
    sd_search *search = scratch->search;
    search->depths.count = 0;
    if (sd_same_actor(search)) return sd_push(&search->depths, 0);
    sd_meeting meeting = {0};
    while (!meeting.side) SD_TRY(sd_expand(search, &meeting));

    sd_side *near = meeting.side;
    sd_side *far = near == &search->source ? &search->target : &search->source;
    size_t length = sd_depth(near) + 1 + sd_depth(far);
    sd_range unread = {meeting.batch.start, near->queue.count}, near_edge, far_edge;
    scratch->offsets.count = 0;
    SD_TRY(add_layer(scratch, &near->queue, unread, far->mark, frontier_depth(far, length),
                     &far_edge));
    SD_TRY(add_layer(scratch, &scratch->offsets, far_edge, near->mark, frontier_depth(near, length),
                     &near_edge));
    SD_TRY(add_layers_back_to_end(scratch, far, far_edge, length));
    return add_layers_back_to_end(scratch, near, near_edge, length);
}

sd_status sd_all_paths(const sd_db *db, sd_scratch *scratch, const char *source,
                       size_t source_length, const char *target, size_t target_length,
                       uint32_t max_links, const sd_filter *filter) {
    SD_TRY(sd_attach_search(scratch));
    sd_status status = sd_start_search(db, scratch, source, source_length, target, target_length,
                                       max_links, filter);
    if (status == SD_OK) status = find_layers(scratch);
    sd_clear_marks(scratch->search);
    return status == SD_OK ? sd_count_paths(scratch) : status;
}
