/* Reading many records in one call, for the indexes and the questions that visit all of them. */
#include "scratch.h"

/* Distinct records hold no more text than the files do. This much more allows for repeats. */
enum { REPEATED_TEXT_BYTES = 1 << 24 };

sd_status sd_ranks(const sd_db *db, sd_scratch *scratch, const char *names, const uint32_t *lengths,
                   size_t count, int32_t *ranks) {
    for (size_t i = 0; i < count; names += lengths[i++]) {
        const sd_status status = sd_find(db, scratch, SD_ACTORS, names, lengths[i], 0);
        ranks[i] = status == SD_OK ? (int32_t)scratch->rank : -1;
    }
    return SD_OK;
}

sd_status sd_entries(const sd_db *db, sd_scratch *scratch, int kind, const uint32_t *ranks,
                     size_t count) {
    scratch->offsets.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (ranks[i] >= db->file[kind].count) return SD_NOT_FOUND;
        SD_TRY(sd_push(&scratch->offsets, sd_entry(&db->file[kind], ranks[i])));
    }
    return SD_OK;
}

sd_status sd_links(const sd_db *db, sd_scratch *scratch, int kind, const uint32_t *offsets,
                   size_t count) {
    const sd_file *file = &db->file[kind];
    sd_list *links = &scratch->offsets;
    links->count = 0;
    for (size_t i = 0; i < count; i++) {
        sd_record record;
        SD_TRY(sd_parse(db, kind, offsets[i], &record, &scratch->fault));
        if (links->count > file->size / 4)
            return sd_fail(&scratch->fault, SD_OVERLAP, kind, offsets[i]);
        SD_TRY(sd_reserve(links, record.count));
        for (uint32_t j = 0; j < record.count; j++)
            links->items[links->count++] = sd_link(file, &record, j);
    }
    return SD_OK;
}

sd_status sd_labels(const sd_db *db, sd_scratch *scratch, int kind, const uint32_t *offsets,
                    size_t count) {
    const size_t max_text =
        (size_t)db->file[SD_ACTORS].size + db->file[SD_FILMS].size + REPEATED_TEXT_BYTES;
    sd_clear_labels(scratch);
    scratch->counts.count = 0;
    for (size_t i = 0; i < count; i++) {
        sd_record record;
        if (scratch->text_size > max_text)
            return sd_fail(&scratch->fault, SD_OVERLAP, kind, offsets[i]);
        SD_TRY(sd_append_label(db, scratch, kind, offsets[i], &record));
        SD_TRY(sd_push(&scratch->counts, record.count));
    }
    return SD_OK;
}

sd_status sd_read(const sd_db *db, int kind, uint32_t offset, sd_record *record, sd_fault *fault) {
    return sd_parse(db, kind, offset, record, fault);
}
