/* What the files of this folder share. search.c explains the method. */
#ifndef SD_SEARCH_H
#define SD_SEARCH_H

#include "../database/scratch.h"
#include "paths.h"

/* A side is one half of a bidirectional search. Its level 0 is its actor, and its levels alternate
 * between actors and films. The last level is its frontier. */
typedef struct {
    sd_list queue;  /* This has every record seen, level after level, in the order found. */
    sd_list levels; /* This has the index in the queue at which each level starts. */
    unsigned mark;
} sd_side;

/* A search keeps its memory between queries. */
typedef struct sd_search {
    uint8_t *marks[2]; /* Each record has two bits here. They are all zero between queries. */
    size_t marks_size[2];
    sd_side source, target;
    sd_list batch;
    sd_list bloom, candidates;
    sd_list depths, step_starts, steps, path_counts;
    const sd_db *db;
    const sd_filter *filter;
    sd_fault *fault;
    uint64_t steps_left;
    int64_t budget; /* Reading more bytes than this would prove that records overlap. */
    uint64_t lookahead_hits;
} sd_search;

/* These are a record's marks. No record is seen from both sides, so the value with both bits set
 * is free to mean that the search must not enter the record. */
enum { SD_UNSEEN, SD_FROM_SOURCE, SD_FROM_TARGET, SD_CLOSED };

/* A record with a link is at least 8 bytes long, so offset / 8 tells such records apart. */
static inline uint32_t sd_mark_byte(uint32_t offset) { return offset >> 5; }
static inline unsigned sd_mark_shift(uint32_t offset) { return offset >> 2 & 6; }

static inline unsigned sd_mark(const uint8_t *marks, uint32_t offset) {
    return marks[sd_mark_byte(offset)] >> sd_mark_shift(offset) & 3;
}

static inline void sd_add_mark(uint8_t *marks, uint32_t offset, unsigned mark) {
    marks[sd_mark_byte(offset)] |= mark << sd_mark_shift(offset);
}

/* A range of a list runs from `start` up to, but not including, `end`. */
typedef struct {
    size_t start, end;
} sd_range;

/* A step goes from a record to one of the records that it links to. */
typedef struct {
    uint32_t from, to;
} sd_step;

static inline size_t sd_depth(const sd_side *side) { return side->levels.count - 1; }
static inline int sd_frontier_kind(const sd_side *side) { return sd_depth(side) & 1; }

static inline sd_range sd_frontier(const sd_side *side) {
    return (sd_range){side->levels.items[sd_depth(side)], side->queue.count};
}

static inline size_t sd_frontier_size(const sd_side *side) {
    return side->queue.count - sd_frontier(side).start;
}

/* search.c */

/* Give the scratch space a search, unless it has one already. */
sd_status sd_attach_search(sd_scratch *scratch);

/* Look up the two actors, and start a side from each. The caller must end with sd_clear_marks,
 * whether this succeeds or not. */
sd_status sd_start_search(const sd_db *db, sd_scratch *scratch, const char *source,
                          size_t source_length, const char *target, size_t target_length,
                          uint32_t max_links, const sd_filter *filter);

static inline bool sd_same_actor(const sd_search *search) {
    return search->source.queue.items[0] == search->target.queue.items[0];
}

static inline bool sd_filters_years(const sd_search *search) {
    return search->filter &&
           (search->filter->first_year || search->filter->last_year != UINT32_MAX);
}

static inline sd_status sd_within_years(sd_search *search, uint32_t film, bool *within) {
    sd_record record;
    *within = true;
    if (!sd_filters_years(search)) return SD_OK;
    SD_TRY(sd_parse(search->db, SD_FILMS, film, &record, search->fault));
    *within = record.year >= search->filter->first_year && record.year <= search->filter->last_year;
    return SD_OK;
}

/* A meeting says where the two sides touched. `side` was being expanded, and `batch` is the first
 * range of its frontier that has a link to the other frontier. */
typedef struct {
    sd_side *side;
    sd_range batch;
} sd_meeting;

/* Add a level to the side with the smaller frontier, unless that shows the frontiers to be one step
 * apart. */
sd_status sd_expand(sd_search *search, sd_meeting *meeting);

/* Forget the side's frontier, so that the level before it becomes the frontier. */
void sd_pop_level(sd_search *search, sd_side *side);

/* Clear every mark, touching only the bytes that the search touched. */
void sd_clear_marks(sd_search *search);

/* scan.c */

enum { SD_BATCH = 16, SD_LINKS_AHEAD = 24 };

/* Take up to `max_records` records (SD_BATCH or fewer) off the front of a range, and put their
 * links in search->batch. SD_LINKS_AHEAD zeros follow them, for loops that look ahead. */
sd_status sd_gather(sd_search *search, int kind, const sd_list *records, sd_range *range,
                    size_t max_records);

/* Close every record marked `mark` that the given records link to, and add it to `found`. */
sd_status sd_collect(sd_search *search, int kind, const sd_list *records, sd_range range,
                     unsigned mark, sd_list *found);

/* Find the first link marked `mark` in the lists of the given records, or return SD_NOT_FOUND. */
sd_status sd_first_link(sd_search *search, int kind, const sd_list *records, sd_range range,
                        unsigned mark, sd_step *step);

/* count.c */

/* Turn the offsets and depths that layers.c found, in any order, into the result that paths.h
 * describes. */
sd_status sd_count_paths(sd_scratch *scratch);

/* lookahead.c */

bool sd_worth_looking_ahead(const sd_search *search);

/* Find the first step into the target's frontier from one level past the source's frontier, or
 * return SD_NOT_FOUND. */
sd_status sd_look_ahead(sd_search *search, sd_step *step);

#endif
