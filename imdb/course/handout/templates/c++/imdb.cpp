#include "imdb.h"

bool imdb::getCredits(const std::string &player, std::vector<film> &films) const {
    // TODO: Binary-search actorFile for the player, and follow the record's offsets into movieFile.
    (void)player;
    (void)films;
    return false;
}

bool imdb::getCast(const film &movie, std::vector<std::string> &players) const {
    // TODO: Binary-search movieFile for the film, and follow the record's offsets into actorFile.
    (void)movie;
    (void)players;
    return false;
}
