/* Reading the lists of many records. This is where a search spends its time.
 *
 * Each record is a cache miss, and each of its links another, in the marks. So the lists of a few
 * records are first copied into one flat batch, with the next records already on their way from
 * memory. Loops over the batch are long, and can ask for marks well ahead of needing them. */
#include "search.h"

/* A typical record fits in its first cache lines. A longer one gets more once its size is known. */
enum { LINE = 64, FIRST_LINES = 4, MORE_LINES = 6 };

static inline void prefetch_lines(const sd_file *file, size_t at, size_t lines) {
    for (size_t line = 0; line < lines; line++) sd_prefetch(file, at + LINE * line);
}

/* Put the batch in the machine's byte order, and make sure that it points inside the file. */
static sd_status verify_batch(sd_search *search, int kind) {
    uint32_t *links = search->batch.items, last = search->db->file[!kind].size - 1, signs = 0;
    const size_t count = search->batch.count;
    if (search->db->file[kind].big_endian != SD_HOST_IS_BIG)
        for (size_t i = 0; i < count; i++) links[i] = __builtin_bswap32(links[i]);
    /* A link past the end sets the top bit of one of these two terms. This loop has no branch, so
     * the compiler can vectorize it. */
    for (size_t i = 0; i < count; i++) signs |= links[i] | (last - links[i]);
    for (size_t i = 0; signs >> 31 && i < count; i++)
        if (links[i] > last) return sd_fail(search->fault, SD_BAD_OFFSET, !kind, links[i]);
    memset(links + count, 0, SD_LINKS_AHEAD * sizeof *links);
    return SD_OK;
}

/* Most lists are short, and a copy of a fixed size needs no call. A batch has room to spare. */
static inline void copy_list(uint32_t *to, const sd_file *file, const sd_record *record) {
    enum { SHORT = 4 * SD_LINKS_AHEAD };
    const uint8_t *list = file->bytes + record->links_at;
    const size_t size = record->end - record->links_at;
    if (size <= SHORT && file->size - record->links_at >= SHORT) memcpy(to, list, SHORT);
    else memcpy(to, list, size);
}

sd_status sd_gather(sd_search *search, int kind, const sd_list *records, sd_range *range,
                    size_t max_records) {
    const sd_file *file = &search->db->file[kind];
    const uint32_t *offsets = records->items + range->start;
    const size_t left = range->end - range->start;
    const size_t count = max_records < left ? max_records : left;
    sd_list *batch = &search->batch;
    sd_record parsed[SD_BATCH];
    size_t links = 0;
    for (size_t i = 0; i < SD_BATCH && i < left; i++) prefetch_lines(file, offsets[i], FIRST_LINES);
    for (size_t i = 0; i < count; i++) {
        if (i + SD_BATCH < left) prefetch_lines(file, offsets[i + SD_BATCH], FIRST_LINES);
        SD_TRY(sd_parse(search->db, kind, offsets[i], &parsed[i], search->fault));
        uint32_t size = parsed[i].end - offsets[i];
        if (SD_UNLIKELY((search->budget -= size) < 0))
            return sd_fail(search->fault, SD_OVERLAP, kind, offsets[i]);
        if (size > LINE * FIRST_LINES - LINE / 2)
            prefetch_lines(file, offsets[i] + LINE * FIRST_LINES, MORE_LINES);
        links += parsed[i].count;
    }
    batch->count = 0;
    SD_TRY(sd_reserve(batch, links + SD_LINKS_AHEAD));
    for (size_t i = 0; i < count; i++) {
        copy_list(batch->items + batch->count, file, &parsed[i]);
        batch->count += parsed[i].count;
    }
    range->start += count;
    return verify_batch(search, kind);
}

/* Return the index of the batch's next link with this mark, from `i` on, or the batch's size. */
static inline size_t next_marked(const sd_list *batch, const uint8_t *marks, unsigned mark,
                                 size_t i) {
    for (; i < batch->count; i++) {
        __builtin_prefetch(marks + sd_mark_byte(batch->items[i + SD_LINKS_AHEAD]));
        if (SD_UNLIKELY(sd_mark(marks, batch->items[i]) == mark)) break;
    }
    return i;
}

sd_status sd_collect(sd_search *search, int kind, const sd_list *records, sd_range range,
                     unsigned mark, sd_list *found) {
    const sd_list *batch = &search->batch;
    uint8_t *marks = search->marks[!kind];
    while (range.start < range.end) {
        SD_TRY(sd_gather(search, kind, records, &range, SD_BATCH));
        for (size_t i = 0; (i = next_marked(batch, marks, mark, i)) < batch->count; i++) {
            sd_add_mark(marks, batch->items[i], SD_CLOSED);
            SD_TRY(sd_push(found, batch->items[i]));
        }
    }
    return SD_OK;
}

sd_status sd_first_link(sd_search *search, int kind, const sd_list *records, sd_range range,
                        unsigned mark, sd_step *step) {
    /* Scan whole batches until one has the mark. Then scan that batch again, a record at a time. */
    size_t max_records = range.end - range.start > SD_BATCH / 4 ? SD_BATCH : 1;
    while (range.start < range.end) {
        size_t start = range.start;
        SD_TRY(sd_gather(search, kind, records, &range, max_records));
        size_t i = next_marked(&search->batch, search->marks[!kind], mark, 0);
        if (i == search->batch.count) continue;
        *step = (sd_step){records->items[start], search->batch.items[i]};
        if (max_records == 1) return SD_OK;
        range = (sd_range){start, range.start};
        max_records = 1;
    }
    return SD_NOT_FOUND;
}
