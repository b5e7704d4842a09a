#include "fuses/encoder.h"

static void write_value(encoder *e, const field *to, const field_value *value, const char *name) {
    if (value)
        field_write(to, e->fuses, value->bits);
    else if (!e->failed)
        error_set(e->err,
                  "the fuse database lacks a setting of %s that the design needs; is it the "
                  "version that `make fuse-data` gets?",
                  name);
    e->failed |= !value;
}

void encoder_set(encoder *e, const field_list *list, const char *name, const char *value) {
    const field *to = field_find(list, name);
    write_value(e, to, to ? field_value_named(to, value) : NULL, name);
}

void encoder_pick(encoder *e, const field_list *list, const char *name, int signal) {
    const field *to = field_find(list, name);
    write_value(e, to, to ? field_value_picking(to, signal) : NULL, name);
}

static int input_of(const block_routing *routing, int signal) {
    for (uint64_t left = routing->taken; left; left &= left - 1)
        if (routing->signals[__builtin_ctzll(left)] == signal)
            return __builtin_ctzll(left);
    return -1;
}

void encoder_term(encoder *e, unsigned cell, unsigned term, const product *of, bool joined) {
    memset(e->fuses + e->chip->term_starts[cell][term], !joined, e->chip->term_width);
    for (const literal *each = of->literals; each < of->literals + of->count; each++)
        e->fuses[device_term_fuse(e->chip, cell, term,
                                  (unsigned)input_of(&e->routing, each->signal), each->inverted)] =
            joined;
}

/* Routes the block and plans its lending, as the placement has shown to be possible. */
static bool take_block(encoder *e, const uint64_t *choices) {
    bool ok = true;
    e->routing.taken = 0;
    for (unsigned n = 0; n < e->chip->block_cells; n++) {
        const macrocell *cell = &e->placed->cells[e->first_cell + n];
        e->demands[n] = cell->used ? term_demand_of(cell, true) : TERM_DEMAND_VACANT;
        for (const sum *each = cell->sums; each < cell->sums + ROLE_COUNT; each++)
            FOR_EACH_LITERAL(term, input, each) {
                if (!term->direct && input_of(&e->routing, input->signal) < 0)
                    ok = ok && route_add(&e->routing, choices, input->signal);
            }
    }
    return ok && lending_plan(e->chip, e->demands, e->flows) == 0;
}

uint8_t *fuses_encode(const device *chip, const logic *placed, part_settings settings, error *err) {
    const family_encoder *family = chip->family == FAMILY_ATF15XX ? &atf_encoder : &xc_encoder;
    routing_choices *choices = routing_choices_new(chip);
    encoder e = {.chip = chip, .placed = placed, .settings = settings, .err = err};
    e.fuses = memcpy(xcalloc(chip->fuse_count, 1), chip->blank, chip->fuse_count);
    family->globals(&e);
    for (unsigned block = 0; block < chip->block_count && !e.failed; block++) {
        e.first_cell = block * chip->block_cells;
        if (!take_block(&e, choices->inputs[block])) {
            error_set(err, "block %s does not hold what was placed in it",
                      device_block_name(chip, block).text);
            e.failed = true;
            break;
        }
        for (unsigned input = 0; input < chip->block_inputs; input++) {
            const field *selector = &chip->selectors[block][input];
            write_value(&e, selector,
                        e.routing.taken >> input & 1
                            ? field_value_picking(selector, e.routing.signals[input])
                            : field_value_named(selector, family->idle_input),
                        selector->name);
        }
        family->block(&e);
    }
    free(choices);
    if (e.failed)
        free(e.fuses);
    return e.failed ? NULL : e.fuses;
}
