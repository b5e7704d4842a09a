#include "checks/formal/formal_target.h"

#include <stdlib.h>
#include <string.h>

#include "run/target.h"

bool formal_target_open(formal_target *t, const settings *set, const cart_desc *cart,
                        const cart_variant *variant, error *err) {
    *t = (formal_target){.options = target_design(&set->design, cart, variant)};
    const uint64_t seconds =
        set->design.timeout.given ? set->design.timeout.value : FORMAL_SECONDS_DEFAULT;
    if (seconds < 1 || seconds > 1000000)
        return fail(err, "--timeout takes 1 to 1000000 seconds");
    if (!design_prepare(&t->source, &t->options, err) ||
        !judge_for(&t->judge, &set->design, cart, variant, err))
        return false;
    t->judge.compared = true;
    t->judge.how = comparison_for(cart, variant, t->judge.how.level, t->source.map.absent);
    t->judge.how.board = pin_map_terms(&t->source.map, set->design.strict);
    if (target_level(&set->design) >= COMPARE_CONNECTOR || t->source.map.level >= COMPARE_CONNECTOR)
        return fail(err, "a design with its own memory is beyond a proof; use run and fuzz");
    t->rtlil = design_for_yosys(&t->source, err);
    t->folder = t->rtlil ? folder_make_temporary(NULL, err) : NULL;
    t->flow = (flow){&t->judge, variant, set->design.model, (unsigned)seconds, t->folder};
    return t->folder != NULL;
}

void formal_target_probe(formal_target *t, const settings *set) {
    judge *j = &t->judge;
    target sides;
    error ignored;
    if (!target_choices(j) ||
        !target_open(&sides, &set->design, j->cart, t->flow.variant, true, &ignored))
        return;
    j->readings = sides.setup.judge.readings;
    target_close(&sides);
}

void formal_target_close(formal_target *t) {
    if (t->folder)
        folder_remove(t->folder);
    free(t->folder);
    free(t->rtlil);
    design_free(&t->source);
}

char *formal_write_vector(const settings *set, const char *name, const char *comment,
                          const counterexample *r, error *err) {
    buffer text = {0};
    buffer_printf(&text, "# %.*s\n%s", (int)strcspn(comment, "\r\n"), comment,
                  buffer_text(&r->text));
    char *path = xprintf("%s/%s.vec", set->output.out, name);
    if (!folder_make(set->output.out, err) || !file_write(path, text.data, text.size, err)) {
        free(path);
        path = NULL;
    }
    buffer_free(&text);
    return path;
}
