/* The VHDL bench of vhdl_replay.h. It repeats the entity's own context, generics and port types, so
 * that these may be anything that the user's packages declare. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "hdl/tokens.h"
#include "hdl/vhdl_replay.h"

/* Every name has our prefix or its whole path, as the user's context may hide any other. */
static const char conversions[] =
    "  subtype cartbench_level is ieee.std_logic_1164.std_ulogic;\n"
    "  constant cartbench_letters : string(1 to 9) := \"UX01ZWLH-\";\n"
    "  function cartbench_in(cartbench_c : character) return cartbench_level is begin\n"
    "    case cartbench_c is when '0' => return '0'; when '1' => return '1';\n"
    "      when 'z' => return 'Z'; when others => return 'X'; end case;\n"
    "  end;\n"
    "  function cartbench_in(cartbench_c : character) return bit is begin\n"
    "    return bit'val(boolean'pos(cartbench_c = '1'));\n"
    "  end;\n"
    "  function cartbench_out(cartbench_l : cartbench_level) return character is begin\n"
    "    return cartbench_letters(cartbench_level'pos(cartbench_l) + 1);\n"
    "  end;\n"
    "  function cartbench_out(cartbench_l : bit) return character is begin\n"
    "    return cartbench_letters(bit'pos(cartbench_l) + 3);\n"
    "  end;\n";

/* Nearly every port is a level or an array of levels. A port of another type needs arithmetic. */
static const char integers[] = "integer natural positive";

typedef struct {
    const token_list *t;
    size_t context, entity; /* where the context clause and the entity start */
    size_t generics, ports; /* their opening brackets, or 0 */
} entity;

static bool find_entity(const token_list *t, const char *name, entity *found) {
    size_t context = 0;
    for (size_t i = 0; i < t->count; i = token_find(t, i, ";") + 1) {
        if (token_is(t, i, "entity") && token_is(t, i + 1, name) && token_is(t, i + 2, "is")) {
            *found = (entity){t, context, i, 0, 0};
            i += 3;
            if (token_is(t, i, "generic")) {
                found->generics = i + 1;
                i = token_closer(t, i + 1) + 2;
            }
            found->ports = i + 1;
            return token_is(t, i, "port");
        }
        if (!token_is(t, i, "library use context"))
            context = token_find(t, i, ";") + 1;
    }
    return false;
}

/* Calls `each` with the name and the type of every item in the list that opens at `bracket`. */
typedef void item_visitor(void *context, const token_list *t, size_t name, size_t type, size_t end);

static void visit_items(const token_list *t, size_t bracket, item_visitor *each, void *context) {
    for (size_t i = bracket; bracket && token_is(t, i, i == bracket ? "(" : ";");) {
        const size_t colon = token_find(t, ++i, ": ;");
        const size_t end = token_find(t, colon, ";");
        const size_t type = colon + 1 + token_is(t, colon + 1, "in out inout buffer");
        for (i += token_is(t, i, "signal constant"); i < colon; i += 2)
            each(context, t, i, type, end);
        i = end;
    }
}

static void write_signal(void *context, const token_list *t, size_t name, size_t type, size_t end) {
    buffer_printf(context, "  signal %.*s : ", TOKEN_TEXT(t->items[name]));
    tokens_append(context, t, type, end);
    buffer_printf(context, ";\n");
}

static void write_actual(void *context, const token_list *t, size_t name, size_t type, size_t end) {
    (void)type;
    (void)end;
    buffer *text = context;
    buffer_printf(text, "%s%.*s", text->data[text->size - 1] == '(' ? "" : ", ",
                  TOKEN_TEXT(t->items[name]));
}

/* How the VHDL names one port of the Verilog, which has a record's field A.B as A_B. */
typedef struct {
    const port *p;
    char *name;
    size_t type;
    bool is_field;
} match;

static void try_match(void *context, const token_list *t, size_t name, size_t type, size_t end) {
    (void)end;
    match *m = context;
    const token word = t->items[name];
    if ((m->name && !m->is_field) || strncasecmp(m->p->name, word.text, word.length) != 0)
        return;
    const char *rest = m->p->name + word.length;
    if (*rest && *rest != '_')
        return;
    free(m->name);
    *m = (match){m->p, xprintf("%.*s%s%s", TOKEN_TEXT(word), *rest ? "." : "", rest + !!*rest),
                 type, *rest != '\0'};
}

static void write_level(buffer *text, const char *name, const char *index, bool drives) {
    if (drives)
        buffer_printf(text, "%s%s <= cartbench_in(cartbench_line(cartbench_at));", name, index);
    else
        buffer_printf(text, "std.textio.write(cartbench_line, cartbench_out(%s%s));", name, index);
    buffer_printf(text, " cartbench_at := cartbench_at + 1;");
}

static void write_number(buffer *text, const match *m, const char *type, bool drives) {
    const unsigned last = m->p->width - 1;
    if (!drives) {
        buffer_printf(text,
                      "for cartbench_i in %u downto 0 loop cartbench_n := %s'pos(%s);\n"
                      "          for cartbench_j in 1 to cartbench_i loop cartbench_n := "
                      "(cartbench_n - cartbench_n mod 2) / 2; end loop;\n"
                      "          std.textio.write(cartbench_line, cartbench_n mod 2); end loop;",
                      last, type, m->name);
        return;
    }
    buffer_printf(
        text,
        "cartbench_n := 0; for cartbench_i in 0 to %u loop cartbench_n := 2 * "
        "cartbench_n + boolean'pos(cartbench_line(cartbench_at) = '1');\n"
        "          cartbench_at := cartbench_at + 1; end loop; %s <= %s'val(cartbench_n);",
        last, m->name, type);
}

/* Statements that drive, or else write out, each port of one direction. */
static bool write_ports(buffer *text, const entity *e, const port_list *ports,
                        port_direction direction, bool drives) {
    for (const port *p = ports->items; p < ports->items + ports->count; p++) {
        match m = {.p = p};
        if (p->direction != direction)
            continue;
        visit_items(e->t, e->ports, try_match, &m);
        if (!m.name)
            return false;
        buffer_printf(text, "        ");
        if (!m.is_field &&
            (token_is(e->t, m.type, integers) || token_is(e->t, m.type, "boolean"))) {
            write_number(text, &m, token_is(e->t, m.type, integers) ? "integer" : "boolean",
                         drives);
        } else if (p->width > 1 || (!m.is_field && token_is(e->t, m.type + 1, "("))) {
            buffer_printf(text, "for cartbench_i in %s'range loop ", m.name);
            write_level(text, m.name, "(cartbench_i)", drives);
            buffer_printf(text, " end loop;");
        } else {
            write_level(text, m.name, "", drives);
        }
        buffer_printf(text, "\n");
        free(m.name);
    }
    return true;
}

/* It ends with a failure, as a source that makes its own clock would otherwise run for ever. */
static bool write_player(buffer *text, const entity *e, const port_list *ports) {
    buffer_printf(text,
                  "  process\n"
                  "    file cartbench_recorded : std.textio.text open read_mode is \"recorded\";\n"
                  "    file cartbench_replayed : std.textio.text open write_mode is \"replayed\";\n"
                  "    variable cartbench_line : std.textio.line;\n"
                  "    variable cartbench_at, cartbench_n : integer;\n"
                  "  begin\n"
                  "    while not std.textio.endfile(cartbench_recorded) loop\n"
                  "      std.textio.readline(cartbench_recorded, cartbench_line);\n"
                  "      cartbench_at := cartbench_line'left + 1;\n"
                  "      if cartbench_line(cartbench_line'left) = 'd' then\n");
    bool ok = write_ports(text, e, ports, PORT_INPUT, true) &&
              write_ports(text, e, ports, PORT_INOUT, true);
    buffer_printf(text, "      else\n        std.textio.deallocate(cartbench_line);\n");
    ok = ok && write_ports(text, e, ports, PORT_INOUT, false) &&
         write_ports(text, e, ports, PORT_OUTPUT, false);
    buffer_printf(text, "        std.textio.writeline(cartbench_replayed, cartbench_line);\n"
                        "      end if;\n"
                        "      wait for std.standard.us; -- longer than any `after`\n"
                        "    end loop;\n"
                        "    std.textio.file_close(cartbench_replayed);\n"
                        "    assert false report \"the end\" severity failure;\n"
                        "    wait;\n"
                        "  end process;\n");
    return ok;
}

static bool write_bench(buffer *text, const entity *e, const port_list *ports) {
    const token_list *t = e->t;
    buffer_printf(text, "library ieee; use ieee.std_logic_1164.all;\n");
    tokens_append(text, t, e->context, e->entity);
    buffer_printf(text, "entity " VHDL_BENCH " is\n");
    tokens_append(text, t, e->entity + 3, e->ports - 1);
    buffer_printf(text, "end;\narchitecture replay of " VHDL_BENCH " is\n%s", conversions);
    visit_items(t, e->ports, write_signal, text);
    buffer_printf(text, "begin\n  cartbench_source : entity work.%s", ports->module);
    if (e->generics) {
        buffer_printf(text, " generic map (");
        visit_items(t, e->generics, write_actual, text);
        buffer_printf(text, ")");
    }
    buffer_printf(text, " port map (");
    visit_items(t, e->ports, write_actual, text);
    buffer_printf(text, ");\n");
    const bool ok = write_player(text, e, ports);
    buffer_printf(text, "end;\n");
    return ok;
}

bool vhdl_bench_write(buffer *text, const string_list *files, const port_list *ports) {
    bool found = false;
    bool ok = false;
    for (size_t i = 0; !found && i < files->count; i++) {
        token_list t = tokens_read(files->items[i]);
        entity e;
        found = find_entity(&t, ports->module, &e);
        ok = found && write_bench(text, &e, ports);
        tokens_free(&t);
    }
    return ok;
}
