#include "team.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    sd_task *task;
    void *context;
    size_t end, chunk;
    atomic_size_t next;
    atomic_uint members;
    atomic_bool failed;
} team;

static void *take_part(void *argument) {
    team *t = argument;
    unsigned member = atomic_fetch_add(&t->members, 1);
    for (size_t start; (start = atomic_fetch_add(&t->next, t->chunk)) < t->end;) {
        size_t end = t->end - start > t->chunk ? start + t->chunk : t->end;
        if (!t->task(t->context, member, start, end)) t->failed = true;
    }
    return NULL;
}

bool sd_share(sd_task *task, void *context, unsigned threads, size_t start, size_t end,
              size_t chunk) {
    team t = {task, context, end, chunk, start, 0, false};
    pthread_t helpers[SD_MAX_THREADS];
    unsigned started = 0;
    /* If the system refuses a thread, those that it gave simply do more. */
    while (started + 1 < threads && (started + 1) * chunk < end - start &&
           pthread_create(&helpers[started], NULL, take_part, &t) == 0)
        started++;
    take_part(&t);
    while (started) pthread_join(helpers[--started], NULL);
    return !t.failed;
}
