/* A parallel for-loop on POSIX threads. No thread outlives a call, so forking is always safe. */
#ifndef SD_PARALLEL_H
#define SD_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>

enum { SD_MAX_THREADS = 256 };

/* Do items `start` up to `end`, as this worker. Return false if the graph is damaged. */
typedef bool sd_task(void *context, unsigned worker, size_t start, size_t end);

/* Share out the items in chunks, among the caller and up to `threads` - 1 others. */
bool sd_parallel_for(sd_task *task, void *context, unsigned threads, size_t start, size_t end,
                     size_t chunk);

#endif
