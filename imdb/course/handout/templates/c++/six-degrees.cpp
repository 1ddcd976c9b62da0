// The game: name two actors, and get the shortest chain of films between them.
#include "console.h"
#include "search.h"

static size_t countCredits(const imdb &db, const std::string &player) {
    std::vector<film> films;
    return db.getCredits(player, films) ? films.size() : 0;
}

static path findPath(const imdb &db, const std::string &source, const std::string &target) {
    const size_t sourceCredits = countCredits(db, source), targetCredits = countCredits(db, target);
    if (sourceCredits == 0 || targetCredits == 0) return path(source);
    if (kFromFewerCredits && sourceCredits > targetCredits) {
        path found = shortestPath(db, target, source, kMaxLinks);
        found.reverse();
        return found;
    }
    return shortestPath(db, source, target, kMaxLinks);
}

static void answer(const imdb &db, const std::string &source, const std::string &target) {
    if (source == target) return say(kSame);
    const path found = findPath(db, source, target);
    std::string links;
    for (int i = 0; i < found.getLength(); i++) {
        const film &movie = found.getFilm(i);
        const std::string year = std::to_string(movie.year);
        links += filled(kLink, {found.getPlayer(i), movie.title, year, found.getPlayer(i + 1)});
    }
    say(filled(kAnswer, {links.empty() ? kNoPath : links}));
}

// Ask until the name is in the database. An empty name means that the player quits.
static std::string askForActor(const imdb &db, const char *prompt) {
    while (true) {
        const std::string name = ask(prompt);
        if (name.empty() || countCredits(db, name) > 0) return name;
        say(filled(kGameUnknown, {name}));
    }
}

int main(int argc, char **argv) {
    if (kTakesNames ? argc != 3 : argc > 2) return giveUp(kGameUsage);
    const imdb db(findData(kTakesNames ? nullptr : argv[1]));
    if (!db.good()) return giveUp(kGameNoDatabase);
    if (kTakesNames) {
        answer(db, argv[1], argv[2]);
        return 0;
    }
    while (true) {
        const std::string source = askForActor(db, kFirstPrompt);
        if (source.empty()) break;
        const std::string target = askForActor(db, kSecondPrompt);
        if (target.empty()) break;
        answer(db, source, target);
    }
    say(kFarewell);
    return 0;
}
