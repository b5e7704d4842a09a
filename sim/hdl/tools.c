#include "hdl/tools.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/share.h"

static char *verilator_binary;

/* `verilator` is a Perl script, which takes ten times as long to start as a small design takes to
 * read. It is passed by if all that it would do is to run the binary beside it. */
static void find_verilator_binary(void) {
    error ignored;
    buffer text = {0};
    char *found = tool_find("verilator", &ignored);
    char *script = found ? realpath(found, NULL) : NULL;
    char *binary = script ? xprintf("%s_bin", script) : NULL;
    if (binary && !getenv("VERILATOR_ROOT") && !getenv("VERILATOR_BIN") &&
        access(binary, X_OK) == 0 && file_read_own(script, 1 << 20, &text, &ignored) &&
        strstr(buffer_text(&text), "\"$RealBin/$basename\"") &&
        !strstr(buffer_text(&text), "$ENV{VERILATOR_ROOT} ="))
        verilator_binary = binary;
    else
        free(binary);
    buffer_free(&text);
    free(script);
    free(found);
}

void verilator_command(command *cmd, const design *source) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_verilator_binary);
    cmd->program = verilator_binary;
    cmd->deep_stack = true;
    command_add_all(cmd, "verilator", "-Wno-fatal", "-Wno-BLKANDNBLK", "--no-timing", "--timescale",
                    "1ns/1ns", "--relative-includes", NULL);
    if (source->verilog_2005)
        command_add_all(cmd, "+1364-2005ext+v", NULL);
    for (size_t i = 0; i < source->includes.count; i++)
        command_add(cmd, "-I%s", source->includes.items[i]);
    for (size_t i = 0; i < source->defines.count; i++)
        command_add(cmd, "-D%s", source->defines.items[i]);
    for (size_t i = 0; i < source->files.count; i++)
        command_add(cmd, "%s", source->files.items[i]);
}

bool icarus_command(command *cmd, const design *source, const char *folder, error *err) {
    command_add_all(cmd, "iverilog", source->verilog_2005 ? "-g2005" : "-g2012",
                    "-grelative-include", NULL);
    command_add(cmd, "-c%s/options", folder);
    for (size_t i = 0; i < source->includes.count; i++) {
        command_add(cmd, "-I%s", source->includes.items[i]);
        command_add(cmd, "-y%s", source->includes.items[i]); /* as Verilator: NAME in NAME.v */
    }
    for (size_t i = 0; i < source->defines.count; i++)
        command_add(cmd, "-D%s", source->defines.items[i]);
    for (size_t i = 0; i < source->files.count; i++)
        command_add(cmd, "%s", source->files.items[i]);
    buffer options = {0};
    buffer_printf(&options, "+timescale+1ns/1ns\n");
    bool ok = cache_write(folder, "options", &options, err);
    buffer_free(&options);
    return ok;
}

/* A warning runs from its first line through the indented lines below it. */
static void append_without_warnings(buffer *kept, const char *log) {
    bool in_warning = false;
    for (const char *line = log; *line;) {
        size_t length = strcspn(line, "\n");
        if (*line != ' ')
            in_warning = memmem(line, length, "%Warning", 8) || memmem(line, length, "arning: ", 8);
        bool is_summary = strncmp(line, "%Error: Exiting due to", 22) == 0 ||
                          memmem(line, length, "See the manual", 14);
        if (!in_warning && !is_summary && length)
            buffer_printf(kept, "\n%.*s", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

void tool_blame(const char *tool, const char *title, int status, const char *log, error *err) {
    /* What a tool said before it died is seldom the cause. */
    if (status > 128 && status < 128 + NSIG) {
        error_set(err, "%s broke while it built %s (%s); it may have run out of memory", tool,
                  title, strsignal(status - 128));
        return;
    }
    buffer words = {0};
    append_without_warnings(&words, log);
    if (!words.size)
        buffer_printf(&words, " it ended with status %d\n%s", status, log);
    error_set(err, "%s cannot build %s:%s", tool, title, words.data);
    buffer_free(&words);
}

bool tool_run(command *cmd, const char *title, buffer *log, error *err) {
    size_t start = log->size;
    int status = command_run(cmd, NULL, log, err);
    if (status > 0)
        tool_blame(cmd->argv[0], title, status, buffer_text(log) + start, err);
    command_free(cmd);
    return status == 0;
}

void tool_key_own_file(cache_key *key, const char *relative) {
    char *path = share_path(relative);
    cache_key_input(key, path);
    free(path);
}

void tool_show_log(const char *entry) {
    buffer log = {0};
    error ignored;
    cache_read(entry, "log", &log, &ignored);
    fputs(buffer_text(&log), stderr);
    buffer_free(&log);
}
