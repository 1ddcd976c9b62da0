/* Looking two steps ahead, which is a shortcut for when only the first path is wanted.
 *
 * When two large frontiers are two steps apart, many paths join them, and the first lies early in
 * the source's order. The plain search would mark a whole new level to find it, which is most of
 * a query's work. Instead, this walks the links of the source's frontier in order, and asks of each
 * record whether it links to the target's frontier. If that goes on for long, it first passes the
 * records through a Bloom filter of the target frontier's links. The filter has one hash function,
 * and is small enough to stay in the cache.
 *
 * Nothing is marked, so if the frontiers turn out to be further apart, the search just goes on. */
#include "search.h"

/* These were tuned on the benchmark's three databases. The optimum is flat around each. */
enum {
    /* Frontiers are seldom two steps apart unless they make a pair of records for so many films. */
    FILMS_PER_PAIR = 32,
    /* At this size of frontier, reading records outright costs as much as filling the filter. */
    BREAK_EVEN_FRONTIER = 5000,
    /* The filter has so many bits for each record of the target's frontier. */
    BLOOM_BITS_PER_RECORD = 512,
    /* The lookahead gives up after reading so many bytes for each record of either frontier. */
    MAX_BYTES_PER_RECORD = 4096
};

uint64_t sd_lookahead_hits(const sd_scratch *scratch) {
    return scratch->search ? scratch->search->lookahead_hits : 0;
}

bool sd_worth_looking_ahead(const sd_search *search) {
    const uint64_t source = sd_frontier_size(&search->source);
    const uint64_t target = sd_frontier_size(&search->target);
    const bool large = source * target > search->db->file[SD_FILMS].count / FILMS_PER_PAIR;
    const bool balanced = source <= 16 * target && target <= 256 * source;
    const bool same_kind = sd_frontier_kind(&search->source) == sd_frontier_kind(&search->target);
    return large && balanced && same_kind && search->steps_left >= 2;
}

static inline uint32_t hash(uint32_t offset, unsigned bits) {
    return offset * 0x9E3779B1u >> (32 - bits);
}

static sd_status fill_bloom(sd_search *search, unsigned bits) {
    const sd_side *to = &search->target;
    SD_TRY(sd_reserve(&search->bloom, (size_t)1 << (bits - 5)));
    uint32_t *words = memset(search->bloom.items, 0, (size_t)1 << (bits - 3));
    for (sd_range range = sd_frontier(to); range.start < range.end;) {
        SD_TRY(sd_gather(search, sd_frontier_kind(to), &to->queue, &range, SD_BATCH));
        const uint32_t *links = search->batch.items;
        for (size_t i = 0, count = search->batch.count; i < count; i++) {
            uint32_t bit = hash(links[i], bits);
            words[bit / 32] |= 1u << bit % 32;
        }
    }
    return SD_OK;
}

/* Copy the batch to the candidates. Once there is a Bloom filter, copy only what passes it. */
static sd_status pick_candidates(sd_search *search, unsigned bits) {
    const uint32_t *links = search->batch.items, *words = search->bloom.items;
    search->candidates.count = 0;
    SD_TRY(sd_reserve(&search->candidates, search->batch.count));
    uint32_t *candidates = search->candidates.items;
    size_t kept = 0;
    for (size_t i = 0, count = search->batch.count; i < count; i++) {
        candidates[kept] = links[i];
        kept += !bits || words[hash(links[i], bits) / 32] >> hash(links[i], bits) % 32 & 1;
    }
    search->candidates.count = kept;
    return SD_OK;
}

static sd_status filter_candidates(sd_search *search, int kind) {
    sd_list *candidates = &search->candidates;
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        const uint32_t offset = candidates->items[i];
        bool allowed = sd_mark(search->marks[kind], offset) != SD_CLOSED;
        if (allowed && kind == SD_FILMS) SD_TRY(sd_within_years(search, offset, &allowed));
        if (allowed) candidates->items[kept++] = offset;
    }
    candidates->count = kept;
    return SD_OK;
}

static sd_status walk(sd_search *search, sd_step *step) {
    const sd_side *from = &search->source;
    const int kind = sd_frontier_kind(from);
    const uint64_t width = sd_frontier_size(&search->target);
    /* A larger frontier at the target makes the filter dearer to fill, and is hit sooner without
     * one. Both are reasons to put the filter off for longer. */
    int64_t reads_before_bloom =
        (int64_t)(width < BREAK_EVEN_FRONTIER ? width * width / BREAK_EVEN_FRONTIER : width);
    unsigned bits = 0;
    for (sd_range range = sd_frontier(from); range.start < range.end;) {
        if (!bits && reads_before_bloom < SD_BATCH) {
            bits = 12;
            while (bits < 26 && (uint64_t)1 << bits < BLOOM_BITS_PER_RECORD * width) bits++;
            SD_TRY(fill_bloom(search, bits));
        }
        SD_TRY(sd_gather(search, kind, &from->queue, &range, bits ? SD_BATCH : 2));
        SD_TRY(pick_candidates(search, bits));
        if (search->filter) SD_TRY(filter_candidates(search, !kind));
        sd_range all = {0, search->candidates.count};
        sd_status status =
            sd_first_link(search, !kind, &search->candidates, all, SD_FROM_TARGET, step);
        if (status != SD_NOT_FOUND) return status;
        reads_before_bloom -= (int64_t)all.end;
    }
    return SD_NOT_FOUND;
}

sd_status sd_look_ahead(sd_search *search, sd_step *step) {
    /* With no marks, a record is read once for each link to it. That would be very slow for a film
     * with a huge cast, so the lookahead gets a small budget of its own. */
    int64_t budget = search->budget;
    const size_t records = sd_frontier_size(&search->source) + sd_frontier_size(&search->target);
    search->budget = MAX_BYTES_PER_RECORD * (int64_t)records;
    sd_status status = walk(search, step);
    search->budget = budget;
    return status == SD_OVERLAP ? SD_NOT_FOUND : status;
}
