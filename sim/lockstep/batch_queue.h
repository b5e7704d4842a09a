/* batch_queue.h: the leader's batches, in order. With two threads they are made ahead of need, in a
 * ring; with one, as each is asked for. The batches are the same either way. */
#ifndef BATCH_QUEUE_H
#define BATCH_QUEUE_H

#include <pthread.h>

#include "lockstep/batch.h"
#include "lockstep/stimulus.h"

/* How far the leader may be ahead of the batch that was taken last. */
#define BATCH_QUEUE_AHEAD 16

typedef struct {
    leader lead;
    stimulus *source;
    uint64_t limit;
    bool hit_limit;

    batch *ring;
    size_t ring_size;
    bool wants_thread, has_thread;
    pthread_t thread;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t changed;
    uint64_t made, taken;
    bool over;    /* the last batch has been made */
    bool closing; /* no more will be taken */
} batch_queue;

/* The caller has powered s->lead on. Until batch_queue_stop, it leaves the leader, its board and
 * the stimulus alone if `threaded`. */
void batch_queue_open(batch_queue *s, stimulus *source, uint64_t limit, bool threaded);

/* The next batch, which stays as it is until two more have been taken. */
batch *batch_queue_take(batch_queue *s, bool *is_last);

/* With `run_on`, the leader ends exactly BATCH_QUEUE_AHEAD batches after the last one taken, or at
 * the end of the run, so that what it leaves does not depend on threads or their timing. The
 * batches that were taken do not outlive that. */
void batch_queue_stop(batch_queue *s, bool run_on);
void batch_queue_free(batch_queue *s);

#endif
