/* The layout of the two files. No other C file knows it, and every read is bounds-checked here.
 *
 *   file    int32 count | int32 offset[count] | records
 *   actor   name \0            | pad to even | int16 n | pad to 4 | int32 film offset[n]
 *   film    title \0 year-byte | pad to even | int16 n | pad to 4 | int32 actor offset[n]
 *
 * Files are under 2 GiB (sd_open checks that), so sums of offsets and lengths fit 32 bits. */
#ifndef SD_RECORD_H
#define SD_RECORD_H

#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "database.h"

#define SD_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define SD_HOST_IS_BIG (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

/* Return from the calling function unless `call` succeeds. */
#define SD_TRY(call)                                                                               \
    do {                                                                                           \
        sd_status status_ = (call);                                                                \
        if (SD_UNLIKELY(status_ != SD_OK)) return status_;                                         \
    } while (0)

static inline sd_status sd_fail(sd_fault *fault, sd_status status, int kind, uint32_t byte) {
    *fault = (sd_fault){status, kind, byte};
    return status;
}

/* The caller has made sure that the four bytes at `at` are inside the file. */
static inline uint32_t sd_read_u32(const sd_file *file, uint32_t at) {
    uint32_t word;
    memcpy(&word, file->bytes + at, sizeof word);
    return file->big_endian == SD_HOST_IS_BIG ? word : __builtin_bswap32(word);
}

static inline uint32_t sd_entry_at(uint32_t rank) { return 4 + 4 * rank; }

static inline uint32_t sd_entry(const sd_file *file, uint32_t rank) {
    return sd_read_u32(file, sd_entry_at(rank));
}

static inline uint32_t sd_link_at(const sd_record *record, uint32_t i) {
    return record->links_at + 4 * i;
}

static inline uint32_t sd_link(const sd_file *file, const sd_record *record, uint32_t i) {
    return sd_read_u32(file, sd_link_at(record, i));
}

/* A prefetch never faults, so this is safe even for an offset outside the file. */
static inline void sd_prefetch(const sd_file *file, size_t at) {
    __builtin_prefetch((const void *)((uintptr_t)file->bytes + at), 0, 2);
}

/* A record starts after the table, inside the file, at a multiple of four. */
static inline bool sd_is_valid_offset(const sd_file *file, uint32_t offset) {
    return offset < file->size && offset >= sd_entry_at(file->count) && offset % 4 == 0;
}

/* The byte holds the year minus 1900. Values from 200 up stand for 1844 to 1899. */
static inline uint32_t sd_year(uint8_t byte) { return byte < 200 ? 1900 + byte : 1644 + byte; }

/* Most texts are short, and for those a call of memchr costs more than the search. */
static inline const uint8_t *sd_find_nul(const uint8_t *text, size_t size) {
#ifdef __SSE2__
    if (size >= 2 * sizeof(__m128i)) {
        const __m128i *halves = (const __m128i *)text, zero = _mm_setzero_si128();
        uint32_t low = _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128(halves), zero));
        uint32_t high = _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128(halves + 1), zero));
        if (low | high) return text + __builtin_ctz(low | high << 16);
    }
#endif
    return memchr(text, 0, size);
}

/* Find the parts of the record at this offset, and check that all of them are inside the file. */
static inline sd_status sd_parse(const sd_db *db, int kind, uint32_t offset, sd_record *record,
                                 sd_fault *fault) {
    const sd_file *file = &db->file[kind];
    if (SD_UNLIKELY(!sd_is_valid_offset(file, offset)))
        return sd_fail(fault, SD_BAD_OFFSET, kind, offset);

    const uint8_t *text = file->bytes + offset, *nul = sd_find_nul(text, file->size - offset);
    if (SD_UNLIKELY(!nul)) return sd_fail(fault, SD_CUT_RECORD, kind, offset);
    record->length = (uint32_t)(nul - text);
    record->padding_at = offset + record->length + (kind == SD_FILMS ? 2 : 1);
    record->count_at = (record->padding_at + 1) & ~1u;
    record->links_at = (record->count_at + 2 + 3) & ~3u;
    if (SD_UNLIKELY(record->links_at > file->size))
        return sd_fail(fault, SD_CUT_RECORD, kind, offset);

    const uint8_t *n = file->bytes + record->count_at;
    record->count = file->big_endian ? n[0] << 8 | n[1] : n[1] << 8 | n[0];
    record->end = sd_link_at(record, record->count);
    record->year = kind == SD_FILMS ? sd_year(nul[1]) : 0;
    if (SD_UNLIKELY(record->end > file->size)) return sd_fail(fault, SD_CUT_RECORD, kind, offset);
    return SD_OK;
}

/* Return the position of the record's first padding byte that is not zero, or 0 for none. */
static inline uint32_t sd_nonzero_padding(const sd_file *file, const sd_record *record) {
    for (uint32_t at = record->padding_at; at < record->links_at; at++)
        if (file->bytes[at] && (at < record->count_at || at >= record->count_at + 2)) return at;
    return 0;
}

/* Read eight bytes as a big-endian number. Such numbers sort as their bytes do. */
static inline uint64_t sd_prefix_key(const void *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return SD_HOST_IS_BIG ? word : __builtin_bswap64(word);
}

/* Return the masked key of a record's first bytes, or `otherwise` if there are not eight. */
static inline uint64_t sd_record_prefix_key(const sd_file *file, uint32_t offset, uint64_t mask,
                                            uint64_t otherwise) {
    bool readable = sd_is_valid_offset(file, offset) && file->size - offset >= 8;
    return readable ? sd_prefix_key(file->bytes + offset) & mask : otherwise;
}

/* Records are sorted by their text, as unsigned bytes, and then by year. */
static inline int sd_compare(const void *text, size_t length, uint32_t year, const sd_file *file,
                             uint32_t offset, const sd_record *record) {
    int order =
        memcmp(text, file->bytes + offset, length < record->length ? length : record->length);
    if (order) return order;
    if (length != record->length) return length < record->length ? -1 : 1;
    return (year > record->year) - (year < record->year);
}

#endif
