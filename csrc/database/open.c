/* Opening a pair of files in constant time.
 *
 * The format has no magic number and no checksum. The header alone gives the byte order; a few
 * sampled records must then show that the files are whole and belong together. */
#include "record.h"

static sd_status read_header(sd_file *file, int kind, const uint8_t *bytes, size_t size,
                             sd_fault *fault) {
    if (size > INT32_MAX) return sd_fail(fault, SD_TOO_LARGE, kind, 0);
    *file = (sd_file){.bytes = bytes, .size = (uint32_t)size};
    if (size == 4 && sd_read_u32(file, 0) == 0) return SD_OK;
    if (size < 8) return sd_fail(fault, SD_TOO_SHORT, kind, file->size);

    sd_status status = SD_BAD_HEADER;
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        file->big_endian = big_endian;
        file->count = sd_read_u32(file, 0);
        if (file->count == 0 || sd_entry(file, 0) != 4 + 4 * (uint64_t)file->count) continue;
        if (sd_entry(file, 0) < size) return SD_OK;
        status = SD_CUT_TABLE;
    }
    return sd_fail(fault, status, kind, status == SD_CUT_TABLE ? file->size : 0);
}

sd_status sd_open(sd_db *db, const uint8_t *actors, size_t actors_size, const uint8_t *films,
                  size_t films_size, sd_fault *fault) {
    sd_file *a = &db->file[SD_ACTORS], *f = &db->file[SD_FILMS];
    SD_TRY(read_header(a, SD_ACTORS, actors, actors_size, fault));
    SD_TRY(read_header(f, SD_FILMS, films, films_size, fault));
    if (a->count && f->count && a->big_endian != f->big_endian)
        return sd_fail(fault, SD_MIXED_BYTE_ORDER, SD_FILMS, 0);
    return SD_OK;
}

/* The last record is the first to go when a file is cut short. */
static sd_status probe_end(const sd_db *db, int kind, sd_fault *fault) {
    const sd_file *file = &db->file[kind];
    if (file->count == 0) return SD_OK;
    uint32_t last = sd_entry(file, file->count - 1);
    if (last >= file->size) return sd_fail(fault, SD_CUT_TABLE, kind, file->size);
    sd_record record;
    return sd_parse(db, kind, last, &record, fault);
}

/* Check that the record's last link leads to a record that links back. Also count the record in
 * `bad_padding` if its padding is not zero. */
static sd_status probe_record(const sd_db *db, int kind, uint32_t rank, int *bad_padding,
                              sd_fault *fault) {
    const sd_file *file = &db->file[kind];
    uint32_t offset = sd_entry(file, rank);
    sd_record record, other;
    SD_TRY(sd_parse(db, kind, offset, &record, fault));
    *bad_padding += sd_nonzero_padding(file, &record) != 0;
    if (record.count == 0) return SD_OK;
    if (sd_parse(db, !kind, sd_link(file, &record, record.count - 1), &other, fault) == SD_OK)
        for (uint32_t i = 0; i < other.count; i++)
            if (sd_link(&db->file[!kind], &other, i) == offset) return SD_OK;
    return sd_fail(fault, SD_MISMATCHED, kind, sd_link_at(&record, record.count - 1));
}

static sd_status probe_pair(const sd_db *db, int *bad_padding, sd_fault *fault) {
    enum { STEPS = 3 };
    for (int kind = 0; kind < 2; kind++) SD_TRY(probe_end(db, kind, fault));
    for (int kind = 0; kind < 2; kind++) {
        uint32_t count = db->file[kind].count;
        for (uint32_t step = 0; count && step <= STEPS; step++)
            SD_TRY(probe_record(db, kind, (count - 1) * step / STEPS, bad_padding, fault));
    }
    return SD_OK;
}

sd_status sd_probe(const sd_db *db, sd_fault *fault) {
    int bad_padding = 0, bad_padding_if_swapped = 0;
    sd_status status = probe_pair(db, &bad_padding, fault);
    if (status == SD_OK && !bad_padding) return SD_OK;

    /* Swapped files can parse by luck, but then the year bytes show up as padding. */
    sd_db swapped = {{db->file[SD_FILMS], db->file[SD_ACTORS]}};
    sd_fault ignored;
    if (probe_pair(&swapped, &bad_padding_if_swapped, &ignored) == SD_OK && !bad_padding_if_swapped)
        return sd_fail(fault, SD_SWAPPED, SD_ACTORS, 0);
    return status;
}
