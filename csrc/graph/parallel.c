#include "parallel.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    sd_task *task;
    void *context;
    size_t end, chunk;
    atomic_size_t next;
    atomic_uint workers;
    atomic_bool failed;
} loop;

static void *run_chunks(void *argument) {
    loop *t = argument;
    unsigned worker = atomic_fetch_add(&t->workers, 1);
    for (size_t start; (start = atomic_fetch_add(&t->next, t->chunk)) < t->end;) {
        size_t end = t->end - start > t->chunk ? start + t->chunk : t->end;
        if (!t->task(t->context, worker, start, end)) t->failed = true;
    }
    return NULL;
}

bool sd_parallel_for(sd_task *task, void *context, unsigned threads, size_t start, size_t end,
                     size_t chunk) {
    loop t = {task, context, end, chunk, start, 0, false};
    pthread_t helpers[SD_MAX_THREADS];
    unsigned started = 0;
    /* If the system refuses a thread, those that it gave simply do more. */
    while (started + 1 < threads && (started + 1) * chunk < end - start &&
           pthread_create(&helpers[started], NULL, run_chunks, &t) == 0)
        started++;
    run_chunks(&t);
    while (started) pthread_join(helpers[--started], NULL);
    return !t.failed;
}
