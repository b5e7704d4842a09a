#include "locate/sources.h"

#include <stdlib.h>
#include <string.h>

#include "locate/clues.h"

static void add_file(sources *s, const char *path) {
    for (size_t i = 0; i < s->paths.count; i++)
        if (file_is_same(s->paths.items[i], path))
            return;
    if (!file_exists(path) || file_is_folder(path) || design_file_is_model(path))
        return;
    s->files = xgrow(s->files, s->paths.count, sizeof *s->files);
    s->files[s->paths.count] = tokens_read(path);
    string_list_add(&s->paths, path);
}

void sources_read(sources *s, const design *d, bool sparing) {
    *s = (sources){.converted = SIZE_MAX};
    for (size_t i = 0; i < d->files.count; i++) {
        if (d->vhdl.verilog && strcmp(d->files.items[i], d->vhdl.verilog) == 0)
            s->converted = s->paths.count;
        add_file(s, d->files.items[i]);
    }
    for (size_t i = 0; i < d->inputs.count; i++)
        if (!path_is_vhdl(d->inputs.items[i]))
            add_file(s, d->inputs.items[i]);
    s->marks = marks_make(&s->paths, s->files, sparing);
    s->marks.has_temporaries = s->converted != SIZE_MAX;
    for (source_mark *m = s->marks.items; m && m < s->marks.items + s->marks.count; m++)
        m->is_temporary = m->file == s->converted && sources_is_made_up(s, m);
    for (size_t i = 0; i < d->vhdl.files.count; i++)
        add_file(s, d->vhdl.files.items[i]);
}

void sources_free(sources *s) {
    for (size_t i = 0; i < s->paths.count; i++)
        tokens_free(&s->files[i]);
    free(s->files);
    string_list_free(&s->paths);
    marks_free(&s->marks);
}

/* ---- Naming lines ---- */

typedef struct {
    source_place place; /* its share is the sum of its candidates' weights */
    const candidate *best;
} suspect_line;

static void append_count(buffer *text, unsigned part, unsigned all, const char *what) {
    if (all == 1)
        buffer_printf(text, "the %s trial", what);
    else if (part == all)
        buffer_printf(text, "all %u %s trials", all, what);
    else
        buffer_printf(text, "%u of %u %s trials", part, all, what);
}

static char *reason(const sources *s, const netlist *n, const search_result *found,
                    const candidate *c) {
    buffer text = {0};
    const source_mark *m = n->sites[c->edit.site].mark;
    if (m->file != s->converted)
        edit_describe(&text, &c->edit, n);
    else /* GHDL's names would mean nothing to the user */
        buffer_printf(&text, "with %s here",
                      m->kind == MARK_CONSTANT        ? "another constant"
                      : m->kind >= MARK_EDGE          ? "another clock or edge"
                      : c->edit.kind == EDIT_OPERATOR ? "another operator"
                      : c->edit.kind >= EDIT_SIGNAL   ? "another signal or one more"
                                                      : "a value inverted or held");
    if (c->effect == CANDIDATE_MOVES) {
        buffer_printf(&text, ", the wrong pin changes, but the failure stays");
    } else if (c->effect == CANDIDATE_MENDS_ONCE) {
        buffer_printf(&text, " for one cycle, this failure is mended");
    } else {
        buffer_printf(&text, ", ");
        append_count(&text, c->mended, found->failing, "failing");
        buffer_printf(&text, c->mended == 1 ? " is mended" : " are mended");
        if (c->whole < c->mended)
            buffer_printf(&text, " (%u only for a while)", c->mended - c->whole);
        if (c->broken)
            buffer_printf(&text, ", but %u of all %u fail%s sooner", c->broken,
                          found->failing + found->passing, c->broken == 1 ? "s" : "");
        else if (found->passing)
            buffer_printf(&text, " and the %u that passed still pass%s", found->passing,
                          found->passing == 1 ? "es" : "");
    }
    return text.data;
}

static size_t places_of(const sources *s, const source_mark *m, source_place places[PLACES_MAX]) {
    if (m->file == s->converted)
        return sources_in_vhdl(s, m, places);
    places[0] = (source_place){m->file, m->line, 1};
    return 1;
}

/* Takes over `why`. A line is named once. */
static void add_line(const sources *s, diagnosis *d, size_t file, unsigned line, char *why) {
    bool is_new = d->count < DIAGNOSIS_LINES;
    for (size_t i = 0; i < d->count; i++)
        is_new &= d->lines[i].line != line || strcmp(d->lines[i].file, s->paths.items[file]) != 0;
    if (is_new)
        diagnosis_add(d, s->paths.items[file], buffer_text(&s->files[file].text), line, why);
    else
        free(why);
}

/* Adds the clues whose turn has come, or all that there is room for. */
static void add_clues(const sources *s, diagnosis *d, clue_list *clues, bool all) {
    for (clue *h = clues->items; h < clues->items + clues->count; h++) {
        if (h->why && (all || h->rank <= d->count)) {
            add_line(s, d, h->file, h->line, h->why);
            h->why = NULL;
        }
    }
}

/* Returns how many there are. The caller frees them. */
static size_t find_suspects(const sources *s, const netlist *n, const search_result *found,
                            suspect_line **all) {
    suspect_line *lines = NULL;
    size_t count = 0;
    for (const candidate *c = found->items; c < found->items + found->count; c++) {
        source_place places[PLACES_MAX];
        for (size_t k = places_of(s, n->sites[c->edit.site].mark, places); k--;) {
            size_t i = 0;
            while (i < count &&
                   (lines[i].place.file != places[k].file || lines[i].place.line != places[k].line))
                i++;
            if (i == count) {
                lines = xgrow(lines, count++, sizeof *lines);
                lines[i] = (suspect_line){{places[k].file, places[k].line, 0}, c};
            }
            lines[i].place.share += places[k].share * c->weight;
        }
    }
    *all = lines;
    return count;
}

/* Each is returned once. */
static suspect_line take_likeliest(suspect_line *lines, size_t count) {
    suspect_line *best = lines;
    for (suspect_line *each = lines; each < lines + count; each++)
        best = each->place.share > best->place.share ? each : best;
    const suspect_line taken = *best;
    best->place.share = -1;
    return taken;
}

static void clues_of_other_search(clue_list *clues, const sources *s, const netlist *n,
                                  const search_result *other) {
    suspect_line *lines = NULL;
    const size_t count = find_suspects(s, n, other, &lines);
    for (size_t named = 0; named < count && named + 1 < DIAGNOSIS_LINES; named++) {
        const suspect_line best = take_likeliest(lines, count);
        if (best.best->whole < other->items->whole || best.best->broken)
            break;
        char *why = reason(s, n, other, best.best);
        clues_add(clues, (clue){best.place.file, best.place.line, 1,
                                xprintf("for another failure: %s", why)});
        free(why);
    }
    free(lines);
}

const candidate *sources_name(const sources *s, const netlist *n, const search_result *found,
                              const search_result *elsewhere, diagnosis *d) {
    suspect_line *lines = NULL;
    const size_t count = find_suspects(s, n, found, &lines);
    clue_list clues = {0};
    clues_of_drivers(&clues, s, found);
    clues_of_other_search(&clues, s, n, elsewhere);
    clues_of_widths(&clues, s, n, found);
    const candidate *first = NULL;
    for (size_t named = 0; named < count && (!named || d->count < DIAGNOSIS_LINES); named++) {
        add_clues(s, d, &clues, false);
        const suspect_line best = take_likeliest(lines, count);
        add_line(s, d, best.place.file, best.place.line, reason(s, n, found, best.best));
        first = first ? first : best.best;
    }
    add_clues(s, d, &clues, true);
    free(clues.items);
    free(lines);
    return first;
}
