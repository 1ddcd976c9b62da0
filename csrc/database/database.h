/* A film database in two mapped files: opening it, looking things up, and checking it.
 *
 * This folder is the small extension behind the `imdb` class, and it needs no other folder. Read
 * record.h for the layout of the files, and then lookup.c for getCredits and getCast. cffi takes
 * its declarations from this very file.
 *
 * The C code never prints, exits or keeps global state, and it trusts no byte of a file. An sd_db
 * does not change once it is open, so any number of threads may share it, each with an sd_scratch
 * of its own. A record is named by its kind and by its byte offset in the file of that kind. */
#ifndef SD_DATABASE_H
#define SD_DATABASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    SD_OK,
    SD_NOT_FOUND,
    SD_NO_PATH,
    SD_NO_MEMORY,
    /* The rest mean that a file is damaged. They come with an sd_fault that says where. */
    SD_TOO_SHORT,
    SD_TOO_LARGE,
    SD_BAD_HEADER,
    SD_CUT_TABLE,
    SD_MIXED_BYTE_ORDER,
    SD_SWAPPED,
    SD_MISMATCHED,
    SD_BAD_OFFSET,
    SD_CUT_RECORD,
    SD_OVERLAP,
    SD_ONE_WAY,
    SD_UNSORTED,
    SD_REPEATED_RECORD,
    SD_BAD_PADDING,
    SD_STRAY_BYTES,
    SD_LONG_LIST,
    SD_BAD_LINK,
    SD_REPEATED_LINK,
    SD_BAD_NEIGHBOUR
} sd_status;

const char *sd_status_message(sd_status status);

/* These are the two kinds of record. Each has a file of its own. */
enum { SD_ACTORS, SD_FILMS };

typedef struct {
    sd_status status;
    int kind;
    uint32_t byte;
} sd_fault;

typedef struct {
    const uint8_t *bytes;
    uint32_t size, count;
    bool big_endian;
} sd_file;

typedef struct {
    sd_file file[2];
} sd_db;

/* This says where the parts of a record lie in its file. Its text starts at the record's own
 * offset and has `length` bytes before the NUL. Its list has `count` links, which are offsets in
 * the other file. An actor's `year` is 0. */
typedef struct {
    uint32_t length;
    uint32_t padding_at, count_at, links_at, end;
    uint32_t count;
    uint32_t year;
} sd_record;

typedef struct {
    uint32_t *items;
    size_t count, capacity;
} sd_list;

/* A scratch space holds the results of one call until the next, and keeps its memory for reuse. */
typedef struct {
    sd_fault fault;
    sd_list offsets;
    uint32_t rank;
    /* These hold *labels*: each record's text with its NUL, and its year (0 for an actor). */
    char *text;
    size_t text_size, text_capacity;
    sd_list years;
    sd_list counts;
    /* A search for paths attaches its own memory here, with the function that frees it. */
    struct sd_search *search;
    void (*free_search)(struct sd_search *);
} sd_scratch;

sd_scratch *sd_scratch_new(void);
void sd_scratch_free(sd_scratch *scratch);

/* open.c. Both take constant time. sd_open reads the headers. sd_probe samples a few records, to
 * catch files that are cut short, swapped, or from two different databases. */
sd_status sd_open(sd_db *db, const uint8_t *actors, size_t actors_size, const uint8_t *films,
                  size_t films_size, sd_fault *fault);
sd_status sd_probe(const sd_db *db, sd_fault *fault);

/* lookup.c. These two leave the labels of an actor's films, or of a film's actors. */
sd_status sd_get_credits(const sd_db *db, sd_scratch *scratch, const char *name, size_t length);
sd_status sd_get_cast(const sd_db *db, sd_scratch *scratch, const char *title, size_t length,
                      uint32_t year);

/* Find a record. This leaves its offset, and its rank, which is its number in the sorted table. */
sd_status sd_find(const sd_db *db, sd_scratch *scratch, int kind, const char *text, size_t length,
                  uint32_t year);

/* bulk.c. Write the rank of each actor, or -1. The names lie end to end, with these lengths. */
sd_status sd_ranks(const sd_db *db, sd_scratch *scratch, const char *names, const uint32_t *lengths,
                   size_t count, int32_t *ranks);

/* Leave the offsets of the records with these ranks. */
sd_status sd_entries(const sd_db *db, sd_scratch *scratch, int kind, const uint32_t *ranks,
                     size_t count);

/* Leave the offsets that these records link to, one list after another. */
sd_status sd_links(const sd_db *db, sd_scratch *scratch, int kind, const uint32_t *offsets,
                   size_t count);

/* Leave the labels of these records, and in `counts` the length of each one's list. */
sd_status sd_labels(const sd_db *db, sd_scratch *scratch, int kind, const uint32_t *offsets,
                    size_t count);

/* Say where the parts of one record lie, for `imdb inspect`. */
sd_status sd_read(const sd_db *db, int kind, uint32_t offset, sd_record *record, sd_fault *fault);

/* check.c. Test every rule of the format. Keep the first `capacity` faults, and count them all. */
sd_status sd_check(const sd_db *db, sd_fault *faults, size_t capacity, size_t *found);

#endif
