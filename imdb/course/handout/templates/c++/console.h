// The two programs share these, for their input and output and to find the data.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <string>

#include "edition.h"

// Return a message with the values, in order, in place of its {fields}.
inline std::string filled(const char *message, std::initializer_list<std::string> values) {
    std::string text = message;
    size_t at = 0;
    for (const std::string &value : values) {
        at = text.find('{', at);
        if (at == std::string::npos) break;
        text.replace(at, text.find('}', at) + 1 - at, value);
        at += value.size();
    }
    return text;
}

inline void say(const std::string &text) { std::fputs(text.c_str(), stdout); }

// Print a prompt, and return the next line. At the end of the input, that is empty.
inline std::string ask(const char *prompt) {
    say(prompt);
    std::fflush(stdout);
    std::string line;
    for (int letter; (letter = std::getchar()) != EOF && letter != '\n';) {
        if (letter != '\r') line += static_cast<char>(letter);
    }
    return line;
}

// Print a fatal message, and return its exit status.
inline int giveUp(const fatalMessage &message) {
    std::fputs(message.text, message.onStderr ? stderr : stdout);
    return message.status;
}

// Return the folder that has the two files: the one given, or else $IMDB_DATA, data or ../data.
inline std::string findData(const char *given) {
    if (given == nullptr) given = std::getenv("IMDB_DATA");
    const std::string folder = given ? given : access("data", F_OK) == 0 ? "data" : "../data";
    const std::string inner = folder + "/little-endian";
    return access(inner.c_str(), F_OK) == 0 ? inner : folder;
}
