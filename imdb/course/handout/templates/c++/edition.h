// These are the course's rules and messages. The marking depends on them, so leave them as they are.
#pragma once

struct fatalMessage {
    const char *text;
    bool onStderr;
    int status;
};

{{constants}}
