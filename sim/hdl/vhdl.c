/* If Verilog files come with it, the top module is taken to be among those (an adapter around a
 * VHDL core), and the VHDL's own top entity is converted with its default generics. */
#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hdl/tokens.h"
#include "hdl/tools.h"
#include "hdl/vhdl.h"
#include "util/bit_range.h"

typedef struct {
    const char *title, *top;
    string_list files, generics;
    char *variant; /* NAME=VALUE, which the entity may lack */
} conversion;

static int create(const char *folder, const char *name) {
    char *path = xprintf("%s/%s", folder, name);
    int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    free(path);
    return fd;
}

static bool run_ghdl(const conversion *job, const char *folder, const char *standard,
                     const char *variant, buffer *log, error *err) {
    command cmd = {0};
    command_add_all(&cmd, "ghdl", "--synth", standard, "-fsynopsys", "-frelaxed", "-fexplicit",
                    "--mb-comments", "--no-formal", "--out=verilog", NULL);
    command_add(&cmd, "--workdir=%s", folder);
    if (variant)
        command_add(&cmd, "-g%s", variant);
    for (size_t i = 0; i < job->generics.count; i++)
        command_add(&cmd, "-g%s", job->generics.items[i]);
    for (size_t i = 0; i < job->files.count; i++)
        command_add(&cmd, "%s", job->files.items[i]);
    command_add_all(&cmd, "-e", job->top, NULL);

    int fds[3] = {create(folder, "converted.v"), create(folder, "log"), -1};
    pid_t child = fds[0] >= 0 && fds[1] >= 0 ? tool_start(&cmd, fds, err) : -1;
    int status = child > 0 ? tool_wait(child) : -1;
    for (int i = 0; i < 2; i++)
        if (fds[i] < 0 || close(fds[i]) != 0)
            error_set(err, "%s: cannot write to the build cache", folder);
    buffer_free(log);
    if (status > 0 && cache_read(folder, "log", log, err))
        tool_blame("ghdl", job->title, status, log->data, err);
    command_free(&cmd);
    return status == 0;
}

static bool convert_as(const conversion *job, const char *folder, const char *standard,
                       error *err) {
    buffer log = {0};
    bool ok = run_ghdl(job, folder, standard, job->variant, &log, err);
    if (ok && job->variant)
        ok = cache_write(folder, "took-variant", &log, err);
    else if (job->variant && strstr(buffer_text(&log), "no generic"))
        ok = run_ghdl(job, folder, standard, NULL, &log, err);
    buffer_free(&log);
    return ok;
}

static bool build_verilog(void *context, const char *folder, cache_key *key, error *err) {
    (void)key;
    error second; /* older code may use a word that VHDL-2008 reserves, such as `force` */
    return convert_as(context, folder, "--std=08", err) ||
           convert_as(context, folder, "--std=93c", &second);
}

static char *convert(const conversion *job, error *err) {
    cache_key key = {.kind = "vhdl"};
    cache_key_word(&key, job->top);
    cache_key_word(&key, job->variant);
    cache_key_words(&key, &job->generics);
    for (size_t i = 0; i < job->files.count; i++)
        cache_key_input(&key, job->files.items[i]);
    char *entry =
        cache_key_tool(&key, "ghdl", err) ? cache_get(&key, build_verilog, (void *)job, err) : NULL;
    cache_key_free(&key);
    return entry;
}

bool design_convert_vhdl(design *self, const dut_options *options, const char *top,
                         vhdl_outcome *outcome, error *err) {
    conversion job = {.title = self->title};
    string_list verilog = {0};
    for (size_t i = 0; i < self->files.count; i++)
        string_list_add(path_is_vhdl(self->files.items[i]) ? &job.files : &verilog,
                        self->files.items[i]);
    *outcome = (vhdl_outcome){.is_top = !verilog.count};
    for (size_t i = 0; outcome->is_top && i < options->parameters.count; i++)
        string_list_add(&job.generics, options->parameters.items[i]);
    job.top = outcome->is_top ? top : NULL;
    if (outcome->is_top && options->variant && options->cart->parameter)
        job.variant =
            xprintf("%s=%u", options->cart->parameter, (unsigned)options->variant->parameter);

    char *entry = job.files.count ? convert(&job, err) : NULL;
    bool ok = entry || !job.files.count;
    if (entry) {
        char *converted = xprintf("%s/converted.v", entry);
        char *marker = xprintf("%s/took-variant", entry);
        outcome->took_variant = file_exists(marker);
        string_list_add(&verilog, converted);
        if (options->show_warnings)
            tool_show_log(entry);
        free(marker);
        self->vhdl.verilog = converted;
    }
    string_list_free(&self->files);
    self->files = verilog;
    self->vhdl.files = job.files;
    string_list_free(&job.generics);
    free(job.variant);
    free(entry);
    return ok;
}

/* ---- Declared indices ---- */

/* In `NAME, ... : in TYPE(LEFT downto RIGHT)` the low end is a plain number, or is left alone. */
static void restore_range(port *p, const token_list *t, size_t i) {
    for (i++; i + 4 < t->count && !token_is(t, i, ";"); i++) {
        if (token_is(t, i + 1, "downto") && isdigit((unsigned char)*t->items[i + 2].text) &&
            token_is(t, i + 3, ")")) {
            text_decimal(t->items[i + 2].text, 0, BIT_INDEX_MAX, &p->right);
            p->left = p->right + (int)p->width - 1;
        } else if (token_is(t, i, "(") && isdigit((unsigned char)*t->items[i + 1].text) &&
                   token_is(t, i + 2, "to")) {
            text_decimal(t->items[i + 1].text, 0, BIT_INDEX_MAX, &p->left);
            p->right = p->left + (int)p->width - 1;
        }
    }
}

void vhdl_restore_ranges(port_list *ports, const char *path) {
    token_list t = tokens_read(path);
    bool inside = false;
    for (size_t i = 0; i < t.count; i++) {
        if (token_is(&t, i, "entity") && token_is(&t, i + 2, "is"))
            inside = token_is(&t, i + 1, ports->module);
        inside = inside && !token_is(&t, i, "end");
        for (size_t j = 0; inside && j < ports->count; j++)
            if (token_is(&t, i, ports->items[j].name) && token_is(&t, i + 1, ", :"))
                restore_range(&ports->items[j], &t, i);
    }
    tokens_free(&t);
}
