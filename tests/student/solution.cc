// A student's solution, with a switch for each usual fault: solution EDITION PROGRAM FAULT ARGS...
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <deque>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <map>
#include <set>
#include <string>
#include <vector>

using namespace std;
using Film = pair<string, int>;
using Path = vector<pair<Film, string>>;

static string edition, fault, actors, movies;

template <class T> static T at(const string &file, size_t offset) {
    if (offset + sizeof(T) > file.size()) raise(SIGSEGV);  // as a wild pointer would, but surely
    T value;
    memcpy(&value, file.data() + offset, sizeof value);
    return value;
}

static Film key(const string &file, size_t offset) {
    at<char>(file, offset);
    string text = file.c_str() + offset;
    if (&file == &actors) return {text, 0};
    size_t byte = offset + text.size() + 1;
    int year = fault == "unsigned-year" ? at<unsigned char>(file, byte) : at<signed char>(file, byte);
    return {text, year + (fault == "no-1900" ? 0 : 1900)};
}

static int compare(Film wanted, Film found) {
    if (fault == "prefix") found.first = found.first.substr(0, wanted.first.size());
    if (fault == "signed" || fault == "no-case")
        for (string *text : {&wanted.first, &found.first})
            for (char &letter : *text) letter = fault == "signed" ? letter ^ 0x80 : tolower(letter);
    if (fault == "ignore-year") found.second = wanted.second;
    return wanted < found ? -1 : found < wanted;
}

static bool lookup(const string &file, const Film &wanted, vector<Film> &links) {
    const bool isActor = &file == &actors;
    int count = at<int>(file, 0), low = fault == "first", high = count - (fault == "last");
    while (low + (fault == "early-stop") < high) {
        int middle = (low + high) / 2, offset = at<int>(file, 4 + 4 * middle);
        int order = compare(wanted, key(file, offset));
        if (order < 0) high = middle;
        if (order > 0) low = middle + 1;
        if (order) continue;
        size_t size = key(file, offset).first.size() + (isActor || fault == "film-padding" ? 1 : 2);
        if (!(isActor && fault == "even-padding")) size += size % 2;
        int n = fault == "byte-count" ? at<unsigned char>(file, offset + size) : at<short>(file, offset + size);
        size += 2;
        if (isActor && fault == "always-pad") size += 2;
        else if (fault != "four-padding") size += size % 4;
        for (int i = !isActor && fault == "skip-first"; i < n - (!isActor && fault == "skip-last"); i++)
            links.push_back(key(isActor ? movies : actors, at<int>(file, offset + size + 4 * i)));
        return true;
    }
    if (fault == "crash-unknown" || (fault == "crash-after" && low == count)) raise(SIGSEGV);
    if (fault == "crash-before" && low == 0) abort();
    return false;
}

static vector<Film> credits(const string &name) {
    vector<Film> films;
    lookup(actors, {name, 0}, films);
    return films;
}

static Path search(const string &source, const string &target) {
    size_t limit = (edition == "cs107" ? 7 : 6) + (fault == "too-long") - (fault == "too-short");
    static set<Film> seen;
    if (fault != "stale") seen.clear();
    seen.insert({source, 0});
    for (deque<Path> queue(1); !queue.empty();) {
        Path path = fault == "depth-first" ? queue.back() : queue.front();
        fault == "depth-first" ? queue.pop_back() : queue.pop_front();
        if (path.size() == limit) continue;
        vector<Film> films = credits(path.empty() ? source : path.back().second);
        if (fault == "other-tie") films = {films.rbegin(), films.rend()};
        for (const Film &film : films) {
            vector<Film> cast;
            if (!seen.insert(film).second) continue;
            if (fault == "debug") cout << "looking at " << film.first << "\n";
            lookup(movies, film, cast);
            for (const Film &costar : cast) {
                if (!seen.insert(costar).second) continue;
                queue.push_back(path);
                queue.back().push_back({film, costar.first});
                if (costar.first == target) return queue.back();
            }
        }
    }
    while (fault == "spin") usleep(1000);
    return {};
}

static void answer(string source, string target) {
    const bool terse = edition == "cs110", swapped = edition != "unsw" && credits(source).size() > credits(target).size();
    if (source == target) {
        if (terse) cout << "Ensure that source and target actors are different!\n";
        else cout << "Good one.  This is only interesting if you specify two different people." << (edition == "cs107" ? " :\n" : "\n");
        return;
    }
    if (swapped) swap(source, target);
    Path path = search(source, target);
    deque<string> lines;
    for (auto &[film, costar] : path) {
        const bool backwards = swapped && fault != "backwards";
        string a = backwards ? costar : source, b = backwards ? source : costar, year = to_string(film.second);
        string line = fault == "wording" ? a + " -> " + film.first + ", " + year + " -> " + b
                                         : a + " was in \"" + film.first + "\" (" + year + ") with " + b + ".";
        lines.insert(backwards ? lines.begin() : lines.end(), (terse ? "" : "\t") + line);
        source = costar;
    }
    if (fault == "upside-down") lines = {lines.rbegin(), lines.rend()};
    if (fault == "both" || (path.empty() && fault != "silent")) lines.push_back(fault == "wording" ? "Sorry!" : "No path between those two people could be found.");
    const char *gap = terse || fault == "blank-lines" ? "" : "\n";
    cout << gap;
    for (const string &line : lines) cout << line << "\n";
    cout << gap;
}

static string ask(const char *unsw, const char *cs107) {
    for (string name;;) {
        cout << (edition == "unsw" ? unsw : cs107);
        if (!getline(cin, name) && fault != "end-of-input") return "";
        vector<Film> films;
        if (name.empty() || lookup(actors, {name, 0}, films)) return name;
        cout << "We couldn't find \"" << name << "\" in the movie database. Please try again.\n";
    }
}

static void show(const string &name, const vector<string> &entries, bool films) {
    const string what = films ? "films" : "other people";
    cout << (edition == "cs110" ? "\n  " : "") << name << (films ? " has starred in " : " has worked with ") << entries.size() + (!films && fault == "miscount") << " " << what;
    if (edition == "cs110") cout << ", and those " << what << " are:\n\n";
    else cout << (films ? ".\nThese " : ".\nThose ") << what << " are:\n";
    for (size_t i = 0; i < entries.size(); i++) {
        if (i == 10 && entries.size() > 20) {
            cout << "\n\n\n\n\n    .... skipping one or more " << (edition != "cs110" ? "records" : films ? "films" : "people") << "... \n\n";
            i = entries.size() - (fault == "skip" ? 9 : 10);
        }
        cout << setw(5) << i + 1 << ".) " << entries[i] << "\n";
    }
    string line;
    if (edition != "cs110") cout << "[Press enter to continue]", getline(cin, line);
    else if (!films) cout << "\n";
}

static void describe(const string &name) {
    vector<string> films, costars;
    map<string, int> shared;
    for (const Film &film : credits(name)) {
        vector<Film> cast;
        films.push_back(film.first + " (" + to_string(film.second) + ")");
        lookup(movies, film, cast);
        for (const Film &costar : cast) shared[costar.first]++;
    }
    shared.erase(name);
    for (auto &[costar, n] : shared)
        costars.push_back(n == 1 || fault == "no-times" ? costar : costar + " (in " + to_string(n) + " different films)");
    if (films.empty()) cout << "We're sorry, but " << name << " doesn't appear to be in our database.\n" << (edition == "cs110" ? "" : "Perhaps someone else?\n");
    else show(name, films, true), show(name, costars, false);
}

static string contents(const string &name) {
    ifstream file(name, ios::binary);
    if (!file) cout << "Failed to properly initialize the imdb database.\n", exit(1);
    return {istreambuf_iterator<char>(file), {}};
}

int main(int, char **argv) {
    edition = argv[1], fault = argv[3];
    string folder = fault[0] == '/' ? fault : edition == "unsw" ? argv[4] : "data/little-endian";
    actors = contents(folder + (edition == "unsw" ? "/actors.data" : "/actordata"));
    movies = contents(folder + (edition == "unsw" ? "/movies.data" : "/moviedata"));
    string a, b;
    if (argv[2] == string("imdb-test")) {
        if (edition == "cs110") describe(argv[4]);
        else while (cout << "Please enter the name of an actor or actress (or [enter] to quit): ", getline(cin, a) && !a.empty()) describe(a);
    } else if (edition == "cs110") {
        answer(argv[4], argv[5]);
    } else {
        while (!(a = ask("Actor or actress [or <enter> to quit]: ", "Please enter the name of the start actor [or just hit enter to quit]: ")).empty() &&
               !(b = ask("Another actor or actress [or <enter> to quit]: ", "Now enter the name fo the target actor [or just hit enter to quit]: ")).empty())
        {
            answer(a, b);
            if (fault == "once") break;
        }
        cout << "Thanks for playing!\n";
    }
    return fault == "status";
}
