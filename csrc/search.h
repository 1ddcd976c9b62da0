/* The two-sided search that path.c and layers.c both start with. See search.c for the method. */
#ifndef SD_SEARCH_H
#define SD_SEARCH_H

#include "work.h"

typedef struct sd_search sd_search;

/* A record's mark. No record is seen from both sides, so that value is free to mean "keep out". */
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

static inline size_t sd_depth(const sd_side *side) { return side->levels.count - 1; }
static inline int sd_frontier_kind(const sd_side *side) { return sd_depth(side) & 1; }
static inline size_t sd_frontier(const sd_side *side) { return side->levels.items[sd_depth(side)]; }

/* Where the two sides touched: `side` was growing, and the record at `index` in its queue links
 * to the other's frontier. `side` is NULL when source and target are one actor. */
typedef struct {
    sd_side *side;
    size_t index;
} sd_meeting;

/* Search until the two frontiers are one step apart. Whatever it returns, call sd_tidy after. */
sd_status sd_meet(const sd_db *db, sd_work *work, const char *source, size_t source_length,
                  const char *target, size_t target_length, uint32_t max_links,
                  const sd_filter *filter, sd_meeting *meeting);

/* Close every record marked `mark` that the given records link to, and add it to `found`. */
sd_status sd_collect(sd_search *search, int kind, const sd_list *records, size_t start, size_t end,
                     unsigned mark, sd_list *found);

/* Find the first of the given records with a link marked `mark`: its index, and that link. */
sd_status sd_first_link(sd_search *search, int kind, const sd_list *records, size_t *index,
                        unsigned mark, uint32_t *link);

/* An estimate of the work in reading the lists of the side's frontier. */
double sd_cost(const sd_side *side);

/* Forget the side's frontier, so that the level before it becomes the frontier. */
void sd_retreat(sd_search *search, sd_side *side);

/* Clear every mark, touching only the bytes that the search touched. */
void sd_tidy(sd_search *search);

#endif
