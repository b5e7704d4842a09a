/* A design as Yosys reads it, and as Yosys synthesizes it.
 *
 * Yosys splits its commands at spaces, so it runs inside the build folder, is given files as
 * arguments, and reaches include folders through links there. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hdl/fold.h"
#include "hdl/keep.h"
#include "hdl/tools.h"
#include "hdl/tristate.h"
#include "hdl/yosys_json.h"
#include "util/share.h"

#define TRISTATE_VERSION "3" /* goes up when tristate.c would give another result */

/* insbuf keeps each assignment's direction, which flatten would lose. So would proc: a register
 * that reads an inout would be fed from the module's own driver of it, and not from the pin. Since
 * proc makes assignments too, insbuf runs on both sides of it. */
#define FLATTEN                                                                                    \
    "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; insbuf; proc -noopt; "     \
    "insbuf; flatten; delete t:$scopeinfo t:$print; "
static const char elaborate[] = FLATTEN "memory_collect; write_json flat.json";
/* A collected memory would be written out with every bit of its contents. */
static const char elaborate_marked[] = FLATTEN "setattr -unset src; write_json flat.json";
enum { MARKED_SECONDS = 3 };
static const char reread[] =
    "read_json flat.json; hierarchy -top " DESIGN_TOP "; opt_expr -keepdc; "
    "opt_clean; write_rtlil design.il";
/* The steps of `synth`, but memories stay whole: a memory model would become millions of gates. The
 * steps after words.json change no behaviour. */
static const char synthesize[] =
    "synth -top " DESIGN_TOP " -noalumacc -run :fine; opt -fast -full; design -save words; "
    "memory_map -rom-only; dffunmap; opt_clean; write_json words.json; design -load words; "
    "techmap; opt -fast; abc; opt -fast; splitnets; opt_clean; write_verilog -noattr netlist.v";

static const char keep_logic[] = "opt -fast -keepdc; write_verilog -noattr netlist.v";

static bool run_yosys(command *cmd, const design *source, const char *folder, buffer *log,
                      error *err) {
    size_t start = log->size;
    int status = command_run(cmd, folder, log, err);
    if (cmd->seconds && status == 128 + SIGKILL)
        error_set(err, YOSYS_TOO_SLOW);
    else if (status > 0)
        tool_blame("yosys", source->title, status, buffer_text(log) + start, err);
    command_free(cmd);
    return status == 0;
}

static bool write_defines(const design *source, const char *folder, error *err) {
    buffer text = {0};
    for (size_t i = 0; i < source->defines.count; i++) {
        const char *define = source->defines.items[i];
        int length = (int)strcspn(define, "=");
        buffer_printf(&text, "`define %.*s %s\n", length, define, define + length + 1);
    }
    bool ok = cache_write(folder, "defines.v", &text, err);
    buffer_free(&text);
    return ok;
}

static bool run_elaborate(const design *source, const char *steps, const char *work, buffer *log,
                          error *err) {
    buffer reader = {0};
    buffer script = {0};
    bool ok = true;
    buffer_printf(&reader, "verilog -defer -noblackbox%s", source->verilog_2005 ? "" : " -sv");
    buffer_printf(&script, "hierarchy -check -top " DESIGN_TOP);
    for (size_t i = 0; ok && i < source->includes.count; i++) {
        char *target = realpath(source->includes.items[i], NULL);
        char *link = xprintf("%s/include%zu", work, i);
        ok = (target && symlink(target, link) == 0) || fail(err, "%s: cannot make a link", link);
        buffer_printf(&reader, " -Iinclude%zu", i);
        buffer_printf(&script, " -libdir include%zu", i);
        free(link);
        free(target);
    }
    buffer_printf(&script, "; %s", steps);
    command cmd = {.seconds = steps == elaborate_marked ? MARKED_SECONDS : 0};
    command_add_all(&cmd, "yosys", "-q", "-E", "files", "-f", reader.data, "-p", script.data,
                    "defines.v", NULL);
    for (size_t i = 0; i < source->files.count; i++) {
        char *path = realpath(source->files.items[i], NULL);
        command_add(&cmd, "%s", path ? path : source->files.items[i]);
        free(path);
    }
    command_add(&cmd, DESIGN_TOP ".v");
    ok = ok && write_defines(source, work, err) &&
         cache_write(work, DESIGN_TOP ".v", &source->wrapper, err) &&
         run_yosys(&cmd, source, work, log, err);
    command_free(&cmd);
    buffer_free(&script);
    buffer_free(&reader);
    return ok;
}

/* Yosys also reads $readmemh files, and those included only for synthesis. It lists what it read
 * as a rule for make, with a backslash before each space in a name. */
static void add_files_read(cache_key *key, const char *work) {
    buffer rule = {0};
    error ignored;
    cache_read(work, "files", &rule, &ignored);
    for (const char *at = strchr(buffer_text(&rule), ':'); at && *at;) {
        buffer name = {0};
        if (*++at && at[0] != '/')
            buffer_printf(&name, "%s/", work);
        for (; *at && *at != ' ' && *at != '\n'; at++) {
            at += at[0] == '\\' && at[1] == ' ';
            buffer_append(&name, at, 1);
        }
        char *path = realpath(buffer_text(&name), NULL);
        if (path && strncmp(path, work, strlen(work)) != 0)
            cache_key_input(key, path);
        free(path);
        buffer_free(&name);
    }
    buffer_free(&rule);
}

/* Returns the whole file, or NULL. */
static cJSON *read_resolved(const design *source, const char *work, error *err) {
    buffer text = {0};
    cJSON *all = cache_read(work, "flat.json", &text, err) ? cJSON_Parse(text.data) : NULL;
    cJSON *top = cJSON_GetObjectItemCaseSensitive(cJSON_GetObjectItem(all, "modules"), DESIGN_TOP);
    buffer_free(&text);
    if (!top) {
        error_set(err, "cannot read the netlist that Yosys wrote");
        cJSON_Delete(all);
        return NULL;
    }
    if (source->keeps_nodes)
        keep_mark_buffers(top);
    tristates_resolve(top);
    return all;
}

static bool resolve_file(const design *source, const char *work, const char *folder, error *err) {
    cJSON *all = read_resolved(source, work, err);
    if (!all)
        return false;
    buffer text = {0};
    char *printed = cJSON_PrintUnformatted(all);
    buffer_printf(&text, "%s\n", printed);
    free(printed);
    const bool ok = cache_write(folder, "flat.json", &text, err);
    buffer_free(&text);
    cJSON_Delete(all);
    return ok;
}

static bool build_elaborated(void *context, const char *folder, cache_key *key, error *err) {
    const design *source = context;
    char *work = xprintf("%s/work", folder);
    buffer log = {0};
    command cmd = {0};
    command_add_all(&cmd, "yosys", "-q", "-p", reread, NULL);
    bool ok = folder_make(work, err) && run_elaborate(source, elaborate, work, &log, err) &&
              resolve_file(source, work, folder, err) &&
              run_yosys(&cmd, source, folder, &log, err) && cache_write(folder, "log", &log, err);
    add_files_read(key, work);
    folder_remove(work);
    command_free(&cmd);
    buffer_free(&log);
    free(work);
    return ok;
}

static char *elaborated_entry(const design *self, error *err) {
    cache_key key = {.kind = "yosys"};
    cache_key_word(&key, TRISTATE_VERSION);
    cache_key_word(&key, self->keeps_nodes ? "keep" : "");
    cache_key_word(&key, elaborate);
    cache_key_word(&key, reread);
    design_key(self, &key);
    char *entry = cache_key_tool(&key, "yosys", err)
                      ? cache_get(&key, build_elaborated, (void *)self, err)
                      : NULL;
    cache_key_free(&key);
    return entry;
}

char *design_for_yosys(const design *self, error *err) {
    char *entry = elaborated_entry(self, err);
    char *path = entry ? xprintf("%s/design.il", entry) : NULL;
    free(entry);
    return path;
}

/* A file that is included, or found by its module's name, is looked for in `work` first. Our
 * models of chips give way to their plain forms. */
static bool write_marked(const design *source, const mark_list *marks, const char *work,
                         design *copy, error *err) {
    bool ok = true;
    char *plain = share_path("rtl/models/plain");
    for (size_t i = 0; i < source->files.count; i++) {
        const char *file = source->files.items[i];
        if (design_file_is_model(file))
            string_list_printf(&copy->files, "%s/%s", plain, file_name(file));
        else
            string_list_add(&copy->files, file);
    }
    string_list_add(&copy->includes, work);
    string_list_add(&copy->includes, plain);
    free(plain);
    for (size_t i = 0; i < source->includes.count; i++)
        string_list_add(&copy->includes, source->includes.items[i]);
    for (size_t n = 0; ok && n < marks->paths.count; n++) {
        const char *original = marks->paths.items[n];
        size_t i = 0;
        while (i < source->files.count && !file_is_same(source->files.items[i], original))
            i++;
        char *path = i < source->files.count ? xprintf("%s/cartbench_marked%zu.v", work, i)
                                             : xprintf("%s/%s", work, file_name(original));
        ok = file_write(path, marks->texts.items[n], strlen(marks->texts.items[n]), err);
        if (i < source->files.count) {
            free(copy->files.items[i]);
            copy->files.items[i] = xprintf("%s", path);
        }
        free(path);
    }
    return ok;
}

cJSON *design_marked_netlist(const design *self, const mark_list *marks, error *err) {
    char *work = folder_make_temporary(NULL, err);
    if (!work)
        return NULL;
    design copy = *self; /* borrowed, but for these lists */
    copy.files = copy.includes = (string_list){0};
    buffer log = {0};
    cJSON *all = write_marked(self, marks, work, &copy, err) &&
                         run_elaborate(&copy, elaborate_marked, work, &log, err)
                     ? read_resolved(self, work, err)
                     : NULL;
    cJSON *top =
        cJSON_DetachItemFromObjectCaseSensitive(cJSON_GetObjectItem(all, "modules"), DESIGN_TOP);
    cJSON_Delete(all);
    buffer_free(&log);
    string_list_free(&copy.files);
    string_list_free(&copy.includes);
    folder_remove(work);
    free(work);
    return top;
}

typedef struct {
    const design *source;
    const char *elaborated, *script;
    bool quiet;
} synthesis;

/* The file is empty if the design cannot be folded. */
static bool write_folded(const char *folder, error *err) {
    buffer text = {0};
    buffer verilog = {0};
    bool ok = cache_read(folder, "words.json", &text, err);
    cJSON *all = cJSON_Parse(buffer_text(&text));
    const cJSON *top = yosys_member(yosys_member(all, "modules"), DESIGN_TOP);
    if (top)
        fold_cycle(top, &verilog);
    ok = ok && cache_write(folder, "folded.v", &verilog, err);
    char *path = xprintf("%s/words.json", folder);
    unlink(path);
    free(path);
    cJSON_Delete(all);
    buffer_free(&verilog);
    buffer_free(&text);
    return ok;
}

static bool build_netlist(void *context, const char *folder, cache_key *key, error *err) {
    (void)key;
    const synthesis *job = context;
    if (!job->quiet)
        fprintf(stderr, "building %s with Yosys\n", job->source->title);
    command cmd = {0};
    buffer log = {0};
    command_add_all(&cmd, "yosys", "-q", "-p", job->script, NULL);
    command_add(&cmd, "%s/design.il", job->elaborated);
    bool ok = run_yosys(&cmd, job->source, folder, &log, err) &&
              cache_write(folder, "log", &log, err) &&
              (job->script != synthesize || write_folded(folder, err));
    buffer_free(&log);
    return ok;
}

bool design_synthesize(design *self, const dut_options *options, bool to_gates, error *err) {
    char *elaborated = elaborated_entry(self, err);
    if (!elaborated)
        return false;
    cache_key key = {.kind = "netlist"};
    const char *script = to_gates ? synthesize : keep_logic;
    cache_key_word(&key, FOLD_FORMAT);
    cache_key_word(&key, script);
    cache_key_word(&key, elaborated);
    char *entry =
        cache_get(&key, build_netlist, &(synthesis){self, elaborated, script, options->quiet}, err);
    cache_key_free(&key);
    if (entry && options->show_warnings) {
        tool_show_log(elaborated);
        tool_show_log(entry);
    }
    string_list_free(&self->files);
    string_list_free(&self->includes);
    string_list_free(&self->inputs);
    buffer_free(&self->wrapper);
    bool ok = entry && cache_read(entry, "netlist.v", &self->wrapper, err) &&
              (!to_gates || cache_read(entry, "folded.v", &self->folded, err));
    free(entry);
    free(elaborated);
    return ok;
}

void design_fold(design *self) {
    /* A design with clocks of its own is never given a whole cycle at once. */
    if (!self->folded.size || self->map.clock_count)
        return;
    buffer_free(&self->wrapper);
    self->wrapper = self->folded;
    self->folded = (buffer){0};
    self->is_folded = true;
}
