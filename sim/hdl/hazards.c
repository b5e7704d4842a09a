#include "hdl/hazards.h"

#include <stdlib.h>
#include <string.h>

#include "util/share.h"

void hazard_add(hazard_list *found, hazard_kind kind, const char *path, const token_list *tokens,
                token span, const char *edit, char *what) {
    found->items = xgrow(found->items, found->count, sizeof *found->items);
    found->items[found->count++] = (hazard){kind,
                                            xprintf("%s", path),
                                            xprintf("%s:%u: %s", path, span.line, what),
                                            edit ? xprintf("%s", edit) : NULL,
                                            (size_t)(span.text - tokens->text.data),
                                            span.length};
    free(what);
}

static bool mentions(token comment, const char *first, const char *second) {
    char *text = xprintf("%.*s", TOKEN_TEXT(comment));
    const char *start = text + 2 + strspn(text + 2, " \t");
    bool is_pragma = false;
    static const char *const openers[] = {"synopsys", "synthesis", "pragma", "rtl_synthesis"};
    for (size_t i = 0; i < CART_COUNT(openers); i++)
        is_pragma |= strcasestr(start, openers[i]) == start;
    const bool found = is_pragma && (strcasestr(start, first) || strcasestr(start, second));
    free(text);
    return found;
}

static void add_case_pragma(hazard_list *found, const char *path, const token_list *t, token at) {
    hazard_add(found, HAZARD_CASE, path, t, at, NULL,
               xprintf("full_case and parallel_case let synthesis build other logic than the case "
                       "statement describes"));
}

static void find_pragmas(hazard_list *found, const char *path, const token_list *t) {
    for (size_t i = 0; i < t->comment_count; i++) {
        token span = t->comments[i];
        if (mentions(span, "full_case", "parallel_case"))
            add_case_pragma(found, path, t, span);
        if (!mentions(span, "translate_off", "synthesis_off"))
            continue;
        while (i + 1 < t->comment_count &&
               !mentions(t->comments[i], "translate_on", "synthesis_on"))
            i++;
        span.length = (size_t)(t->comments[i].text - span.text) + t->comments[i].length;
        hazard_add(found, HAZARD_SKIPPED, path, t, span, "",
                   xprintf("synthesis skips the code from here to line %u (translate_off)",
                           t->comments[i].line));
    }
}

static void find_macro(hazard_list *found, const char *path, const token_list *t, size_t i) {
    const bool synthesis = token_is(t, i, "SYNTHESIS YOSYS");
    if (!synthesis && !token_is(t, i, "VERILATOR verilator __ICARUS__"))
        return;
    hazard_add(found, HAZARD_MACRO, path, t, t->items[i],
               synthesis ? HAZARD_DEFINED : "CARTBENCH_UNDEFINED",
               xprintf("%.*s %.*s gives synthesis other code than a simulator",
                       TOKEN_TEXT(t->items[i - 1]), TOKEN_TEXT(t->items[i])));
}

/* One hazard for each level that synthesis may choose. They share a sentence. */
static void find_dont_care(hazard_list *found, const char *path, const token_list *t, size_t i) {
    const token literal = t->items[i];
    const char *const marks = t->is_vhdl ? "X-" : "xX";
    char *text = xprintf("%.*s", TOKEN_TEXT(literal));
    const bool is_bits =
        t->is_vhdl ? strchr("'\"", *text) && !text[strspn(text, "'\"01XZLH-")] : *text == '\'';
    /* A choice of a case statement is followed by one of these, and assigns nothing. */
    const bool is_choice = t->is_vhdl ? token_is(t, i + 1, "=> |")
                                      : token_is(t, token_find(t, i, "; : ="), ":") &&
                                            !token_is(t, i - 2, "?") && !token_is(t, i - 1, "?");
    const bool assigned = is_bits && strpbrk(text, marks) && !is_choice &&
                          (!t->is_vhdl || token_is(t, i - 1, "<= := => else &"));
    for (int level = 0; assigned && level < 2; level++) {
        char *edit = xprintf("%s", text);
        for (char *at = edit; (at = strpbrk(at, marks));)
            *at = (char)(!level ? '0' : strpbrk(text, "hH") && !t->is_vhdl ? 'f' : '1');
        hazard_add(found, HAZARD_DONT_CARE, path, t, literal, edit,
                   xprintf("synthesis may give this unknown value any level"));
        free(edit);
    }
    free(text);
}

void hazards_find_in(hazard_list *found, const char *path, const token_list *t) {
    find_pragmas(found, path, t);
    hazards_find_sensitivity(found, path, t);
    for (size_t i = 0; i < t->count; i++) {
        if (strchr("'\"", *t->items[i].text))
            find_dont_care(found, path, t, i);
        if (t->is_vhdl)
            continue;
        if (token_is(t, i, "`ifdef `ifndef `elsif"))
            find_macro(found, path, t, i + 1);
        if (token_is(t, i, "full_case parallel_case") ||
            (token_is(t, i, "unique priority") && token_is(t, i + 1, "case casez casex")))
            add_case_pragma(found, path, t, t->items[i]);
        if (token_is(t, i, "initial"))
            hazard_add(found, HAZARD_INITIAL, path, t, t->items[i], NULL,
                       xprintf("synthesis keeps only the constants that an initial block assigns, "
                               "and some tools ignore it"));
    }
}

static void add_source(string_list *sources, const design *source, const char *path) {
    bool skip =
        !file_exists(path) || (source->vhdl.verilog && file_is_same(path, source->vhdl.verilog));
    for (size_t i = 0; i < sources->count; i++)
        skip = skip || file_is_same(sources->items[i], path);
    char *relative = xprintf("rtl/models/%s", file_name(path));
    char *model = share_path(relative); /* these are ours, and are never synthesized */
    if (!skip && !file_is_same(path, model))
        string_list_add(sources, path);
    free(model);
    free(relative);
}

string_list design_sources(const design *source) {
    string_list sources = {0};
    const string_list *const lists[] = {&source->vhdl.files, &source->files, &source->inputs};
    for (size_t n = 0; n < CART_COUNT(lists); n++)
        for (size_t i = 0; i < lists[n]->count; i++)
            add_source(&sources, source, lists[n]->items[i]);
    return sources;
}

static int by_offset(const void *left, const void *right) {
    const hazard *a = left;
    const hazard *b = right;
    return a->offset != b->offset ? (a->offset > b->offset) - (a->offset < b->offset)
                                  : strcmp(a->edit ? a->edit : "", b->edit ? b->edit : "");
}

hazard_list hazards_find(const design *source) {
    hazard_list found = {0};
    string_list sources = design_sources(source);
    for (size_t i = 0; i < sources.count; i++) {
        token_list tokens = tokens_read(sources.items[i]);
        const size_t first = found.count;
        hazards_find_in(&found, sources.items[i], &tokens);
        if (found.count > first)
            qsort(found.items + first, found.count - first, sizeof *found.items, by_offset);
        tokens_free(&tokens);
    }
    string_list_free(&sources);
    return found;
}

void hazards_free(hazard_list *found) {
    for (size_t i = 0; i < found->count; i++) {
        free(found->items[i].file);
        free(found->items[i].sentence);
        free(found->items[i].edit);
    }
    free(found->items);
}

void design_synthesis_hazards(const design *source, string_list *sentences) {
    hazard_list found = hazards_find(source);
    for (size_t i = 0; i < found.count; i++)
        if (!i || strcmp(found.items[i].sentence, found.items[i - 1].sentence) != 0)
            string_list_add(sentences, found.items[i].sentence);
    hazards_free(&found);
}

char *hazards_edit(const hazard *chosen, size_t count, const char *path, const char *folder,
                   error *err) {
    buffer text = {0};
    buffer edited = {0};
    bool ok = file_read(path, SOURCE_BYTES_MAX, &text, err);
    size_t done = 0;
    for (const hazard *each = chosen; each < chosen + count; each++) {
        /* A hazard may lie inside a stretch that an earlier edit has taken out. */
        if (!each->edit || each->offset < done || each->offset + each->length > text.size ||
            !file_is_same(each->file, path))
            continue;
        buffer_append(&edited, buffer_text(&text) + done, each->offset - done);
        buffer_printf(&edited, "%s", each->edit);
        done = each->offset + each->length;
    }
    buffer_append(&edited, buffer_text(&text) + done, text.size - done);
    char *copy = xprintf("%s/%s", folder, file_name(path));
    if (!ok || !file_write(copy, edited.data, edited.size, err)) {
        free(copy);
        copy = NULL;
    }
    buffer_free(&edited);
    buffer_free(&text);
    return copy;
}
