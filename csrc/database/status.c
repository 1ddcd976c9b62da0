/* Each status has a message here. The caller puts the file's name and the byte before it. */
#include "database.h"

const char *sd_status_message(sd_status status) {
    switch (status) {
    case SD_OK: return "no error";
    case SD_NOT_FOUND: return "no such record";
    case SD_NO_PATH: return "no path";
    case SD_NO_MEMORY: return "out of memory";
    case SD_TOO_SHORT: return "the file is empty, or too short to hold a header";
    case SD_TOO_LARGE: return "the file is over 2 GiB, more than its offsets can reach";
    case SD_BAD_HEADER:
        return "not an imdb data file: in neither byte order is the first offset 4 + 4 * count";
    case SD_CUT_TABLE: return "the file is truncated: it ends before its last record starts";
    case SD_MIXED_BYTE_ORDER: return "mismatched files: one is little-endian, the other big-endian";
    case SD_SWAPPED: return "the actor file and the movie file are swapped";
    case SD_MISMATCHED:
        return "mismatched or damaged files: this link is not returned by the other file";
    case SD_BAD_OFFSET: return "an offset points here, where no record can start";
    case SD_CUT_RECORD: return "truncated or damaged: this record runs past the end of the file";
    case SD_OVERLAP: return "this record overlaps another";
    case SD_ONE_WAY: return "a link is not returned by the other file";
    case SD_UNSORTED: return "this record sorts before the one ahead of it in the table";
    case SD_REPEATED_RECORD: return "this record repeats the one ahead of it in the table";
    case SD_BAD_PADDING: return "this padding byte is not zero";
    case SD_STRAY_BYTES: return "the bytes from here belong to no record";
    case SD_LONG_LIST: return "this count is over 32,767, which C++ readers take as negative";
    case SD_BAD_LINK: return "this offset does not point at the start of a record";
    case SD_REPEATED_LINK: return "this offset stands twice in one list";
    case SD_BAD_NEIGHBOUR: return "a neighbour is out of range";
    }
    return "unknown status";
}
