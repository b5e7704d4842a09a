#include "checks/formal/proof_queue.h"

#include <stdlib.h>

#include "run/target.h"
#include "util/workers.h"

static bool choose(proof_queue *c, error *err) {
    target_choice *chosen = NULL;
    if (c->set->run.files.count)
        return fail(err, "prove takes no file '%s'; HDL goes after --hdl, and C after --model",
                    c->set->run.files.items[0]);
    if (!target_choose(&c->set->design, c->all, &chosen, &c->count, err))
        return false;
    c->proofs = xcalloc(c->count, sizeof *c->proofs);
    for (size_t i = 0; i < c->count; i++)
        c->proofs[i] = (proof){.cart = chosen[i].cart, .variant = chosen[i].variant};
    free(chosen);
    return true;
}

static void work(void *context) {
    proof_queue *c = context;
    for (size_t i = 0; (i = atomic_fetch_add(&c->next, 1)) < c->count;) {
        /* Two variants may fail at the same cycle, so each has a folder for its files. */
        settings own = *c->set;
        char *folder = xprintf("%s/%s", own.output.out, c->proofs[i].variant->name);
        own.output.out = c->all ? folder : own.output.out;
        proof_run(&c->proofs[i], &own);
        free(folder);
    }
}

bool proofs_run(proof_queue *c, const settings *set, bool all, error *err) {
    *c = (proof_queue){.set = set, .all = all};
    if (!choose(c, err) || !c->count)
        return false;
    const size_t workers = settings_jobs(&set->run);
    workers_run(workers < c->count ? workers : c->count, work, c);
    return true;
}

const proof *proofs_worst(const proof_queue *c) {
    const proof *worst = c->proofs;
    for (const proof *p = c->proofs; p < c->proofs + c->count; p++)
        worst = p->verdict > worst->verdict ? p : worst;
    return worst;
}

void proofs_free(proof_queue *c) {
    for (size_t i = 0; i < c->count; i++)
        proof_free(&c->proofs[i]);
    free(c->proofs);
}
