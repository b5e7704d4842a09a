#include "report/vcd_merge.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define VCD_FILE_MAX ((size_t)1 << 30)
#define SPACES " \t\r\n"

/* "" at the end of the file. */
static const char *word(vcd_source *vcd) {
    char *start = vcd->next + strspn(vcd->next, SPACES);
    vcd->next = start + strcspn(start, SPACES);
    if (*vcd->next)
        *vcd->next++ = '\0';
    return start;
}

/* Joins the words up to $end. */
static void rest(vcd_source *vcd, buffer *words) {
    for (const char *w = word(vcd); *w && strcmp(w, "$end") != 0; w = word(vcd))
        buffer_printf(words, "%s", w);
}

static uint64_t unit_of(const char *timescale) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit = NULL;
    uint64_t fs = strtoull(timescale, &unit, 10);
    for (size_t i = 0; i < sizeof units / sizeof units[0] && strcmp(unit, units[i]) != 0; i++)
        fs *= 1000;
    return fs ? fs : 1000000;
}

typedef struct {
    unsigned depth;  /* of the scope that is open */
    unsigned hidden; /* how many of the open scopes are the simulator's and the wrapper's */
    buffer path;     /* of the outermost scope of the design */
} position;

static void read_scope(vcd_source *vcd, position *at, buffer *header) {
    word(vcd);
    const char *name = word(vcd);
    const bool of_wrapper = strncmp(name, "cartbench_", 10) == 0 || strcmp(name, "pads") == 0;
    if (at->depth++ == at->hidden && (!at->hidden || of_wrapper)) {
        at->hidden++;
        return;
    }
    buffer_printf(header, "$scope module %s $end\n", name);
    if (at->depth == at->hidden + 1) {
        at->path.size = 0;
        buffer_printf(&at->path, "%s", name);
    }
}

static void read_variable(vcd_source *vcd, const position *at, buffer *header) {
    const char *type = word(vcd);
    const char *width = word(vcd);
    const char *id = word(vcd);
    const char *name = word(vcd);
    buffer range = {0};
    rest(vcd, &range);
    if (at->depth > at->hidden)
        buffer_printf(header, "$var %s %s ~%s %s %s $end\n", type, width, id, name,
                      buffer_text(&range));
    else /* its changes are copied with the rest, so it has to be declared; vcd2fst reads by lines
          */
        buffer_printf(header,
                      "$scope module wrapper $end\n$var %s %s ~%s %s %s $end\n$upscope $end\n",
                      type, width, id, name, buffer_text(&range));
    if (at->depth == at->hidden + 1 && strcmp(buffer_text(&at->path), "dut") == 0) {
        char *full = xprintf("%s.%s%s", buffer_text(&at->path), name, buffer_text(&range));
        string_list_add(&vcd->signals, full);
        free(full);
    }
    buffer_free(&range);
}

bool vcd_open(vcd_source *vcd, const char *path, buffer *header, error *err) {
    *vcd = (vcd_source){.unit_fs = 1000000};
    if (!file_read(path, VCD_FILE_MAX, &vcd->contents, err))
        return false;
    vcd->next = vcd->contents.data;
    position at = {0};
    for (const char *w = word(vcd); *w && strcmp(w, "$enddefinitions") != 0; w = word(vcd)) {
        if (strcmp(w, "$var") == 0) {
            read_variable(vcd, &at, header);
            continue;
        }
        if (strcmp(w, "$scope") == 0)
            read_scope(vcd, &at, header);
        else if (strcmp(w, "$upscope") == 0 && at.depth > at.hidden && at.depth--)
            buffer_printf(header, "$upscope $end\n");
        else if (strcmp(w, "$upscope") == 0 && at.depth)
            at.hidden = --at.depth;
        buffer words = {0};
        rest(vcd, &words);
        if (strcmp(w, "$timescale") == 0)
            vcd->unit_fs = unit_of(buffer_text(&words));
        buffer_free(&words);
    }
    buffer_free(&at.path);
    return true;
}

void vcd_copy_until(vcd_source *vcd, uint64_t end_ns, uint64_t *now_ns, buffer *out) {
    while (vcd->next && *(vcd->next += strspn(vcd->next, SPACES))) {
        if (*vcd->next == '#') {
            uint64_t time = strtoull(vcd->next + 1, NULL, 10);
            uint64_t ns = time * vcd->unit_fs / 1000000;
            if (ns >= end_ns)
                return;
            if (ns > *now_ns)
                buffer_printf(out, "#%" PRIu64 "\n", *now_ns = ns);
        }
        const char *w = word(vcd);
        if (strchr("bBrRsS", *w))
            buffer_printf(out, "%s ~%s\n", w, word(vcd));
        else if (!strchr("#$", *w))
            buffer_printf(out, "%c~%s\n", *w, w + 1);
    }
}

void vcd_close(vcd_source *vcd) {
    buffer_free(&vcd->contents);
    string_list_free(&vcd->signals);
}
