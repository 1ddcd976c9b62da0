#pragma once

#include <string>

// A film is known by its title and its year together, since remakes share a title.
struct film {
    std::string title;
    int year;

    bool operator==(const film &other) const { return title == other.title && year == other.year; }

    // This is the order of the movie file, and it lets a std::set hold films.
    bool operator<(const film &other) const {
        return title < other.title || (title == other.title && year < other.year);
    }
};
