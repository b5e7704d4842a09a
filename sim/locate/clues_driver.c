#include <string.h>

#include "locate/clues.h"

enum { PAIRS_MAX = 4000000 };

/* Whether the design may have only one of the two lines. */
static bool are_alternatives(const token_list *t, unsigned first, unsigned second) {
    bool generates = false;
    for (size_t i = 0; i < t->count && t->items[i].line <= second; i++) {
        generates = token_is(t, i, "generate") || (generates && !token_is(t, i, "endgenerate"));
        if (t->items[i].line >= first && (generates || token_is(t, i, "`else `elsif `endif")))
            return true;
    }
    return false;
}

static void add_driver(clue_list *list, const source_mark *own, const source_mark *other) {
    clues_add(list,
              (clue){own->file, own->line, 0,
                     xprintf("`%s` is driven here, and on line %u too", own->text, other->line)});
}

void clues_of_drivers(clue_list *list, const sources *s, const search_result *found) {
    const source_mark *end = s->marks.items + s->marks.count;
    size_t pairs = 0;
    for (const source_mark *a = s->marks.items; a < end && !search_explains(found); a++) {
        if (a->kind != MARK_DRIVER || a->file == s->converted)
            continue;
        if (a->is_inout)
            clues_add(
                list,
                (clue){a->file, a->line, search_is_clean(found) ? DIAGNOSIS_LINES - 1 : 0,
                       xprintf("`%s` is an inout, but this line has no Z to let it go", a->text)});
        for (const source_mark *b = a + 1; b < end && b->module == a->module && pairs < PAIRS_MAX;
             b++, pairs++) {
            if (b->kind != MARK_DRIVER || b->file != a->file || strcmp(a->text, b->text) != 0 ||
                are_alternatives(&s->files[a->file], a->line, b->line))
                continue;
            add_driver(list, b, a);
            add_driver(list, a, b);
            return;
        }
    }
}
