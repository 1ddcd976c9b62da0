#pragma once

#include <string>
#include <vector>

#include "edition.h"
#include "film.h"
#include "mapped-file.h"

// This is the database: two files, mapped into memory. FORMAT.md describes their bytes.
class imdb {
  public:
    explicit imdb(const std::string &directory)
        : actors(directory + "/" + kActorFileName), movies(directory + "/" + kMovieFileName) {}

    // This says whether both files were mapped. If not, nothing else may be called.
    bool good() const { return actorFile != nullptr && movieFile != nullptr; }

    // Add the actor's films to `films`, in stored order. Return false if there is no such actor.
    bool getCredits(const std::string &player, std::vector<film> &films) const;

    // Add the film's actors to `players`, in stored order. Return false if there is no such film.
    bool getCast(const film &movie, std::vector<std::string> &players) const;

  private:
    const mappedFile actors, movies;

    // These point at the first byte of each file.
    const void *const actorFile = actors.data();
    const void *const movieFile = movies.data();
};
