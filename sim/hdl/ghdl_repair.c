/* GHDL writes some gates as Verilog that means something else, or is no Verilog at all. Each
 * repair knows the faulty shape, so a version that writes the gate correctly is left alone. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hdl/ghdl_netlist.h"

/* An operand: a net or a constant, which has no space in it. */
typedef char operand[1024];
#define OPERAND "%1023[^ ;()]"

/* ---- Single statements ---- */

/* A constant of more than 32 bits keeps its VHDL quotes, which make it a string of characters. */
static void mend_long_constants(const ghdl_module *m, size_t n) {
    for (const char *open = NULL; (open = strchr(m->lines->items[n], '"'));) {
        const char *line = m->lines->items[n];
        const int width = (int)strspn(open + 1, "01XZ");
        if (!width || open[width + 1] != '"')
            return;
        ghdl_replace(m, n,
                     xprintf("%.*s%d'b%.*s%s", (int)(open - line), line, width, width, open + 1,
                             open + width + 2));
    }
}

/* The right value for `assign NAME = VALUE;`, or NULL if VALUE is right. */
static char *mended_value(const char *value) {
    operand a;
    operand b;
    char sign[3];
    if (sscanf(value, "$signed(" OPERAND ") >> " OPERAND, a, b) == 2 && *b != '>')
        return xprintf("$signed(%s) >>> %s", a, b);
    if (sscanf(value, OPERAND " %2[/%=!] " OPERAND, a, sign, b) != 3)
        return NULL;
    if (strstr(value, "// sdiv") || strstr(value, "// srem"))
        return xprintf("$signed(%s) %s $signed(%s)", a, sign, b);
    if (strstr(value, "// smod")) /* the result takes the divisor's sign */
        return xprintf("($signed(%s) %% $signed(%s) + $signed(%s)) %% $signed(%s)", a, b, b, b);
    /* In VHDL no level equals '-', 'X' or 'Z'. In Verilog the comparison would be unknown. */
    const char *constant = isdigit((unsigned char)*a) ? a : b;
    if (sign[1] == '=' && isdigit((unsigned char)*constant) && strpbrk(constant, "XZxz"))
        return xprintf("1'b%d", *sign == '!');
    return NULL;
}

static void mend_assignment(const ghdl_module *m, size_t n) {
    net_name name;
    const char *value = ghdl_assignment(m, n, name);
    char *mended = value ? mended_value(value) : NULL;
    if (mended)
        ghdl_replace(m, n, xprintf("  assign %s = %s;", name, mended));
    free(mended);
}

/* abs, minimum and maximum are left in VHDL. */
static void mend_vhdl_statement(const ghdl_module *m, size_t n) {
    const char *line = ghdl_line(m, n);
    net_name name;
    operand a;
    operand b;
    const char *when = strstr(line, " when ");
    const char *otherwise = strstr(line, " else ");
    if (sscanf(line, NET_NAME " <= std_logic_vector(abs $signed(" OPERAND, name, a) == 2)
        ghdl_replace(m, n, xprintf("  assign %s = $signed(%s) < 0 ? -%s : %s;", name, a, a, a));
    else if (when && otherwise > when && sscanf(line, NET_NAME " <= " OPERAND, name, a) == 2 &&
             sscanf(otherwise, " else " OPERAND, b) == 1)
        ghdl_replace(m, n,
                     xprintf("  assign %s = %.*s ? %s : %s;", name, (int)(otherwise - when) - 6,
                             when + 6, a, b));
}

/* A signal with an initial value becomes a variable that two blocks assign. The initial block would
 * win their race, so the value is left to the register that drives the signal. */
static void mend_initial_signal(const ghdl_module *m, size_t n) {
    net_name name;
    operand value;
    operand start;
    if (!strstr(ghdl_line(m, n), "// (isignal)") ||
        sscanf(ghdl_line(m, n), NET_NAME " = " OPERAND, name, value) != 2 ||
        strcmp(ghdl_line(m, n + 1), "initial") != 0)
        return;
    mend_long_constants(m, n + 2);
    const size_t declaration = ghdl_declaration(m, name);
    if (declaration == NO_LINE || sscanf(ghdl_line(m, n + 2), "%*s %*s " OPERAND, start) != 1)
        return;
    ghdl_replace(m, declaration, xprintf("  wire%s", ghdl_line(m, declaration) + strlen("reg")));
    ghdl_replace(m, n - 1, xprintf("%s", ""));
    ghdl_replace(m, n, xprintf("  assign %s = %s; // (signal) from %s", name, value, start));
    ghdl_replace(m, n + 1, xprintf("%s", ""));
    ghdl_replace(m, n + 2, xprintf("%s", ""));
}

/* ---- Blocks ---- */

/* What `with ... select NAME <= ...` gives when others. */
static const char *others_of(const string_list *vhdl, const char *name) {
    char *opening = xprintf(" select %s <=", name);
    size_t n = 0;
    while (n < vhdl->count && !strcasestr(vhdl->items[n], opening))
        n++;
    free(opening);
    while (n < vhdl->count && !strchr(vhdl->items[n], ';'))
        n++;
    if (n == vhdl->count || !strstr(vhdl->items[n], " when others;"))
        return NULL;
    return vhdl->items[n] + strspn(vhdl->items[n], " ");
}

/* A case statement loses its default, and so would keep its last value. */
static void mend_case(const ghdl_module *m, size_t n, const string_list *vhdl) {
    if (strncmp(ghdl_line(m, n), "case (", 6) != 0)
        return;
    net_name name = "";
    bool has_default = false;
    for (n++; n < m->end && strcmp(ghdl_line(m, n), "endcase") != 0; n++) {
        has_default |= strncmp(ghdl_line(m, n), "default", 7) == 0;
        sscanf(ghdl_line(m, n), "%*s " NET_NAME, name);
        /* A late assignment would let a derived clock overtake the data. */
        char *late = strstr(m->lines->items[n], " <= ");
        if (late)
            memmove(late + 1, late + 2, strlen(late + 2) + 1);
    }
    const char *others = has_default || n == m->end ? NULL : others_of(vhdl, name);
    if (!others)
        return;
    char *value = ghdl_operand(m, others);
    ghdl_replace(m, n, xprintf("      default: %s = %s;\n    endcase", name, value));
    free(value);
}

/* An asynchronous load acts only at its edge in Verilog, but for as long as it lasts in VHDL and in
 * a chip. Synthesis reads it correctly, so the block that follows the data is for simulators. */
static void mend_load(const ghdl_module *m, size_t n) {
    net_name load;
    net_name name;
    net_name value;
    if (!strstr(ghdl_line(m, n), " or posedge ") ||
        sscanf(ghdl_line(m, n + 1), "if (" NET_NAME, load) != 1 ||
        sscanf(ghdl_line(m, n + 2), NET_NAME " <= " NET_NAME, name, value) != 2 ||
        isdigit((unsigned char)*value) || n + 4 >= m->end ||
        strncmp(ghdl_line(m, ghdl_declaration(m, value)), "localparam", 10) == 0)
        return;
    buffer text = {0};
    buffer_printf(&text, "%s\n`ifndef SYNTHESIS\n  always @(", m->lines->items[n + 4]);
    const unsigned width = ghdl_width(m, value);
    if (width < 2)
        buffer_printf(&text, "posedge %s or negedge %s", value, value);
    for (unsigned i = 0; width > 1 && i < width; i++)
        buffer_printf(&text, "%sposedge %s[%u] or negedge %s[%u]", i ? " or " : "", value, i, value,
                      i);
    buffer_printf(&text,
                  ")\n`ifdef __ICARUS__\n    #0 // the load may be about to end\n`endif\n"
                  "    if (%s) %s <= %s;\n`endif",
                  load, name, value);
    ghdl_replace(m, n + 4, text.data);
}

/* The block of a register with an asynchronous reset, or NO_LINE. */
static size_t reset_block(const ghdl_module *m, const char *net) {
    net_name name;
    for (size_t n = m->first; n < m->end; n++)
        if (strstr(ghdl_line(m, n), " or posedge ") &&
            sscanf(ghdl_line(m, n + 2), NET_NAME " <= ", name) == 1 && strcmp(name, net) == 0)
            return n;
    return NO_LINE;
}

/* Gives `bits`, the highest first, to the registers that a net is made of. */
static void give_initial(const ghdl_module *m, const char *net, const char *bits) {
    net_name part;
    const size_t block = reset_block(m, net);
    const char *value = ghdl_assignment(m, ghdl_driver(m, net), part);
    const unsigned width = ghdl_width(m, net);
    if (block != NO_LINE)
        ghdl_replace(m, block,
                     xprintf("  initial %s = %u'b%.*s;\n%s", net, width, (int)width, bits,
                             m->lines->items[block]));
    for (const char *at = value && *value == '{' ? value : ""; *at == '{' || *at == ',';
         at += strcspn(at, ",}")) {
        at += strspn(at, "{, ");
        const unsigned part_width = ghdl_width(m, at);
        if (!part_width || part_width > strlen(bits) || sscanf(at, NET_NAME, part) != 1)
            return;
        give_initial(m, part, bits);
        bits += part_width;
    }
}

/* A register with an asynchronous reset loses the initial value of its signal. */
static void mend_initial_register(const ghdl_module *m, size_t n) {
    net_name net;
    operand bits;
    if (sscanf(ghdl_line(m, n), "assign %*s = " NET_NAME "; // (signal) from %*[0-9]'b" OPERAND,
               net, bits) == 2 &&
        strlen(bits) == ghdl_width(m, net))
        give_initial(m, net, bits);
}

/* GHDL 5 writes a latch as a block that takes the data at both edges of the enable. */
static void mend_latch(const ghdl_module *m, size_t n) {
    net_name enable;
    net_name name;
    operand value;
    char close = 0;
    if (sscanf(ghdl_line(m, n), "always @(" NET_NAME "%c", enable, &close) != 2 || close != ')' ||
        sscanf(ghdl_line(m, n + 1), NET_NAME " <= " OPERAND, name, value) != 2)
        return;
    ghdl_replace(m, n, xprintf("  always @*"));
    ghdl_replace(m, n + 1, xprintf("    if (%s) %s = %s;", enable, name, value));
}

/* ---- Names ---- */

/* Verilog's keywords that are free for names in VHDL, less the two that GHDL uses in mid-line. */
static const char keywords[] =
    "always assign automatic buf bufif0 bufif1 casex casez cell cmos config deassign default "
    "defparam design disable edge endcase endconfig endfunction endgenerate endmodule "
    "endprimitive endspecify endtable endtask event force forever fork genvar highz0 highz1 ifnone "
    "incdir include initial input instance integer join large liblist localparam macromodule "
    "medium module nmos noshowcancelled notif0 notif1 output parameter pmos primitive pull0 pull1 "
    "pulldown pullup rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 "
    "scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table "
    "task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned uwire vectored wand "
    "weak0 weak1 wire wor";

/* GHDL itself uses such a word only to open a line. A name there is followed by an index or by an
 * assignment. */
static void escape_keywords(buffer *verilog) {
    token_list t = tokens_of(buffer_text(verilog), verilog->size, false);
    buffer_free(verilog);
    size_t done = 0;
    for (size_t i = 1; i < t.count; i++) {
        const token word = t.items[i];
        const size_t before = i - (token_is(&t, i - 1, "(") && i > 1 ? 2 : 1);
        const bool opens_line = t.items[before].line < word.line && word.text[word.length] != '[' &&
                                !token_is(&t, i + 1, "<= =");
        if (opens_line || !token_is(&t, i, keywords))
            continue;
        buffer_append(verilog, t.text.data + done, token_offset(&t, i) - done);
        buffer_printf(verilog, "\\%.*s ", TOKEN_TEXT(word));
        done = token_offset(&t, i) + word.length;
    }
    buffer_append(verilog, buffer_text(&t.text) + done, t.text.size - done);
    tokens_free(&t);
}

void ghdl_repair(buffer *verilog, const char *as_vhdl) {
    string_list lines = lines_of(buffer_text(verilog));
    string_list vhdl = lines_of(as_vhdl);
    for (ghdl_module m = {.lines = &lines}; ghdl_next_module(&m);) {
        for (size_t n = m.first; n < m.end; n++) {
            mend_long_constants(&m, n);
            mend_assignment(&m, n);
            mend_vhdl_statement(&m, n);
            mend_initial_signal(&m, n);
        }
        for (size_t n = m.first; n < m.end; n++) {
            mend_case(&m, n, &vhdl);
            mend_load(&m, n);
            mend_latch(&m, n);
        }
        ghdl_restore_registers(&m, &vhdl);
        for (size_t n = m.first; n < m.end; n++)
            mend_initial_register(&m, n);
    }
    ghdl_connect_inouts(&lines);
    buffer_free(verilog);
    for (size_t n = 0; n < lines.count; n++)
        buffer_printf(verilog, "%s\n", lines.items[n]);
    escape_keywords(verilog);
    string_list_free(&vhdl);
    string_list_free(&lines);
}
