/* The reference's own path, from a bidirectional search.
 *
 * The reference walks lists in stored order with one queue, so of all shortest paths it returns
 * the first in stored order, read from the source. The source's side here is that very queue.
 * The path therefore leaves it at the first frontier record that links to the target's frontier,
 * and then takes, at each step, the first stored link that is one level nearer the target. */
#include "search.h"

/* Find the first record in the source's frontier that any of these records links to. */
static sd_status first_linked(sd_search *search, const sd_list *records, sd_range range,
                              size_t *index) {
    const sd_side *from = &search->source;
    const int kind = sd_frontier_kind(from);
    search->candidates.count = 0;
    SD_TRY(sd_collect(search, !kind, records, range, SD_FROM_SOURCE, &search->candidates));
    for (*index = sd_frontier(from).start; *index < from->queue.count; ++*index)
        if (sd_mark(search->marks[kind], from->queue.items[*index]) == SD_CLOSED) return SD_OK;
    return sd_fail(search->fault, SD_ONE_WAY, !kind, records->items[range.start]);
}

/* This is sd_first_link for the cases in which sound files are sure to have such a link. */
static sd_status step_to_target(sd_search *search, int kind, const sd_list *records, sd_range range,
                                sd_step *step) {
    sd_status status = sd_first_link(search, kind, records, range, SD_FROM_TARGET, step);
    if (status != SD_NOT_FOUND) return status;
    return sd_fail(search->fault, SD_ONE_WAY, kind, records->items[range.start]);
}

/* Find the first step from the source's frontier into the target's. */
static sd_status first_crossing(sd_search *search, sd_meeting meeting, sd_step *step) {
    const sd_side *from = &search->source, *to = &search->target;
    sd_range range = meeting.side == from ? meeting.batch : sd_frontier(from);
    /* If the target's side made contact after reading a share of its frontier, a scan of the
     * source's should take about that share. The alternative is to read the rest of the target's
     * frontier. Choose whichever reads less. */
    uint64_t read = meeting.batch.end - sd_frontier(to).start;
    uint64_t unread = sd_frontier_size(to) - read;
    if (meeting.side == to && read * sd_frontier_size(from) > unread * sd_frontier_size(to)) {
        SD_TRY(first_linked(search, &to->queue, (sd_range){meeting.batch.start, to->queue.count},
                            &range.start));
        range.end = range.start + 1;
    }
    return step_to_target(search, sd_frontier_kind(from), &from->queue, range, step);
}

/* Search until the path's step into the target's frontier is known. That step starts one level
 * past the source's frontier, or at the source itself, in which case no level is left. */
static sd_status cross(sd_scratch *scratch, sd_step *step) {
    sd_search *search = scratch->search;
    sd_meeting meeting = {0};
    while (!meeting.side) {
        if (sd_worth_looking_ahead(search)) {
            sd_status status = sd_look_ahead(search, step);
            if (status == SD_OK) search->lookahead_hits++;
            if (status != SD_NOT_FOUND) return status;
        }
        SD_TRY(sd_expand(search, &meeting));
    }
    SD_TRY(first_crossing(search, meeting, step));
    sd_pop_level(search, &search->source);
    return SD_OK;
}

static sd_status trace(sd_scratch *scratch) {
    sd_search *search = scratch->search;
    sd_list *path = &scratch->offsets;
    sd_side *from = &search->source, *to = &search->target;
    sd_step step;
    SD_TRY(cross(scratch, &step));

    /* Walk back to the source. A record's parent is the first one that links to it in the level
     * before. */
    size_t depth = from->levels.count;
    SD_TRY(sd_reserve(path, depth + 1));
    path->count = depth + 1;
    for (path->items[depth] = step.from; depth > 0; depth--) {
        size_t index;
        SD_TRY(first_linked(search, path, (sd_range){depth, depth + 1}, &index));
        path->items[depth - 1] = from->queue.items[index];
        sd_pop_level(search, from);
    }

    /* Walk on to the target. With the deeper levels forgotten, any link that has the target's mark
     * is one step nearer to it. */
    for (;;) {
        SD_TRY(sd_push(path, step.to));
        if (sd_depth(to) == 0) return SD_OK;
        int kind = sd_frontier_kind(to);
        sd_pop_level(search, to);
        const sd_range last = {path->count - 1, path->count};
        SD_TRY(step_to_target(search, kind, path, last, &step));
    }
}

static sd_status append_labels(const sd_db *db, sd_scratch *scratch, const uint32_t *offsets,
                               size_t count) {
    sd_record record;
    for (size_t i = 0; i < count; i++)
        SD_TRY(sd_append_label(db, scratch, i % 2 ? SD_FILMS : SD_ACTORS, offsets[i], &record));
    return SD_OK;
}

/* Search for one path, and append its labels to those that the scratch space has. */
static sd_status append_path(const sd_db *db, sd_scratch *scratch, const char *source,
                             size_t source_length, const char *target, size_t target_length,
                             uint32_t max_links, const sd_filter *filter) {
    SD_TRY(sd_attach_search(scratch));
    sd_status status = sd_start_search(db, scratch, source, source_length, target, target_length,
                                       max_links, filter);
    /* The look-ups leave one actor's offset, which is the whole of a path with no links. */
    if (status == SD_OK && !sd_same_actor(scratch->search)) status = trace(scratch);
    sd_clear_marks(scratch->search);
    if (status != SD_OK) return status;
    return append_labels(db, scratch, scratch->offsets.items, scratch->offsets.count);
}

sd_status sd_shortest_path(const sd_db *db, sd_scratch *scratch, const char *source,
                           size_t source_length, const char *target, size_t target_length,
                           uint32_t max_links, const sd_filter *filter) {
    sd_clear_labels(scratch);
    return append_path(db, scratch, source, source_length, target, target_length, max_links,
                       filter);
}

sd_status sd_label_path(const sd_db *db, sd_scratch *scratch, const uint32_t *offsets,
                        size_t count) {
    sd_clear_labels(scratch);
    return append_labels(db, scratch, offsets, count);
}

sd_status sd_shortest_paths(const sd_db *db, sd_scratch *scratch, const char *names,
                            const uint32_t *lengths, size_t pairs, uint32_t max_links,
                            const sd_filter *filter, int32_t *links) {
    sd_clear_labels(scratch);
    for (size_t pair = 0; pair < pairs; pair++, lengths += 2) {
        const char *source = names, *target = source + lengths[0];
        const size_t text_size = scratch->text_size, years = scratch->years.count;
        const sd_status status =
            append_path(db, scratch, source, lengths[0], target, lengths[1], max_links, filter);
        if (status == SD_OK) {
            links[pair] = (int32_t)(scratch->offsets.count / 2);
        } else {
            links[pair] = status == SD_NO_PATH ? SD_PAIR_HAS_NO_PATH : SD_PAIR_FAILED;
            /* Damage may have come to light halfway through the labels, so take those back. */
            scratch->text_size = text_size;
            scratch->years.count = years;
        }
        names = target + lengths[1];
    }
    return SD_OK;
}
