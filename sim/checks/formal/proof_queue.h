/* proof_queue.h: proves each chosen variant, on all cores. */
#ifndef PROOF_QUEUE_H
#define PROOF_QUEUE_H

#include <stdatomic.h>

#include "checks/formal/proof.h"

typedef struct {
    const settings *set;
    bool all; /* every variant */
    proof *proofs;
    size_t count;
    atomic_size_t next;
} proof_queue;

/* Fails only on bad settings: a proof that could not be made says why itself. Call proofs_free
 * whether or not it succeeds. */
bool proofs_run(proof_queue *c, const settings *set, bool all, error *err);
void proofs_free(proof_queue *c);

/* The first with the gravest verdict. */
const proof *proofs_worst(const proof_queue *c);

/* In words or as JSON (proof_report.c). */
void proofs_print(const proof_queue *c, double seconds);

#endif
