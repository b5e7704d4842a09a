/* cartbench pins: prints a first pin map for someone's own design. */
#include <stdlib.h>

#include "bus/catalog.h"
#include "checks/pins/guess.h"
#include "cli/commands.h"
#include "run/target.h"

static const cart_desc *likeliest_cart(const port_list *ports, error *err) {
    const cart_desc *best = NULL;
    int best_fit = 0;
    for (size_t i = 0; i < catalog_count(); i++) {
        guess trial;
        int fit = guess_by_name(&trial, catalog_at(i), ports);
        guess_free(&trial);
        best = fit > best_fit ? catalog_at(i) : best;
        best_fit = fit > best_fit ? fit : best_fit;
    }
    if (!best)
        error_set(err, "module %s looks like none of the cartridges; name one with --cart",
                  ports->module);
    return best;
}

static void print_guess(design *source, const cart_desc *cart, const backend *simulator,
                        const dut_options *chosen) {
    guess result;
    error why_not;
    guess_by_name(&result, cart, &source->ports);
    if (!guess_by_simulation(&result, source, simulator, chosen, &why_not))
        fprintf(stderr, "polarities are from the names alone, as the design cannot be run: %s\n",
                why_not.text);
    buffer text = {0};
    size_t unsure = guess_write(&result, &text);
    fputs(text.data, stdout);
    fflush(stdout);
    if (unsure)
        fprintf(stderr, "check the %zu line%s marked UNSURE\n", unsure, unsure == 1 ? "" : "s");
    buffer_free(&text);
    guess_free(&result);
}

int cmd_pins(const options *opts, error *err) {
    const cart_desc *cart = NULL;
    const cart_variant *variant = NULL;
    size_t count = opts->set.run.files.count + opts->set.design.hdl.count;
    if (!count) {
        error_set(err, "which design? Give its files: cartbench pins FILE...");
        return 2;
    }
    if (!target_cart(&opts->set.design, &cart, err) ||
        ((cart || opts->set.design.variant || opts->set.design.size) &&
         !target_require(&opts->set.design, &cart, &variant, err)))
        return 2;

    const char **files = xcalloc(count, sizeof *files);
    for (size_t i = 0; i < count; i++)
        files[i] = i < opts->set.run.files.count
                       ? opts->set.run.files.items[i]
                       : opts->set.design.hdl.items[i - opts->set.run.files.count];
    dut_options chosen = target_design(&opts->set.design, cart, variant);
    chosen.files = (word_list){files, count};
    design source;
    bool ok =
        design_read(&source, &chosen, err) && (cart || (cart = likeliest_cart(&source.ports, err)));
    if (ok)
        print_guess(&source, cart,
                    backend_find(target_simulates(&opts->set.design) ? opts->set.design.sim : NULL),
                    &chosen);
    design_free(&source);
    free(files);
    return ok ? 0 : 2;
}
