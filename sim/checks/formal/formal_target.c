#include "checks/formal/formal_target.h"

#include <stdlib.h>
#include <string.h>

#include "run/target.h"

/* The judge that `run` would have, so that both waive the same rules. */
static bool take_judge(formal_target *t, const options *opts, error *err) {
    options unsimulated = *opts;
    unsimulated.sim = SIM_NONE;
    target plain;
    if (!target_open(&plain, &unsimulated, t->options.cart, t->options.variant, err))
        return false;
    t->judge = plain.setup.judge;
    t->judge.compared = true;
    t->judge.how = comparison_for(t->options.cart, t->options.variant, t->judge.how.level,
                                  t->source.map.absent);
    target_close(&plain);
    return true;
}

bool formal_target_open(formal_target *t, const options *opts, const cart_desc *cart,
                        const cart_variant *variant, error *err) {
    *t = (formal_target){.options = target_design(opts, cart, variant)};
    const uint64_t seconds = opts->timeout.given ? opts->timeout.value : FORMAL_SECONDS_DEFAULT;
    if (seconds < 1 || seconds > 1000000)
        return fail(err, "--timeout takes 1 to 1000000 seconds");
    if (!design_prepare(&t->source, &t->options, err) || !take_judge(t, opts, err))
        return false;
    if (target_level(opts) >= COMPARE_CONNECTOR || t->source.map.level >= COMPARE_CONNECTOR)
        return fail(err, "a design with its own memory is beyond a proof; use run and fuzz");
    t->rtlil = design_for_yosys(&t->source, err);
    t->folder = t->rtlil ? folder_make_temporary(NULL, err) : NULL;
    t->flow = (flow){&t->judge, variant, opts->model, (unsigned)seconds, t->folder};
    return t->folder != NULL;
}

void formal_target_close(formal_target *t) {
    if (t->folder)
        folder_remove(t->folder);
    free(t->folder);
    free(t->rtlil);
    design_free(&t->source);
}

char *formal_write_vector(const options *opts, const char *name, const char *comment,
                          const counterexample *r, error *err) {
    buffer text = {0};
    buffer_printf(&text, "# %.*s\n%s", (int)strcspn(comment, "\r\n"), comment,
                  buffer_text(&r->text));
    char *path = xprintf("%s/%s.vec", opts->out, name);
    if (!folder_make(opts->out, err) || !file_write(path, text.data, text.size, err)) {
        free(path);
        path = NULL;
    }
    buffer_free(&text);
    return path;
}
