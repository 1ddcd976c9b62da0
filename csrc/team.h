/* Fork and join on POSIX threads. No thread outlives a call, so a forked child lacks none. */
#ifndef SD_TEAM_H
#define SD_TEAM_H

#include <stdbool.h>
#include <stddef.h>

enum { SD_MAX_THREADS = 256 };

/* Do items `start` up to `end`, as this member of the team. False if the graph is damaged. */
typedef bool sd_task(void *context, unsigned member, size_t start, size_t end);

/* Share out the items in chunks, among the caller and up to `threads` - 1 others. */
bool sd_share(sd_task *task, void *context, unsigned threads, size_t start, size_t end,
              size_t chunk);

#endif
