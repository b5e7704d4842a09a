#include "fuses/place.h"

/* The global nets in use. Each is a pad and a polarity. */
typedef struct {
    literal nets[CLOCKS_MAX];
    unsigned count, most;
} net_list;

/* Makes the sum a direct wire if it is one pin, which `pads` has, and a net is there for it. */
static void try_global(const place_request *request, sum *of, const int *pads, unsigned pad_count,
                       net_list *nets) {
    literal wire;
    if (!sum_as_literal(of, &wire) || signal_kind_of(wire.signal) != FROM_PAD)
        return;
    const int pad = request->ports[signal_index(wire.signal)].pad;
    bool reaches = false;
    for (unsigned i = 0; i < pad_count; i++)
        reaches |= pad >= 0 && pads[i] == pad;
    unsigned net = 0;
    while (nets && net < nets->count &&
           (nets->nets[net].signal != wire.signal || nets->nets[net].inverted != wire.inverted))
        net++;
    if (!reaches || (nets && net == nets->most))
        return;
    if (nets && net == nets->count)
        nets->nets[nets->count++] = wire;
    *of->products = product_direct(wire.signal, wire.inverted, 0);
    of->inverted = false;
}

/* An XC9500XL inverts a clock in each macrocell, and an ATF15xx on each of its three nets. Both
 * have one net to clear registers. The XC9500XL could set them with it too, but no maker's file
 * confirms that. */
static bool use_global_nets(const device *chip, place_request *request, error *why_not) {
    const bool atmel = chip->family == FAMILY_ATF15XX;
    logic *design = request->design;
    net_list clocks = {.most = CLOCKS_MAX};
    net_list clear = {.most = 1};
    for (int enabled = 1; enabled >= 0; enabled--) /* these can have no other clock on an ATF15xx */
        for (macrocell *cell = design->cells; cell < design->cells + design->cell_count; cell++) {
            sum *clock = &cell->sums[ROLE_CLOCK];
            if (!cell->stores || sum_is(&cell->sums[ROLE_ENABLE], true) == enabled)
                continue;
            try_global(request, clock, chip->clock_pads, CLOCKS_MAX, atmel ? &clocks : NULL);
            if (atmel && enabled && !(clock->count && clock->products->direct))
                return fail(why_not,
                            "%s has a clock enable, and none of the %d global clocks is "
                            "left for it",
                            cell->name, CLOCKS_MAX);
            try_global(request, &cell->sums[ROLE_RESET], &chip->clear_pad, 1, &clear);
        }
    return true;
}

static sum renumbered(placement *result, const sum *of) {
    sum copy = {.inverted = of->inverted};
    for (unsigned i = 0; i < of->count; i++)
        sum_add(result->placed, &copy, &of->products[i]);
    FOR_EACH_LITERAL(term, input, &copy) {
        const signal_kind kind = signal_kind_of(input->signal);
        const int *places = kind == FROM_PAD ? result->pads : result->sites;
        input->signal = (int16_t)signal_of(kind, (unsigned)places[signal_index(input->signal)]);
    }
    return copy;
}

static void put_cell(placement *result, const place_request *request, unsigned index) {
    const macrocell *from = &request->design->cells[index];
    macrocell *cell = &result->placed->cells[result->sites[index]];
    *cell = *from;
    for (role each = ROLE_LOGIC; each < ROLE_COUNT; each++)
        cell->sums[each] = each == ROLE_DRIVE ? (sum){0} : renumbered(result, &from->sums[each]);
    cell->pad = -1;
    if (from->pad < 0)
        return;
    macrocell *on_pin = &result->placed->cells[result->pads[from->pad]];
    if (on_pin != cell) {
        product copy = {0};
        product_add(&copy, signal_of(FROM_FEEDBACK, (unsigned)result->sites[index]), false);
        sum_add(result->placed, &on_pin->sums[ROLE_LOGIC], &copy);
        on_pin->used = true;
        on_pin->name = request->ports[from->pad].name;
        on_pin->source = from->source;
    }
    on_pin->pad = result->pads[from->pad];
    on_pin->fast = request->ports[from->pad].fast;
    on_pin->sums[ROLE_DRIVE] = renumbered(result, &from->sums[ROLE_DRIVE]);
}

bool place(const device *chip, place_request *request, placement *result, error *why_not) {
    result->placed = NULL;
    if (!use_global_nets(chip, request, why_not) || !anneal(chip, request, result, why_not))
        return false;
    result->placed = logic_new(chip->cell_count);
    for (unsigned i = 0; i < request->design->cell_count; i++)
        put_cell(result, request, i);
    return true;
}
