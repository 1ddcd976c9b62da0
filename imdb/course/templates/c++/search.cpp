#include "search.h"

path shortestPath(const imdb &db, const std::string &source, const std::string &target,
                  int maxLinks) {
    // TODO: Search breadth-first, with a queue of paths and sets of the actors and films seen.
    (void)db;
    (void)target;
    (void)maxLinks;
    return path(source);
}
