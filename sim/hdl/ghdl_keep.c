/* GHDL leaves a signal's attributes out of its Verilog, so `keep` is carried over by name. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "hdl/ghdl_netlist.h"

static const char marks[] = "keep syn_keep";
static const char affirmatives[] = "true \"true\" \"yes\" 1 '1'";

/* The name of the entity whose architecture holds token `i`; 0 if there is none. */
static size_t entity_of(const token_list *t, size_t i) {
    while (i && !(token_is(t, i, "architecture") && token_is(t, i + 2, "of")))
        i--;
    return i ? i + 3 : 0;
}

/* A module has its entity's name, followed by the values of any generics. */
static bool is_made_of(const ghdl_module *m, token entity) {
    const char *name = ghdl_line(m, m->first) + strlen("module ");
    return strncasecmp(name, entity.text, entity.length) == 0 &&
           (!name[entity.length] || name[entity.length] == '_');
}

static void mark(string_list *lines, token entity, token signal) {
    net_name name;
    snprintf(name, sizeof name, "%.*s", TOKEN_TEXT(signal));
    for (ghdl_module m = {.lines = lines}; ghdl_next_module(&m);) {
        const size_t n = is_made_of(&m, entity) ? ghdl_declaration(&m, name) : NO_LINE;
        if (n != NO_LINE && strncmp(ghdl_line(&m, n), "wire ", 5) == 0)
            ghdl_replace(&m, n, xprintf("  (* keep *) %s", ghdl_line(&m, n)));
    }
}

void ghdl_mark_kept(buffer *verilog, const string_list *files) {
    string_list lines = lines_of(buffer_text(verilog));
    for (size_t f = 0; f < files->count; f++) {
        token_list t = tokens_read(files->items[f]);
        /* attribute keep of A, B : signal is true; */
        for (size_t i = 0; i < t.count; i++) {
            if (!token_is(&t, i, "attribute") || !token_is(&t, i + 1, marks) ||
                !token_is(&t, i + 2, "of"))
                continue;
            const size_t colon = token_find(&t, i, ": ;");
            const size_t entity = entity_of(&t, i);
            for (size_t n = i + 3; entity && token_is(&t, colon + 3, affirmatives) && n < colon;
                 n += 2)
                mark(&lines, t.items[entity], t.items[n]);
        }
        tokens_free(&t);
    }
    buffer_free(verilog);
    for (size_t n = 0; n < lines.count; n++)
        buffer_printf(verilog, "%s\n", lines.items[n]);
    string_list_free(&lines);
}
