// The harness for getCredits and getCast: it lists an actor's films and co-stars.
#include <map>

#include "console.h"
#include "imdb.h"

// A long list is shortened to its first and last few entries.
static void printList(const std::vector<std::string> &entries, const char *skipping) {
    const size_t count = entries.size(), perEnd = kEntriesPerEnd;
    for (size_t i = 0; i < count; i++) {
        if (i == perEnd && count > 2 * perEnd) {
            say(skipping);
            i = count - perEnd;
        }
        std::printf("%5zu.) %s\n", i + 1, entries[i].c_str());
    }
    if (!kTakesNames) ask(kPause);
}

static void describe(const imdb &db, const std::string &player) {
    std::vector<film> films;
    if (!db.getCredits(player, films) || films.empty()) {
        return say(filled(kListingUnknown, {player}));
    }

    std::vector<std::string> entries;
    for (const film &movie : films) {
        entries.push_back(movie.title + " (" + std::to_string(movie.year) + ")");
    }
    say(filled(kFilmsHeading, {player, std::to_string(entries.size())}));
    printList(entries, kSkippingFilms);

    std::map<std::string, int> filmsShared;
    for (const film &movie : films) {
        std::vector<std::string> cast;
        db.getCast(movie, cast);
        for (const std::string &costar : cast) {
            if (costar != player) filmsShared[costar]++;
        }
    }
    entries.clear();
    for (const auto &[costar, count] : filmsShared) {
        entries.push_back(count > 1 ? filled(kShared, {costar, std::to_string(count)}) : costar);
    }
    say(filled(kCostarsHeading, {player, std::to_string(entries.size())}));
    printList(entries, kSkippingCostars);
    say(kEnding);
}

int main(int argc, char **argv) {
    if (kTakesNames ? argc != 2 : argc > 2) return giveUp(kListingUsage);
    const imdb db(findData(kTakesNames ? nullptr : argv[1]));
    if (!db.good()) return giveUp(kListingNoDatabase);
    if (kTakesNames) {
        describe(db, argv[1]);
        return 0;
    }
    for (std::string name; !(name = ask(kListingPrompt)).empty();) describe(db, name);
    return 0;
}
