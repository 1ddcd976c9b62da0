#pragma once

#include <string>
#include <vector>

#include "film.h"

// A path is a chain of actors, in which each shares a film with the next.
class path {
  public:
    // This makes a path of no links, which starts and ends at one actor.
    explicit path(const std::string &player) : players{player} {}

    // This is the number of links, which is the number of films.
    int getLength() const { return static_cast<int>(films.size()); }

    // Link i joins getPlayer(i) to getPlayer(i + 1), by getFilm(i).
    const std::string &getPlayer(int i) const { return players.at(i); }
    const film &getFilm(int i) const { return films.at(i); }
    const std::string &getLastPlayer() const { return players.back(); }

    // Add a link: the last actor was in this film with this player.
    void addConnection(const film &movie, const std::string &player) {
        films.push_back(movie);
        players.push_back(player);
    }

    // Take the last link away, if there is one.
    void undoConnection() {
        if (films.empty()) return;
        films.pop_back();
        players.pop_back();
    }

    // Make the path run the other way.
    void reverse() {
        for (int i = 0, j = getLength(); i < j; i++, j--) std::swap(players[i], players[j]);
        for (int i = 0, j = getLength() - 1; i < j; i++, j--) std::swap(films[i], films[j]);
    }

  private:
    std::vector<std::string> players;
    std::vector<film> films;
};
