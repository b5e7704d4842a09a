/* Asks the simulator what a design's top module looks like, and which files it read. */
#include <stdlib.h>
#include <string.h>

#include "hdl/tools.h"
#include "hdl/z_paths.h"

#define SCAN_FORMAT "5" /* goes up when ports.c would read a tool's answer differently */

typedef struct {
    design *source;
    const char *top;
    const port_scanner *scanner;
} scan;

struct port_scanner {
    const char *tool;
    bool (*run)(const scan *job, const char *folder, cache_key *key, port_list *ports, error *err);
};

/* A file of the same name could later appear in a folder that is searched earlier. */
static void add_found_file(cache_key *key, const design *source, const char *path) {
    size_t before = key->inputs.count;
    cache_key_input(key, path);
    if (key->inputs.count == before)
        return;
    for (size_t i = 0; i < source->includes.count; i++) {
        const char *folder = source->includes.items[i];
        size_t length = strlen(folder);
        bool inside = strncmp(path, folder, length) == 0 && path[length] == '/';
        for (size_t j = 0; j < source->includes.count; j++) {
            char *rival = xprintf("%s/%s", source->includes.items[j],
                                  inside ? path + length + 1 : file_name(path));
            cache_key_input(key, rival);
            free(rival);
        }
    }
}

/* Takes one path from each line that starts with `start`: the rest of it, up to any `end`. */
static void add_found_files(cache_key *key, const design *source, const char *text,
                            const char *start, const char *end) {
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        if (strncmp(line, start, strlen(start)) != 0)
            continue;
        const char *at = *start ? line + strcspn(line, "\"\n") : line;
        at += *at == '"';
        char *path = xprintf("%.*s", (int)strcspn(at, end), at);
        if (*path)
            add_found_file(key, source, path);
        free(path);
    }
}

/* With no optimization an inner wire stays in the tree, where z_paths.c must see it. */
static bool run_verilator(const scan *job, const char *folder, bool json, buffer *log, error *err) {
    command cmd = {0};
    verilator_command(&cmd, job->source);
    command_add_all(&cmd, json ? "--json-only" : "--xml-only", "-O0", "-Wwarn-UNDRIVEN", "--prefix",
                    "V", "--Mdir", folder, NULL);
    if (job->top)
        command_add_all(&cmd, "--top-module", job->top, NULL);
    for (size_t i = 0; i < job->source->parameters.count; i++)
        command_add(&cmd, "-G%s", job->source->parameters.items[i]);
    return tool_run(&cmd, job->source->title, log, err);
}

/* The preprocessor marks each file that it enters. */
static bool find_includes(const scan *job, cache_key *key, error *err) {
    command cmd = {0};
    buffer text = {0};
    verilator_command(&cmd, job->source);
    command_add(&cmd, "-E");
    bool ok = tool_run(&cmd, job->source->title, &text, err);
    add_found_files(key, job->source, buffer_text(&text), "`line ", "\"\n");
    buffer_free(&text);
    return ok;
}

static bool scan_verilator(const scan *job, const char *folder, cache_key *key, port_list *ports,
                           error *err) {
    buffer log = {0};
    buffer answer = {0};
    bool json = false;
    bool ok = run_verilator(job, folder, json, &log, err);
    if (!ok && strstr(buffer_text(&log), "--xml-only")) {
        json = true;
        ok = run_verilator(job, folder, json, &log, err);
    }
    ok = ok && cache_read(folder, json ? "V.tree.json" : "V.xml", &answer, err);
    if (ok && json) {
        ports_from_verilator_json(ports, answer.data);
        z_paths_from_json(ports, answer.data, buffer_text(&log));
    } else if (ok) {
        ok = ports_from_verilator_xml(ports, answer.data, err) &&
             z_paths_from_xml(ports, answer.data, buffer_text(&log), err);
    }
    buffer_free(&answer);
    buffer_free(&log);
    return ok && find_includes(job, key, err);
}

static bool scan_icarus(const scan *job, const char *folder, cache_key *key, port_list *ports,
                        error *err) {
    command cmd = {0};
    buffer log = {0};
    buffer answer = {0};
    buffer files = {0};
    bool ok = icarus_command(&cmd, job->source, folder, err);
    command_add(&cmd, "-o%s/design.vvp", folder);
    command_add(&cmd, "-Mall=%s/files", folder);
    if (job->top)
        command_add(&cmd, "-s%s", job->top);
    for (size_t i = 0; job->top && i < job->source->parameters.count; i++)
        command_add(&cmd, "-P%s.%s", job->top, job->source->parameters.items[i]);
    ok = ok && tool_run(&cmd, job->source->title, &log, err) &&
         cache_read(folder, "design.vvp", &answer, err) && cache_read(folder, "files", &files, err);
    ports_from_vvp(ports, buffer_text(&answer));
    add_found_files(key, job->source, buffer_text(&files), "", "\n");
    command_free(&cmd);
    buffer_free(&files);
    buffer_free(&answer);
    buffer_free(&log);
    return ok;
}

const port_scanner verilator_scanner = {"verilator", scan_verilator};
const port_scanner icarus_scanner = {"iverilog", scan_icarus};

static bool build_scan(void *context, const char *folder, cache_key *key, error *err) {
    scan *job = context;
    char *work = xprintf("%s/work", folder);
    port_list ports = {0};
    bool ok = folder_make(work, err) && job->scanner->run(job, work, key, &ports, err);
    if (!ok && !job->source->verilog_2005) {
        /* A .v file may hold SystemVerilog, or older code with a net named `bit` or `do`. */
        error second;
        port_list_free(&ports);
        job->source->verilog_2005 = true;
        ok = job->scanner->run(job, work, key, &ports, &second);
    }
    buffer text = {0};
    buffer_printf(&text, "%s\n", job->source->verilog_2005 ? "2005" : "system");
    ports_to_text(&ports, &text);
    ok = ok && cache_write(folder, "ports", &text, err);
    buffer_free(&text);
    port_list_free(&ports);
    folder_remove(work);
    free(work);
    return ok;
}

bool design_scan(design *self, const char *top, const port_scanner *scanner, error *err) {
    scan job = {self, top, scanner ? scanner : &verilator_scanner};
    cache_key key = {.kind = "ports"};
    cache_key_word(&key, SCAN_FORMAT);
    cache_key_word(&key, top);
    design_key(self, &key);
    char *entry = cache_key_tool(&key, job.scanner->tool, err)
                      ? cache_get(&key, build_scan, &job, err)
                      : NULL;
    buffer text = {0};
    bool ok = entry && cache_read(entry, "ports", &text, err);
    port_list_free(&self->ports);
    ports_from_text(&self->ports, buffer_text(&text));
    self->verilog_2005 = strncmp(buffer_text(&text), "2005", 4) == 0;
    string_list_free(&self->inputs);
    self->inputs = key.inputs;
    key.inputs = (string_list){0};
    buffer_free(&text);
    cache_key_free(&key);
    free(entry);
    return ok && (self->ports.module || fail(err, "%s: no module found", self->title));
}
