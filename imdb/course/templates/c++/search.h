#pragma once

#include <string>

#include "imdb.h"
#include "path.h"

// Return a shortest path from source to target, who are two different actors in the database.
// If there is none of at most maxLinks links, return a path of no links.
path shortestPath(const imdb &db, const std::string &source, const std::string &target,
                  int maxLinks);
