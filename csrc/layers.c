/* The records that lie on any shortest path.
 *
 * Once the frontiers are a step apart, those are the frontier records linked across the gap, and
 * whatever leads to them level by level from either end. Paths can number billions while their
 * records stay few, so counting and listing are left to the caller. */
#include "search.h"

typedef struct {
    size_t start, end; /* in work->nodes */
} layer;

/* Append the layer of records marked `mark` that `known` links to, at this depth. */
static sd_status add_layer(sd_work *work, const sd_list *records, layer known, unsigned mark,
                           size_t depth, layer *added) {
    size_t start = work->nodes.count;
    SD_TRY(sd_collect(work->search, !(depth & 1), records, known.start, known.end, mark,
                      &work->nodes));
    while (work->depths.count < work->nodes.count) SD_TRY(sd_push(&work->depths, (uint32_t)depth));
    *added = (layer){start, work->nodes.count};
    return SD_OK;
}

/* How far the side's frontier is from the source, on paths of this length. */
static size_t frontier_depth(const sd_side *side, size_t length) {
    return side->mark == SD_FROM_SOURCE ? sd_depth(side) : length - sd_depth(side);
}

static sd_status walk_home(sd_work *work, sd_side *side, layer known, size_t length) {
    while (sd_depth(side) > 0) {
        sd_retreat(work->search, side);
        SD_TRY(add_layer(work, &work->nodes, known, side->mark, frontier_depth(side, length),
                         &known));
    }
    return SD_OK;
}

static sd_status gather(sd_work *work, sd_meeting meeting) {
    sd_search *search = work->search;
    work->depths.count = 0;
    if (!meeting.side) return sd_push(&work->depths, 0);

    sd_side *near = meeting.side;
    sd_side *far = near == &search->source ? &search->target : &search->source;
    size_t length = sd_depth(near) + 1 + sd_depth(far);
    layer unread = {meeting.index, near->queue.count}, near_edge, far_edge;
    work->nodes.count = 0;
    SD_TRY(add_layer(work, &near->queue, unread, far->mark, frontier_depth(far, length),
                     &far_edge));
    SD_TRY(add_layer(work, &work->nodes, far_edge, near->mark, frontier_depth(near, length),
                     &near_edge));
    SD_TRY(walk_home(work, far, far_edge, length));
    return walk_home(work, near, near_edge, length);
}

sd_status sd_layers(const sd_db *db, sd_work *work, const char *source, size_t source_length,
                    const char *target, size_t target_length, uint32_t max_links,
                    const sd_filter *filter) {
    sd_meeting meeting;
    sd_status status = sd_meet(db, work, source, source_length, target, target_length, max_links,
                               filter, &meeting);
    if (status == SD_OK) status = gather(work, meeting);
    sd_tidy(work->search);
    return status;
}
