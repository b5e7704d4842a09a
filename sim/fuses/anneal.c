/* Simulated annealing over the sites of the macrocells and the pads of the free ports.
 *
 * Whole numbers alone are used, so that a seed gives the same placement on every machine. */
#include "fuses/lending.h"
#include "fuses/place.h"
#include "fuses/route.h"
#include "util/random.h"

enum { NONE = -1, SET_WORDS = (ROUTED_SIGNALS + 63) / 64 };

/* What the search weighs. Each input of a block costs a little, as that leads towards room. */
enum { INPUT_COST = 2, BURIAL_COST = 14, URGENT_BURIAL_COST = 60, FAULT_COST = 20 };
/* A move that costs the temperature is taken half of the time. */
enum { HOTTEST = 12, FIRST_MOVES_PER_CELL = 500, ATTEMPTS = 4, MORE_MOVES = 3 };

/* Of the design's own pads and feedbacks. */
typedef struct {
    uint64_t words[SET_WORDS];
} signal_set;

typedef struct {
    signal_set reads;
    int inputs, unrouted, lacking, burials; /* the last as a cost */
} block_state;

typedef struct {
    int16_t site_of[CELLS_MAX], cell_at[PADS_MAX], pad_of[PADS_MAX], port_at[PADS_MAX];
} layout;

/* A macrocell of the design: buried, behind its pin, or as the copy that stands behind the pin. */
enum { BURIED, ON_PIN, COPY, FORMS };

typedef struct {
    const device *chip;
    const place_request *request;
    routing_choices *choices;
    signal_set reads[CELLS_MAX][FORMS];
    term_demand demands[CELLS_MAX][FORMS];
    bool must_bury[CELLS_MAX];
    int driver[PADS_MAX]; /* of each port */
    int free_ports[PADS_MAX], open_pads[PADS_MAX];
    unsigned free_count, open_count;
    uint64_t random;

    layout now;
    block_state blocks[BLOCKS_MAX];
} search;

static void set_add(signal_set *set, int signal) {
    set->words[signal / 64] |= UINT64_C(1) << signal % 64;
}

static bool set_has(const signal_set *set, int signal) {
    return set->words[signal / 64] >> signal % 64 & 1;
}

static void add_reads(signal_set *set, const sum *of) {
    FOR_EACH_LITERAL(term, input, of) {
        if (!term->direct)
            set_add(set, input->signal);
    }
}

static void describe_cell(search *s, unsigned index) {
    const macrocell *cell = &s->request->design->cells[index];
    const sum *drive = &cell->sums[ROLE_DRIVE];
    signal_set *reads = s->reads[index];
    for (role each = ROLE_LOGIC; each < ROLE_DRIVE; each++)
        add_reads(&reads[BURIED], &cell->sums[each]);
    reads[ON_PIN] = reads[BURIED];
    add_reads(&reads[ON_PIN], drive);
    add_reads(&reads[COPY], drive);
    set_add(&reads[COPY], signal_of(FROM_FEEDBACK, index));
    s->demands[index][BURIED] = term_demand_of(cell, false);
    s->demands[index][ON_PIN] = term_demand_of(cell, true);
    s->demands[index][COPY] = (term_demand){false, 1, CELL_TERMS - (int)drive->count};
    /* On an ATF15xx one term is the set or the output enable. */
    s->must_bury[index] =
        s->chip->family == FAMILY_ATF15XX && drive->count && cell->sums[ROLE_SET].count;
    if (cell->pad >= 0)
        s->driver[cell->pad] = (int)index;
}

/* The macrocell whose output leaves by this pad, or NONE. */
static int driver_at(const search *s, int pad) {
    return s->now.port_at[pad] == NONE ? NONE : s->driver[s->now.port_at[pad]];
}

static bool is_legal(const search *s, int pad) {
    const int driver = driver_at(s, pad);
    const int cell = s->now.cell_at[pad];
    if (pad >= (int)s->chip->cell_count)
        return driver == NONE && cell == NONE;
    return driver == NONE || cell == NONE || (cell == driver && !s->must_bury[cell]);
}

/* ---- The cost ---- */

static block_state weigh(const search *s, unsigned block) {
    const unsigned count = s->chip->block_cells;
    block_state state = {0};
    term_demand demands[BLOCK_CELLS_MAX];
    for (unsigned n = 0; n < count; n++) {
        const int site = (int)(block * count + n);
        const int driver = driver_at(s, site);
        const int cell = driver == NONE ? s->now.cell_at[site] : driver;
        const int form = driver == NONE ? BURIED : s->now.cell_at[site] == NONE ? COPY : ON_PIN;
        demands[n] = cell == NONE ? TERM_DEMAND_VACANT : s->demands[cell][form];
        for (unsigned w = 0; cell != NONE && w < SET_WORDS; w++)
            state.reads.words[w] |= s->reads[cell][form].words[w];
        if (form == COPY)
            state.burials +=
                s->request->ports[s->now.port_at[site]].urgent ? URGENT_BURIAL_COST : BURIAL_COST;
    }
    int flows[BLOCK_CELLS_MAX];
    state.lacking = lending_plan(s->chip, demands, flows);

    block_routing routing;
    routing.taken = 0;
    for (unsigned w = 0; w < SET_WORDS; w++)
        for (uint64_t left = state.reads.words[w]; left; left &= left - 1) {
            const int own = (int)(64 * w) + __builtin_ctzll(left);
            const int signal =
                own < PADS_MAX ? s->now.pad_of[own] : PADS_MAX + s->now.site_of[own - PADS_MAX];
            state.unrouted += ++state.inputs - state.unrouted > (int)s->chip->block_inputs ||
                              !route_add(&routing, s->choices->inputs[block], signal);
        }
    return state;
}

static int faults(const block_state *state) { return state->unrouted + state->lacking; }

static int cost(const block_state *state, int fault_cost) {
    return fault_cost * faults(state) + INPUT_COST * state->inputs + state->burials;
}

/* ---- Moves ---- */

typedef struct {
    int a, b;
    bool cells, ports; /* which of them change places */
} move;

static void exchange(int16_t *at, int16_t *place_of, int a, int b) {
    const int16_t first = at[a];
    at[a] = at[b];
    at[b] = first;
    if (at[a] != NONE)
        place_of[at[a]] = (int16_t)a;
    if (at[b] != NONE)
        place_of[at[b]] = (int16_t)b;
}

/* A move is its own undoing. */
static void make(search *s, move m) {
    if (m.cells)
        exchange(s->now.cell_at, s->now.site_of, m.a, m.b);
    if (m.ports)
        exchange(s->now.port_at, s->now.pad_of, m.a, m.b);
}

static move choose(search *s) {
    const logic *design = s->request->design;
    const unsigned pick = random_below(&s->random, design->cell_count + s->free_count);
    if (pick >= design->cell_count) {
        move m = {s->now.pad_of[s->free_ports[pick - design->cell_count]],
                  s->open_pads[random_below(&s->random, s->open_count)], false, true};
        m.cells = driver_at(s, m.a) != NONE || driver_at(s, m.b) != NONE;
        return m;
    }
    const int port = design->cells[pick].pad;
    const bool goes_home = port != NONE && s->now.pad_of[port] != s->now.site_of[pick] &&
                           random_below(&s->random, 4) == 0;
    return (move){s->now.site_of[pick],
                  goes_home ? s->now.pad_of[port]
                            : (int)random_below(&s->random, s->chip->cell_count),
                  true, false};
}

static bool reads_moved(const search *s, const block_state *state, move m) {
    for (int side = 0; side < 2; side++) {
        const int cell = m.cells ? s->now.cell_at[side ? m.a : m.b] : NONE;
        const int port = m.ports ? s->now.port_at[side ? m.a : m.b] : NONE;
        if ((cell != NONE && set_has(&state->reads, signal_of(FROM_FEEDBACK, (unsigned)cell))) ||
            (port != NONE && set_has(&state->reads, signal_of(FROM_PAD, (unsigned)port))))
            return true;
    }
    return false;
}

/* Keeps the move if it costs no more than `allowed`. */
static bool try_move(search *s, move m, int allowed, int fault_cost) {
    block_state after[BLOCKS_MAX];
    uint32_t changed = 0;
    int rise = 0;
    int gain_left = 0; /* the most that the blocks which only read the two could still win back */
    make(s, m);
    bool ok = m.a != m.b && is_legal(s, m.a) && is_legal(s, m.b);
    for (unsigned block = 0; ok && block < s->chip->block_count; block++) {
        if (block == (unsigned)m.a / s->chip->block_cells ||
            block == (unsigned)m.b / s->chip->block_cells) {
            after[block] = weigh(s, block);
            rise += cost(&after[block], fault_cost) - cost(&s->blocks[block], fault_cost);
            changed |= 1U << block;
        } else {
            gain_left += fault_cost * s->blocks[block].unrouted;
        }
    }
    for (unsigned block = 0; ok && block < s->chip->block_count; block++) {
        if (changed >> block & 1 || !reads_moved(s, &s->blocks[block], m))
            continue;
        ok = rise - gain_left <= allowed;
        after[block] = ok ? weigh(s, block) : s->blocks[block];
        rise += cost(&after[block], fault_cost) - cost(&s->blocks[block], fault_cost);
        gain_left -= fault_cost * s->blocks[block].unrouted;
        changed |= 1U << block;
    }
    if (!ok || rise > allowed) {
        make(s, m);
        return false;
    }
    for (; changed; changed &= changed - 1)
        s->blocks[__builtin_ctz(changed)] = after[__builtin_ctz(changed)];
    return true;
}

/* ---- The search ---- */

/* Outputs take their pads first, as an input can have any. */
static bool seat_ports(search *s, error *why_not) {
    const place_request *request = s->request;
    for (int outputs = 1; outputs >= 0; outputs--)
        for (const int *port = s->free_ports; port < s->free_ports + s->free_count; port++) {
            if ((s->driver[*port] != NONE) != outputs)
                continue;
            const int *pad = s->open_pads;
            while (pad < s->open_pads + s->open_count && s->now.port_at[*pad] != NONE)
                pad++;
            if (pad == s->open_pads + s->open_count ||
                (outputs && *pad >= (int)s->chip->cell_count))
                return fail(why_not, "no %spin is left for %s", outputs ? "output " : "",
                            request->ports[*port].name);
            s->now.port_at[*pad] = (int16_t)*port;
            s->now.pad_of[*port] = (int16_t)*pad;
        }
    return true;
}

static bool seat_cells(search *s, error *why_not) {
    const logic *design = s->request->design;
    unsigned site = 0;
    for (unsigned i = 0; i < design->cell_count; i++) {
        const bool on_pin = design->cells[i].pad != NONE && !s->must_bury[i];
        while (!on_pin && site < s->chip->cell_count &&
               (s->now.cell_at[site] != NONE || driver_at(s, (int)site) != NONE))
            site++;
        if (!on_pin && site == s->chip->cell_count)
            return fail(why_not, "it needs more than the part's %u macrocells", site);
        s->now.site_of[i] = (int16_t)(on_pin ? s->now.pad_of[design->cells[i].pad] : (int)site);
        s->now.cell_at[s->now.site_of[i]] = (int16_t)i;
    }
    return true;
}

static bool start(search *s, error *why_not) {
    const place_request *request = s->request;
    memset(&s->now, NONE, sizeof s->now);
    memset(s->driver, NONE, sizeof s->driver);
    for (unsigned i = 0; i < request->design->cell_count; i++)
        describe_cell(s, i);
    for (unsigned port = 0; port < request->port_count; port++) {
        s->now.pad_of[port] = (int16_t)request->ports[port].pad;
        if (request->ports[port].pad == NONE)
            s->free_ports[s->free_count++] = (int)port;
        else
            s->now.port_at[request->ports[port].pad] = (int16_t)port;
    }
    for (unsigned pad = 0; pad < s->chip->pad_count; pad++)
        if (*s->chip->pinout->pins[pad] && !request->forbidden[pad] && s->now.port_at[pad] == NONE)
            s->open_pads[s->open_count++] = (int)pad;
    return seat_ports(s, why_not) && seat_cells(s, why_not);
}

/* The layout with the fewest faults, and of those the cheapest. */
typedef struct {
    layout layout;
    int faults, cost;
} best;

static void remember(const search *s, best *so_far) {
    int all_faults = 0;
    int all_cost = 0;
    for (unsigned block = 0; block < s->chip->block_count; block++) {
        all_faults += faults(&s->blocks[block]);
        all_cost += cost(&s->blocks[block], 0);
    }
    if (all_faults < so_far->faults || (all_faults == so_far->faults && all_cost < so_far->cost))
        *so_far = (best){s->now, all_faults, all_cost};
}

static void weigh_all(search *s) {
    for (unsigned block = 0; block < s->chip->block_count; block++)
        s->blocks[block] = weigh(s, block);
}

/* As it cools, a fault comes to outweigh any burial. */
static void cool(search *s, uint64_t moves, best *so_far) {
    for (uint64_t done = 0; done < moves; done++) {
        const int sixteenths = (int)(16 * HOTTEST * (moves - done) / moves);
        const int fault_cost = FAULT_COST + (int)(URGENT_BURIAL_COST * done / moves);
        const uint64_t dice = random_next(&s->random);
        /* The trailing zeros are a whole number of halvings, and the top bits a part of one. */
        const int luck = 16 * __builtin_ctzll(dice | UINT64_C(1) << 32) + (int)(dice >> 60);
        if (try_move(s, choose(s), sixteenths * luck / 256, fault_cost))
            remember(s, so_far);
    }
}

static void explain(const search *s, error *why_not) {
    buffer text = {0};
    for (unsigned block = 0; block < s->chip->block_count; block++) {
        const block_state *state = &s->blocks[block];
        const short_name name = device_block_name(s->chip, block);
        if (state->inputs > (int)s->chip->block_inputs)
            buffer_printf(&text, "; block %s needs %d inputs, and has %u", name.text, state->inputs,
                          s->chip->block_inputs);
        else if (state->unrouted)
            buffer_printf(&text, "; block %s has no free route for %d of its %d inputs", name.text,
                          state->unrouted, state->inputs);
        if (state->lacking)
            buffer_printf(&text,
                          "; block %s needs %d more product term%s than its macrocells can "
                          "lend",
                          name.text, state->lacking, state->lacking > 1 ? "s" : "");
    }
    error_set(why_not, "in the best placement found, %s", buffer_text(&text) + (text.size ? 2 : 0));
    buffer_free(&text);
}

bool anneal(const device *chip, const place_request *request, placement *result, error *why_not) {
    search *s = xcalloc(1, sizeof *s);
    s->chip = chip;
    s->request = request;
    s->choices = routing_choices_new(chip);
    s->random = request->seed;
    best so_far = {.faults = INT32_MAX};
    bool ok = start(s, why_not);
    if (ok) {
        weigh_all(s);
        remember(s, &so_far);
        uint64_t moves =
            (uint64_t)FIRST_MOVES_PER_CELL * (request->design->cell_count + s->free_count);
        for (int attempt = 0; attempt < ATTEMPTS && (!attempt || so_far.faults); attempt++) {
            cool(s, moves, &so_far);
            moves *= MORE_MOVES;
        }
        s->now = so_far.layout;
        weigh_all(s);
        ok = !so_far.faults;
        if (!ok)
            explain(s, why_not);
    }
    for (unsigned i = 0; i < CELLS_MAX; i++)
        result->sites[i] = s->now.site_of[i];
    for (unsigned i = 0; i < PADS_MAX; i++)
        result->pads[i] = s->now.pad_of[i];
    free(s->choices);
    free(s);
    return ok;
}
