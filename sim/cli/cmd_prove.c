/* `cartbench prove`: proves each chosen variant, and says what has been shown. */
#include "checks/formal/proof_queue.h"
#include "cli/commands.h"
#include "run/progress.h"

int cmd_prove(const options *opts, error *err) {
    const double started = seconds_now();
    proof_queue queue;
    verdict status = VERDICT_ERROR;
    if (proofs_run(&queue, &opts->set, opts->all, err)) {
        *err->text = '\0';
        status = proofs_worst(&queue)->verdict;
        proofs_print(&queue, seconds_now() - started);
    }
    proofs_free(&queue);
    return status;
}
