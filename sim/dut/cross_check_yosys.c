/* The source and Yosys's netlist both run under Icarus, which builds at once and knows which levels
 * are unknown. Its order of events can make a glitch, though, so Verilator gets the last word
 * before Yosys is blamed. It also stands in where Icarus cannot run the design. */
#include <stdlib.h>
#include <string.h>

#include "dut/backends.h"
#include "dut/cross_check.h"

enum { SEEDS = 12, HAZARDS_TRIED = 24 };

/* One design's outputs, two samples to a cycle. `unknown` has a bit for each pin. */
static cart_sample *samples_of(cart_answer *answers) { return (cart_sample *)answers; }

/* A pin at the end of one phase. */
typedef struct {
    size_t sample, pin;
} place;

static bool is_unknown(const cart_sample *samples, place at) {
    return samples[at.sample].unknown >> at.pin & 1;
}

static uint64_t level_at(const cross_job *job, const cart_sample *samples, place at) {
    const cart_pin *pin = &job->source->cart->pins[at.pin];
    return sample_word(samples[at.sample], pin) & pin->mask;
}

static bool known_to_differ(const cross_job *job, const cart_sample *a, const cart_sample *b,
                            place at) {
    return !is_unknown(a, at) && !is_unknown(b, at) && level_at(job, a, at) != level_at(job, b, at);
}

/* Data matters only while it is driven, and an address while it is used. */
static bool matters(const cross_job *job, const cart_sample *source, place at) {
    const cart_pin *pin = &job->source->cart->pins[at.pin];
    const cart_sample care = {.out = compare_pins_out(source[at.sample].out),
                              .lines = compare_pins_lines(source[at.sample].lines)};
    return sample_word(care, pin) & ~sample_word(job->source->map.absent, pin) & pin->mask;
}

/* Moves on to the next place that matters, in order of time. Start from {0, SIZE_MAX}. */
static bool next_place(const cross_job *job, const cart_sample *source, place *at) {
    do {
        if (++at->pin == job->source->cart->pin_count)
            *at = (place){at->sample + 1, 0};
    } while (at->sample < 2 * job->check->count && !matters(job, source, *at));
    return at->sample < 2 * job->check->count;
}

static char *describe(const cross_job *job, place at) {
    return xprintf("pin %s differs in cycle %zu of %s", job->source->cart->pins[at.pin].name,
                   at.sample / 2, job->after_failure ? "the failing run" : "a random run");
}

static cart_sample *under_icarus(const cross_job *job, const design *subject, error *err) {
    return samples_of(cross_check_play(job, icarus_open(subject, &job->options, err), 0, err));
}

/* A pin that depends on the flip-flops' power-up values counts as unknown. */
static cart_sample *under_verilator(const cross_job *job, const design *subject, error *err) {
    cart_sample *first = NULL;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        cart_sample *next = samples_of(
            cross_check_play(job, verilator_open(subject, &job->options, err), seed, err));
        if (!next) {
            free(first);
            return NULL;
        }
        for (place at = {0, 0}; first && at.sample < 2 * job->check->count; at.sample++)
            for (at.pin = 0; at.pin < subject->cart->pin_count; at.pin++)
                first[at.sample].unknown |= (uint32_t)known_to_differ(job, first, next, at)
                                            << at.pin;
        if (first)
            free(next);
        else
            first = next;
    }
    return first;
}

/* ---- Is the source the cause? ---- */

/* The source under Icarus, with these hazards edited away. NULL if it no longer builds. */
static cart_sample *edited_under_icarus(const cross_job *job, const hazard *chosen, size_t count) {
    const design *source = job->source;
    error ignored;
    char *folder = folder_make_temporary(job->folder, &ignored);
    if (!folder)
        return NULL;
    design edited = *source;
    edited.files = edited.includes = edited.defines = (string_list){0};
    string_list_add(&edited.includes, folder);
    for (size_t i = 0; i < source->includes.count; i++)
        string_list_add(&edited.includes, source->includes.items[i]);
    string_list_add(&edited.defines, HAZARD_DEFINED "=1");
    for (size_t i = 0; i < source->defines.count; i++)
        string_list_add(&edited.defines, source->defines.items[i]);
    /* Included files are copied too, and are found beside the copies that include them. */
    string_list sources = design_sources(source);
    for (size_t i = 0; i < sources.count; i++)
        free(hazards_edit(chosen, count, sources.items[i], folder, &ignored));
    for (size_t i = 0; i < source->files.count; i++) {
        char *copy = xprintf("%s/%s", folder, file_name(source->files.items[i]));
        string_list_add(&edited.files, file_exists(copy) ? copy : source->files.items[i]);
        free(copy);
    }
    cart_sample *samples = under_icarus(job, &edited, &ignored);
    string_list_free(&sources);
    string_list_free(&edited.files);
    string_list_free(&edited.includes);
    string_list_free(&edited.defines);
    free(folder);
    return samples;
}

/* Whether the edits change what the source does at `at`, or with `anywhere` at any place.
 * `if_broken` is the answer if they leave nothing that Icarus can build. */
static bool edits_matter(const cross_job *job, const hazard *chosen, size_t count,
                         const cart_sample *source, place at, bool anywhere, bool if_broken) {
    cart_sample *edited = edited_under_icarus(job, chosen, count);
    bool matter = edited ? is_unknown(edited, at) != is_unknown(source, at) ||
                               known_to_differ(job, edited, source, at)
                         : if_broken;
    for (at = (place){0, SIZE_MAX}; edited && anywhere && !matter && next_place(job, source, &at);)
        matter = known_to_differ(job, edited, source, at);
    free(edited);
    return matter;
}

/* Blames each hazard that no simulation can rule out, and returns whether there was one. */
static bool blame_kinds(const cross_job *job, const hazard_list *all, unsigned kinds, place at) {
    char *difference = describe(job, at);
    bool any = false;
    for (size_t i = 0; i < all->count; i++) {
        if (kinds >> all->items[i].kind & 1 && !path_is_vhdl(all->items[i].file)) {
            cross_check_blame(job->check, difference, &all->items[i], 1);
            any = true;
        }
    }
    free(difference);
    return any;
}

static bool blame_source(const cross_job *job, const hazard_list *all, const cart_sample *source,
                         place at) {
    char *difference = describe(job, at);
    size_t edits = 0;
    bool found = false;
    for (const hazard *each = all->items; each < all->items + all->count; each++) {
        if (each->edit && !path_is_vhdl(each->file) && edits++ < HAZARDS_TRIED &&
            /* A short list may stand for latches, whose races no two simulations run alike. */
            edits_matter(job, each, 1, source, at, each->kind == HAZARD_SENSITIVITY, false)) {
            cross_check_blame(job->check, difference, each, 1);
            found = true;
        }
    }
    free(difference);
    if (!found && edits && edits_matter(job, all->items, all->count, source, at, false, true))
        return blame_kinds(job, all, ~(1U << HAZARD_INITIAL), at);
    return found || blame_kinds(job, all, 1U << HAZARD_CASE, at);
}

/* ---- Verilator's word ---- */

/* Verilator loses a Z that passes through a variable, and then shows a bus as always driven. */
static bool lost_a_z(const cross_job *job, const cart_sample *source, const cart_sample *made) {
    cart_sample always[2] = {source[0], made[0]};
    for (size_t i = 0; i < 2 * job->check->count; i++) {
        always[0] = (cart_sample){.out = always[0].out & source[i].out,
                                  .lines = always[0].lines & source[i].lines};
        always[1] = (cart_sample){.out = always[1].out & made[i].out,
                                  .lines = always[1].lines & made[i].lines};
    }
    return job->source->map.has_pads &&
           ((always[0].out & ~always[1].out & (CART_DATA_OE | CART_MEM_DATA_OE)) ||
            (always[0].lines & ~always[1].lines & ~(CART_MASTER_ADDR | CART_MASTER_READ)));
}

static bool blame_yosys(const cross_job *job, place at, error *err) {
    char *difference = describe(job, at);
    error_set(
        err,
        "what Yosys made of %s does not behave as its source does: %s. No code for synthesis "
        "alone explains that, so the mistake is Yosys's, and there is no verdict on the design.",
        job->source->title, difference);
    free(difference);
    return false;
}

static void note_unchecked(const cross_job *job, const char *why) {
    job->check->met_unknown = true;
    cross_check_note(job->check, xprintf("what Yosys made of %s was not checked against its "
                                         "source: %.*s",
                                         job->source->title, (int)strcspn(why, "\n"), why));
}

/* `by_icarus` is the source's result there, or NULL. */
static bool ask_verilator(const cross_job *job, const design *netlist, const hazard_list *all,
                          const cart_sample *by_icarus, error *err) {
    error why;
    cart_sample *made = under_verilator(job, netlist, &why);
    cart_sample *source = made ? under_verilator(job, job->source, &why) : NULL;
    if (source && lost_a_z(job, source, made)) {
        free(source);
        source = NULL;
        error_set(&why, "Icarus cannot run it, and Verilator loses a Z in it");
    }
    const cart_sample *reference = by_icarus ? by_icarus : source;
    bool ok = true;
    if (!made || !reference)
        note_unchecked(job, why.text);
    for (place at = {0, SIZE_MAX}; made && reference && next_place(job, reference, &at);) {
        job->check->met_unknown |= is_unknown(made, at) || is_unknown(reference, at);
        if (!known_to_differ(job, reference, made, at) || (source && is_unknown(source, at)))
            continue;
        if (source && !known_to_differ(job, source, made, at)) {
            char *difference = describe(job, at);
            cross_check_note(job->check,
                             xprintf("Icarus runs the source differently from Verilator and from "
                                     "synthesis, as a race or a delay would make it: %s",
                                     difference));
            free(difference);
        } else if (by_icarus || !blame_kinds(job, all, ~(1U << HAZARD_INITIAL), at)) {
            ok = blame_yosys(job, at, err);
        }
        break;
    }
    free(source);
    free(made);
    return ok;
}

/* After a failure an X on either side is worth explaining, as it may be what failed. */
static bool find_difference(const cross_job *job, const cart_sample *source,
                            const cart_sample *made, place *at) {
    place doubtful = {SIZE_MAX, 0};
    for (*at = (place){0, SIZE_MAX}; next_place(job, source, at);) {
        if (known_to_differ(job, source, made, *at))
            return true;
        job->check->met_unknown |= is_unknown(source, *at) || is_unknown(made, *at);
        if (job->after_failure && (is_unknown(source, *at) || is_unknown(made, *at)))
            doubtful = *at;
    }
    *at = doubtful;
    return doubtful.sample != SIZE_MAX;
}

bool cross_check_yosys(const cross_job *job, const design *netlist, error *err) {
    error ignored;
    hazard_list all = hazards_find(job->source);
    cart_sample *source = under_icarus(job, job->source, &ignored);
    cart_sample *made = source ? under_icarus(job, netlist, &ignored) : NULL;
    place at;
    const bool settled = made && (!find_difference(job, source, made, &at) ||
                                  blame_source(job, &all, source, at) || is_unknown(source, at));
    const bool ok = settled || ask_verilator(job, netlist, &all, source, err);
    free(made);
    free(source);
    hazards_free(&all);
    return ok;
}
