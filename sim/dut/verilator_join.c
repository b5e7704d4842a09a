#include "dut/verilator_join.h"

#include <string.h>

#define ROOT "Vdut___024root___"

/* Six copies of more source than this take too long to compile. The REU has a third of it. */
enum { UNROLLED_BYTES_MAX = 160000 };

/* What Verilator's files show. */
typedef struct {
    bool is_plain_data, has_eval, has_usual_loops, has_active_logic;
    size_t hot_bytes;
} survey;

/* Whether `eval` is in this text, and calls just what runtime/unrolled.h does. */
static bool has_usual_loops(const char *text) {
    static const char *const calls[] = {
        "eval_triggers__ico(", "dump_triggers__ico(", "eval_ico(",           "eval_triggers__act(",
        "dump_triggers__act(", "eval_act(",           "dump_triggers__nba(", "eval_nba("};
    const char *at = strstr(text, "\nvoid " ROOT "eval(Vdut___024root* vlSelf) {");
    const char *end = at ? strstr(at, "\n}\n") : NULL;
    at = end ? strstr(at, "// Body") : NULL;
    for (size_t i = 0; at && i < CART_COUNT(calls); i++) {
        at = strstr(at + 1, ROOT);
        at = at && at < end && strncmp(at + strlen(ROOT), calls[i], strlen(calls[i])) == 0 ? at
                                                                                           : NULL;
    }
    return at && !memmem(at + 1, (size_t)(end - at), ROOT, strlen(ROOT));
}

static bool has_active_logic(const char *text) {
    const char *at = strstr(text, "void " ROOT "eval_act(Vdut___024root* vlSelf) {");
    const char *end = at ? strstr(at, "\n}\n") : NULL;
    return at && (!end || memmem(at, (size_t)(end - at), "// Body", strlen("// Body")));
}

static void look_at(survey *seen, const char *name, const buffer *file) {
    /* Members of these types cannot be saved by copying their bytes. */
    static const char *const owners[] = {"std::string", "VlQueue", "VlAssocArray", "VlClassRef"};
    const char *text = buffer_text(file);
    if (strcmp(name, "Vdut.cpp") == 0) {
        seen->has_eval = strstr(text, ROOT "eval(") != NULL;
    } else if (strcmp(file_suffix(name), "cpp") == 0) {
        seen->has_usual_loops |= has_usual_loops(text);
        seen->has_active_logic |= has_active_logic(text);
        seen->hot_bytes += file->size;
    } else if (strcmp(name, "Vdut.h") != 0) {
        for (size_t i = 0; i < CART_COUNT(owners); i++)
            seen->is_plain_data &= !strstr(text, owners[i]);
    }
}

static bool runs_rarely(const char *name) {
    return strstr(name, "__Trace") || strstr(name, "__Syms");
}

/* The files that set up and trace are most of the text, and are left unoptimized to keep the wait
 * after an edit short. The set-up files declare some of the fast path again, which a pragma would
 * catch too, so there it goes by Verilator's own attribute. */
bool verilator_join(const design *source, bool coverage, bool for_speed, const char *work,
                    error *err) {
    string_list files = {0};
    buffer hot = {0};
    buffer cold = {0};
    survey seen = {.is_plain_data = true};
    bool ok = folder_list(work, &files, err);
    buffer_printf(&hot, "#undef VL_ATTR_COLD\n"
                        "#define VL_ATTR_COLD __attribute__((cold, optimize(\"O0\")))\n");
    if (coverage)
        buffer_printf(&hot, "#include \"counters.h\"\n");
    for (size_t i = 0; ok && i < files.count; i++) {
        const char *name = file_name(files.items[i]);
        const bool is_code = strcmp(file_suffix(name), "cpp") == 0;
        if (is_code)
            buffer_printf(runs_rarely(name) ? &cold : &hot, "#include \"%s\"\n", name);
        if (is_code ? runs_rarely(name) || strstr(name, "__Slow")
                    : strcmp(file_suffix(name), "h") != 0)
            continue;
        buffer text = {0};
        ok = file_read_own(files.items[i], 1 << 28, &text, err);
        look_at(&seen, name, &text);
        buffer_free(&text);
    }
    const bool unrolls = for_speed && !coverage && seen.has_usual_loops && !seen.has_active_logic &&
                         seen.hot_bytes <= UNROLLED_BYTES_MAX;
    buffer_printf(&hot,
                  "#pragma GCC push_options\n#pragma GCC optimize(\"O0\")\n%s"
                  "#pragma GCC pop_options\n"
                  "#define DESIGN_HAS_EVAL %d\n#define DESIGN_IS_PLAIN_DATA %d\n"
                  "#define DESIGN_IS_FOLDED %d\n#define DESIGN_UNROLLS %d\n#define "
                  "DESIGN_WIRED_INPUTS 0x%llXU\n",
                  buffer_text(&cold), seen.has_eval, seen.is_plain_data, source->is_folded, unrolls,
                  (unsigned long long)source->map.wired);
    ok = ok && cache_write(work, "design.inc", &hot, err);
    buffer_free(&cold);
    buffer_free(&hot);
    string_list_free(&files);
    return ok;
}
