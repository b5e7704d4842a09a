#include "checks/formal/unreachable.h"

#include <stdio.h>
#include <stdlib.h>

#include "bus/catalog.h"
#include "checks/formal/formal_target.h"
#include "report/coverage_report.h"
#include "report/json.h"

/* Takes the mark off each point that the solver does not prove constant in this variant. */
static void ask(const settings *set, coverage *sum, const cart_variant *variant) {
    formal_target t;
    error err = {.text = FLOW_NO_CLOCKS};
    cJSON *result = NULL;
    if (formal_target_open(&t, set, sum->cart, variant, &err) && !t.source.map.clock_count) {
        cJSON *job = flow_job(&t.flow, "constants", t.rtlil);
        cJSON *bits = cJSON_AddArrayToObject(job, "bits");
        for (const coverage_point *p = sum->points; p < sum->points + sum->point_count; p++) {
            char *name = xprintf("%s%s%s", p->scope, *p->scope ? "." : "", p->what);
            if (p->constant)
                cJSON_AddItemToArray(bits, cJSON_CreateString(name));
            free(name);
        }
        result = flow_run(&t.flow, job, &err);
    }
    formal_target_close(&t);
    const cJSON *answers = cJSON_GetObjectItem(result, "constant");
    if (!answers)
        fprintf(stderr,
                "note: some missed toggles may be unreachable, but that is not proved: %s\n",
                result ? json_text(result, "unsupported") : err.text);
    const cJSON *answer = answers ? answers->child : NULL;
    for (coverage_point *p = sum->points; p < sum->points + sum->point_count; p++) {
        if (p->constant) {
            p->constant = cJSON_IsTrue(answer);
            answer = answer ? answer->next : NULL;
        }
    }
    cJSON_Delete(result);
}

static bool any_marked(const coverage *sum) {
    for (size_t i = 0; i < sum->point_count; i++)
        if (sum->points[i].constant)
            return true;
    return false;
}

void unreachable_mark(const settings *set, run_result *runs, size_t count) {
    for (size_t n = 0; n < catalog_count(); n++) {
        coverage sum = coverage_of_runs(runs, count, catalog_at(n));
        for (coverage_point *p = sum.points; p < sum.points + sum.point_count; p++)
            p->constant = p->is_toggle && !p->count;
        for (size_t i = 0; i < sum.cart->variant_count; i++)
            if ((sum.variants >> i & 1) && any_marked(&sum))
                ask(set, &sum, &sum.cart->variants[i]);

        /* The marks go into one of the runs, and so into any later sum. */
        coverage marks = {.cart = sum.cart, .points = sum.points, .point_count = sum.point_count};
        for (size_t i = 0; i < sum.point_count; i++)
            sum.points[i].count = 0;
        run_result *run = runs;
        while (run < runs + count && run->coverage.cart != sum.cart)
            run++;
        if (run < runs + count)
            coverage_add(&run->coverage, &marks);
        coverage_free(&sum);
    }
}
