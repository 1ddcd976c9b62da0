#pragma once

#include <string>

#include "imdb.h"
#include "path.h"

// Return a shortest path from source to target, who are two different actors in the database.
// If there is none of at most maxLinks links, return a path of no links.
inline path shortestPath(const imdb &db, const std::string &source, const std::string &target,
                         int maxLinks) {
    // TODO: Search breadth-first, with a queue of paths and sets of the actors and films seen.
    (void)db;
    (void)target;
    (void)maxLinks;
    return path(source);
}
