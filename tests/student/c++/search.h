// This fills in the starter's search. Defining a macro plants the fault that it names.
#pragma once

#include <list>
#include <set>

#include "imdb.h"
#include "path.h"

#ifndef NO_SEEN_SETS
#define NO_SEEN_SETS 0
#endif

inline path shortestPath(const imdb &db, const std::string &source, const std::string &target,
                         int maxLinks) {
    std::set<std::string> seenActors{source};
    std::set<film> seenFilms;
    for (std::list<path> queue{path(source)}; !queue.empty(); queue.pop_front()) {
        const path &shorter = queue.front();
        if (shorter.getLength() == maxLinks) break;
        std::vector<film> films;
        db.getCredits(shorter.getLastPlayer(), films);
        for (const film &movie : films) {
            if (!NO_SEEN_SETS && !seenFilms.insert(movie).second) continue;
            std::vector<std::string> cast;
            db.getCast(movie, cast);
            for (const std::string &costar : cast) {
                if (!NO_SEEN_SETS && !seenActors.insert(costar).second) continue;
                queue.push_back(shorter);
                queue.back().addConnection(movie, costar);
                if (costar == target) return queue.back();
            }
        }
    }
    return path(source);
}
