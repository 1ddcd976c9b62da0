/* The reference's own path, from a two-sided search.
 *
 * The reference walks lists in stored order with one queue, so of all shortest paths it returns
 * the first in stored order, read from the source. The source's side here is that very queue.
 * The path therefore leaves it at the first frontier record that links to the target's frontier,
 * and then takes, at each step, the first stored link that is one level nearer the target. */
#include "search.h"

/* The earliest place in the source's frontier that is worth trying as the way across. */
static sd_status first_candidate(sd_work *work, sd_meeting meeting, size_t *index) {
    sd_search *search = work->search;
    sd_side *from = &search->source, *to = &search->target;
    *index = meeting.side == from ? meeting.index : sd_frontier(from);
    if (meeting.side == from) return SD_OK;

    /* The target's side made contact after reading a share of its frontier, so a scan of the
     * source's should take about the same share. Do that, or read the rest: whichever is less. */
    double share = (double)(meeting.index - sd_frontier(to) + 1) /
                   (double)(to->queue.count - sd_frontier(to));
    if (share * sd_cost(from) <= (1 - share) * sd_cost(to)) return SD_OK;
    SD_TRY(sd_collect(search, sd_frontier_kind(to), &to->queue, meeting.index, to->queue.count,
                      SD_FROM_SOURCE, &work->nodes));
    const uint8_t *marks = search->marks[sd_frontier_kind(from)];
    while (*index < from->queue.count && sd_mark(marks, from->queue.items[*index]) != SD_CLOSED)
        ++*index;
    return SD_OK;
}

/* The record whose expansion queued the one at `index`, among those of the level before. */
static size_t parent(const sd_side *side, size_t level, size_t index) {
    size_t low = side->levels.items[level - 1], high = side->levels.items[level];
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (side->ends.items[middle] > index) high = middle;
        else low = middle + 1;
    }
    return low;
}

static sd_status trace(sd_work *work, sd_meeting meeting) {
    sd_search *search = work->search;
    sd_side *from = &search->source, *to = &search->target;
    sd_list *path = &work->nodes;
    if (!meeting.side) return SD_OK; /* the lookup has left the one actor in work->nodes */

    size_t index;
    uint32_t next;
    SD_TRY(first_candidate(work, meeting, &index));
    SD_TRY(sd_first_link(search, sd_frontier_kind(from), &from->queue, &index, SD_FROM_TARGET,
                         &next));

    path->count = 0;
    SD_TRY(sd_reserve(path, from->levels.count));
    path->count = from->levels.count;
    for (size_t level = sd_depth(from);; index = parent(from, level--, index)) {
        path->items[level] = from->queue.items[index];
        if (level == 0) break;
    }

    /* With the deeper levels forgotten, any link marked by the target is a step nearer to it. */
    for (;;) {
        SD_TRY(sd_push(path, next));
        if (sd_depth(to) == 0) return SD_OK;
        int kind = sd_frontier_kind(to);
        sd_retreat(search, to);
        index = path->count - 1;
        SD_TRY(sd_first_link(search, kind, path, &index, SD_FROM_TARGET, &next));
    }
}

sd_status sd_path(const sd_db *db, sd_work *work, const char *source, size_t source_length,
                  const char *target, size_t target_length, uint32_t max_links,
                  const sd_filter *filter) {
    sd_meeting meeting;
    sd_status status = sd_meet(db, work, source, source_length, target, target_length, max_links,
                               filter, &meeting);
    if (status == SD_OK) status = trace(work, meeting);
    sd_tidy(work->search);
    SD_TRY(status);
    return sd_label(db, work, SD_ACTORS, true, work->nodes.items, work->nodes.count);
}
