/* From a prepared design to a shared object: one run of Verilator and one of the compiler.
 * Verilator's library and its precompiled header are built once, and serve every design. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dut/backends.h"
#include "dut/verilator_join.h"
#include "hdl/tools.h"
#include "util/share.h"

/* A precompiled header is used only under the options that it was made with, so there is one for
 * each level. The first is quick to compile, and the second quick to run: -O2 is no quicker. */
static const char *const levels[] = {"-O0", "-O1"};
static const char *const compiler_options[] = {
    "-std=gnu++17", "-fPIC",    "-fvisibility=hidden", "-fno-semantic-interposition", "-w",
    "-pipe",        "-pthread", "-DVM_TRACE=1"};

/* Two of Verilator 5.006's passes have each miscompiled a netlist, so they could hide a fault. */
static const char *const verilator_options[] = {"--cc",
                                                "-O3",
                                                "-fno-dfg",
                                                "-fno-const-bit-op-tree",
                                                "--trace",
                                                "--assert",
                                                "--x-initial",
                                                "unique",
                                                "--x-assign",
                                                "unique",
                                                "--prefix",
                                                "Vdut",
                                                "--timescale-override",
                                                "1ns/1ns",
                                                "--top-module",
                                                DESIGN_TOP};

/* What the library is built from, besides Verilator's own files. */
static const char *const library_files[] = {"sim/dut/runtime/prelude.h",
                                            "sim/dut/runtime/shim.cpp",
                                            "sim/dut/runtime/design.h",
                                            "sim/dut/runtime/simulation.h",
                                            "cmodel/cart.h",
                                            "cmodel/cart_cycle.h"};

typedef struct {
    const design *source;
    bool quiet, coverage, optimized;
    char *verilator_root;
    buffer texts[CART_COUNT(library_files)];
} build;

static const char *compiler(void) {
    const char *chosen = getenv("CXX");
    return chosen && *chosen && !strchr(chosen, ' ') ? chosen : "g++";
}

static bool key_tools(cache_key *key, const build *job, error *err) {
    for (size_t i = 0; i < CART_COUNT(compiler_options); i++)
        cache_key_word(key, compiler_options[i]);
    for (size_t i = 0; i < CART_COUNT(levels); i++)
        cache_key_word(key, levels[i]);
    /* Not their paths, so that checkouts share a library. */
    for (size_t i = 0; i < CART_COUNT(library_files); i++)
        cache_key_word(key, buffer_text(&job->texts[i]));
    cache_key_word(key, getenv("VERILATOR_ROOT"));
    return cache_key_tool(key, "verilator", err) && cache_key_tool(key, compiler(), err);
}

static void compiler_command(command *cmd, const build *job) {
    command_add(cmd, "%s", compiler());
    for (size_t i = 0; i < CART_COUNT(compiler_options); i++)
        command_add(cmd, "%s", compiler_options[i]);
    command_add(cmd, "-I%s/include", job->verilator_root);
    command_add(cmd, "-I%s/include/vltstd", job->verilator_root);
}

static bool build_library(void *context, const char *folder, cache_key *key, error *err) {
    (void)key;
    const build *job = context;
    if (!job->quiet)
        fprintf(stderr, "building Verilator's library (once)\n");
    buffer library = {0};
    buffer log = {0};
    buffer_printf(&library, "#include \"prelude.h\"\n#include \"verilated.cpp\"\n"
                            "#include \"verilated_threads.cpp\"\n"
                            "#include \"verilated_vcd_c.cpp\"\n#include \"shim.cpp\"\n"
                            "template class std::unique_ptr<VerilatedTraceConfig>;\n");
    bool ok = cache_write(folder, "library.cpp", &library, err);
    for (size_t i = 0; ok && i < CART_COUNT(library_files); i++)
        ok = cache_write(folder, file_name(library_files[i]), &job->texts[i], err);

    /* None of the library is on the fast path, and optimizing it takes twice as long. */
    command cmd = {0};
    compiler_command(&cmd, job);
    command_add_all(&cmd, "-O0", "-c", NULL);
    command_add(&cmd, "%s/library.cpp", folder);
    command_add(&cmd, "-o%s/library.o", folder);
    ok = ok && tool_run(&cmd, "Verilator's library", &log, err);
    command_free(&cmd);

    char *headers = xprintf("%s/prelude.h.gch", folder);
    ok = ok && folder_make(headers, err);
    for (size_t i = 0; i < CART_COUNT(levels); i++) {
        compiler_command(&cmd, job);
        command_add_all(&cmd, levels[i], "-x", "c++-header", NULL);
        command_add(&cmd, "%s/prelude.h", folder);
        command_add(&cmd, "-o%s/level%s", headers, levels[i]);
        ok = ok && tool_run(&cmd, "Verilator's headers", &log, err);
        command_free(&cmd);
    }
    free(headers);
    buffer_free(&log);
    buffer_free(&library);
    return ok;
}

static char *find_library(build *job, const char *work, error *err) {
    static const char setting[] = "\nVERILATOR_ROOT = ";
    buffer makefile = {0};
    cache_read(work, "Vdut.mk", &makefile, err);
    const char *root = strstr(buffer_text(&makefile), setting);
    root = root ? root + strlen(setting) : "/usr/share/verilator";
    job->verilator_root = xprintf("%.*s", (int)strcspn(root, "\n"), root);
    buffer_free(&makefile);

    cache_key key = {.kind = "library"};
    char *entry = key_tools(&key, job, err) ? cache_get(&key, build_library, job, err) : NULL;
    cache_key_free(&key);
    return entry;
}

static bool verilate(const build *job, const char *work, buffer *log, error *err) {
    const design *source = job->source;
    char *wrapper = design_write_wrapper(source, work, err);
    if (!wrapper)
        return false;
    command cmd = {0};
    verilator_command(&cmd, source);
    for (size_t i = 0; i < CART_COUNT(verilator_options); i++)
        command_add(&cmd, "%s", verilator_options[i]);
    /* Instances of a module that is not inlined would share their counters. */
    if (job->coverage)
        command_add_all(&cmd, "--coverage-line", "--coverage-toggle", "--inline-mult", "0", NULL);
    command_add_all(&cmd, "--Mdir", work, wrapper, NULL);
    free(wrapper);
    return tool_run(&cmd, source->title, log, err);
}

/* The scan saw the files that were named or included. Verilator also looks for a missing module in
 * a file of its name, and lists what it read on lines of the form: S size times... "path" */
static void add_files_read(cache_key *key, const char *work) {
    buffer list = {0};
    error ignored;
    cache_read(work, "Vdut__verFiles.dat", &list, &ignored);
    for (const char *line = strstr(buffer_text(&list), "\nS "); line;
         line = strstr(line + 1, "\nS ")) {
        const char *end = line + 1 + strcspn(line + 1, "\n") - 1;
        const char *start = memrchr(line, '"', (size_t)(end - line));
        char *path = start ? xprintf("%.*s", (int)(end - start - 1), start + 1) : NULL;
        if (path && !strstr(path, "verilator_bin") && strncmp(path, work, strlen(work)) != 0 &&
            file_exists(path))
            cache_key_input(key, path);
        free(path);
    }
    buffer_free(&list);
}

static bool compile(const build *job, const char *library, const char *work, const char *folder,
                    error *err) {
    char *unit = share_path("sim/dut/runtime/design.cpp");
    char *contract = share_path("cmodel");
    char *runtime = share_path("sim/dut/runtime");
    command cmd = {0};
    buffer log = {0};
    compiler_command(&cmd, job);
    command_add(&cmd, "%s", levels[job->optimized]);
    command_add_all(&cmd, "-shared", "-s", "-I", work, "-I", contract, "-I", runtime, "-include",
                    NULL);
    command_add(&cmd, "%s/prelude.h", library);
    command_add(&cmd, "%s", unit);
    command_add(&cmd, "%s/library.o", library);
    command_add(&cmd, "-o%s/design.so", folder);
    bool ok = tool_run(&cmd, job->source->title, &log, err);
    buffer_free(&log);
    free(runtime);
    free(contract);
    free(unit);
    return ok;
}

static bool build_design(void *context, const char *folder, cache_key *key, error *err) {
    build *job = context;
    if (!job->quiet)
        fprintf(stderr, "building %s with Verilator\n", job->source->title);
    char *work = xprintf("%s/work", folder);
    buffer log = {0};
    bool ok = folder_make(work, err) && verilate(job, work, &log, err) &&
              cache_write(folder, "log", &log, err) &&
              verilator_join(job->source, job->coverage,
                             job->optimized && !job->source->map.clock_count, work, err);
    add_files_read(key, work);
    char *library = ok ? find_library(job, work, err) : NULL;
    ok = library && compile(job, library, work, folder, err);
    folder_remove(work);
    free(library);
    buffer_free(&log);
    free(work);
    return ok;
}

static char *find_design(build *job, cache_builder *builder, error *err) {
    static const char *const own_files[] = {
        "sim/dut/runtime/design.cpp", "sim/dut/runtime/schedule.h", "sim/dut/runtime/unrolled.h",
        "sim/dut/runtime/folded.h", "sim/dut/runtime/counters.h"};
    cache_key key = {.kind = "verilator"};
    design_key(job->source, &key);
    cache_key_word(&key, job->coverage ? "coverage" : "");
    cache_key_word(&key, levels[job->optimized]);
    cache_key_word(&key, job->source->map.clock_count ? "clocked" : "");
    cache_key_word(&key, JOIN_FORMAT);
    for (size_t i = 0; i < CART_COUNT(verilator_options); i++)
        cache_key_word(&key, verilator_options[i]);
    for (size_t i = 0; i < CART_COUNT(own_files); i++)
        tool_key_own_file(&key, own_files[i]);
    char *entry = key_tools(&key, job, err) ? cache_get(&key, builder, job, err) : NULL;
    cache_key_free(&key);
    return entry;
}

char *verilator_build(const design *source, const dut_options *options, error *err) {
    build job = {.source = source,
                 .quiet = options->quiet,
                 .coverage = options->coverage,
                 .optimized = true};
    bool ok = true;
    for (size_t i = 0; ok && i < CART_COUNT(library_files); i++) {
        char *path = share_path(library_files[i]);
        ok = file_read_own(path, 1 << 20, &job.texts[i], err);
        free(path);
    }
    /* An extra clock multiplies the work of every cycle. */
    const bool brief = options->brief && !source->map.clock_count;
    char *entry = ok ? find_design(&job, brief ? NULL : build_design, err) : NULL;
    if (ok && !entry && brief) {
        job.optimized = false;
        entry = find_design(&job, build_design, err);
    }
    if (entry && options->show_warnings)
        tool_show_log(entry);
    char *object = entry ? xprintf("%s/design.so", entry) : NULL;
    free(entry);
    for (size_t i = 0; i < CART_COUNT(library_files); i++)
        buffer_free(&job.texts[i]);
    free(job.verilator_root);
    return object;
}
