/* cartbench pins: prints a first pin map for someone's own design. */
#include <stdlib.h>

#include "bus/catalog.h"
#include "checks/pins/fuse_pins.h"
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

/* `named` is the design's ports under the names to guess from. */
static void print_guess(design *source, port_list *named, const cart_desc *cart,
                        const backend *simulator, const dut_options *chosen) {
    guess result;
    error why_not;
    guess_by_name(&result, cart, named);
    result.has_rival = !chosen->cart && guess_has_rival(cart, named);
    for (size_t i = 0; i < named->count; i++)
        named->items[i].name = source->ports.items[i].name;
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

static bool print_for_source(const dut_options *chosen, const backend *simulator, error *err) {
    const cart_desc *cart = chosen->cart;
    design source;
    const bool ok =
        design_read(&source, chosen, err) && (cart || (cart = likeliest_cart(&source.ports, err)));
    if (ok)
        print_guess(&source, &source.ports, cart, simulator, chosen);
    design_free(&source);
    return ok;
}

static bool print_for_fuse_map(const dut_options *chosen, const backend *simulator, error *err) {
    const cart_desc *cart = chosen->cart;
    fuse_pins found;
    bool ok = fuse_pins_open(&found, chosen, err);
    if (ok && found.board_map.size) {
        fputs(found.board_map.data, stdout);
    } else if (ok && (ok = cart || (cart = likeliest_cart(&found.named, err)))) {
        print_guess(&found.source, &found.named, cart, simulator, &found.options);
        fputs(found.legend.data, stdout);
    }
    fuse_pins_close(&found);
    return ok;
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
    const backend *simulator =
        backend_find(target_simulates(&opts->set.design) ? opts->set.design.sim : NULL);
    const bool ok = (fuse_pins_wanted(chosen.files) ? print_for_fuse_map
                                                    : print_for_source)(&chosen, simulator, err);
    free(files);
    return ok ? 0 : 2;
}
