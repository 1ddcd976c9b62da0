/* getCredits and getCast: binary-search a file's table for a record, and read out its list. */
#include "scratch.h"

sd_status sd_find(const sd_db *db, sd_scratch *scratch, int kind, const char *text, size_t length,
                  uint32_t year) {
    const sd_file *file = &db->file[kind];
    /* Most steps are settled by comparing the first eight bytes as one number. The mask hides
     * whatever follows the NUL of a shorter text, by keeping only its top length + 1 bytes. */
    uint8_t prefix[8] = {0};
    memcpy(prefix, text, length < 8 ? length : 8);
    const uint64_t wanted = sd_prefix_key(prefix);
    const uint64_t mask = UINT64_MAX << (length < 7 ? 56 - 8 * length : 0);

    scratch->offsets.count = 0;
    for (uint32_t low = 0, high = file->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2, offset = sd_entry(file, middle);
        /* Each step waits for memory, so ask now for both records that could come next. */
        sd_prefetch(file, sd_entry(file, low + (middle - low) / 2));
        sd_prefetch(file, sd_entry(file, middle + 1 < high ? (middle + 1 + high) / 2 : middle));

        const uint64_t found = sd_record_prefix_key(file, offset, mask, wanted);
        bool before = wanted < found;
        if (SD_UNLIKELY(wanted == found)) {
            sd_record record;
            SD_TRY(sd_parse(db, kind, offset, &record, &scratch->fault));
            const int order = sd_compare(text, length, year, file, offset, &record);
            if (order == 0) {
                scratch->rank = middle;
                return sd_push(&scratch->offsets, offset);
            }
            before = order < 0;
        }
        high = before ? middle : high;
        low = before ? low : middle + 1;
    }
    return SD_NOT_FOUND;
}

/* Write out the label of each record in the list of the one just found. A label is an actor's name,
 * or a film's title and year. Those records are in the other file, whose kind is `!kind`. */
static sd_status label_links(const sd_db *db, sd_scratch *scratch, int kind) {
    const sd_file *file = &db->file[kind];
    sd_record record, linked;
    SD_TRY(sd_parse(db, kind, scratch->offsets.items[0], &record, &scratch->fault));
    for (uint32_t i = 0; i < record.count; i++)
        sd_prefetch(&db->file[!kind], sd_link(file, &record, i));
    sd_clear_labels(scratch);
    for (uint32_t i = 0; i < record.count; i++)
        SD_TRY(sd_append_label(db, scratch, !kind, sd_link(file, &record, i), &linked));
    return SD_OK;
}

sd_status sd_get_credits(const sd_db *db, sd_scratch *scratch, const char *name, size_t length) {
    SD_TRY(sd_find(db, scratch, SD_ACTORS, name, length, 0));
    return label_links(db, scratch, SD_ACTORS);
}

sd_status sd_get_cast(const sd_db *db, sd_scratch *scratch, const char *title, size_t length,
                      uint32_t year) {
    SD_TRY(sd_find(db, scratch, SD_FILMS, title, length, year));
    return label_links(db, scratch, SD_FILMS);
}
