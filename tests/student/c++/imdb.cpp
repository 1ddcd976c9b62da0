// This fills in the starter's look-ups. Defining a macro plants the fault that it names.
#include "imdb.h"

#include <cstring>
#include <unordered_set>

namespace {

const int *table(const void *file) { return static_cast<const int *>(file) + 1; }

const char *recordAt(const void *file, int offset) { return static_cast<const char *>(file) + offset; }

int yearOf(const char *record) {
    return 1900 + static_cast<signed char>(record[std::strlen(record) + 1]);
}

// Return the record for which `compare` gives 0, or nullptr.
template <class Compare> const char *find(const void *file, bool linear, Compare compare) {
#ifdef LEAK
    static char *volatile lost;
    lost = new char[24];
    lost[0] = 0;
    lost = nullptr;
#endif
#ifdef BAD_READ
    char *volatile freed = new char[24];
    delete[] freed;
    volatile char ignored = freed[3];
    (void)ignored;
#endif
    for (int low = 0, high = table(file)[-1]; low < high;) {
        const int middle = linear ? low : low + (high - low) / 2;
        const char *record = recordAt(file, table(file)[middle]);
        const int order = compare(record);
        if (order == 0) return record;
        if (order < 0) low = middle + 1;
        else high = middle;
    }
    return nullptr;
}

// `size` is the number of bytes before the first padding.
std::vector<int> offsetsIn(const char *record, size_t size) {
    size += size % 2;
    const short count = *reinterpret_cast<const short *>(record + size);
    size += 2;
    const int *first = reinterpret_cast<const int *>(record + size + size % 4);
    return std::vector<int>(first, first + count);
}

}  // namespace

#ifndef LINEAR_ACTORS
#define LINEAR_ACTORS 0
#endif
#ifndef LINEAR_FILMS
#define LINEAR_FILMS 0
#endif

bool imdb::getCredits(const std::string &player, std::vector<film> &films) const {
    const char *name = player.c_str();
#ifdef INDEX
    static std::unordered_set<std::string> index;
    const int *table = static_cast<const int *>(actorFile);
    while (index.size() < static_cast<size_t>(table[0])) index.insert(recordAt(actorFile, table[1 + index.size()]));
#endif
    const char *record = find(actorFile, LINEAR_ACTORS, [name](const char *at) { return std::strcmp(at, name); });
    if (record == nullptr) return false;
    for (int offset : offsetsIn(record, player.size() + 1)) {
        const char *movie = recordAt(movieFile, offset);
        films.push_back({movie, yearOf(movie)});
    }
    return true;
}

bool imdb::getCast(const film &movie, std::vector<std::string> &players) const {
    const char *title = movie.title.c_str();
    const char *record = find(movieFile, LINEAR_FILMS, [&](const char *at) {
        const int order = std::strcmp(at, title);
        return order != 0 ? order : yearOf(at) - movie.year;
    });
    if (record == nullptr) return false;
    for (int offset : offsetsIn(record, movie.title.size() + 2)) {
        players.push_back(recordAt(actorFile, offset));
    }
    return true;
}
