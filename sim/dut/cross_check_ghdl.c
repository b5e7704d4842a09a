/* GHDL's Verilog runs under Icarus, and the VHDL under GHDL's own simulator (hdl/vhdl_replay.h). */
#include <stdlib.h>
#include <string.h>

#include "dut/backends.h"
#include "dut/cross_check.h"
#include "hdl/vhdl_replay.h"

/* False if the recorder cannot be written. `why_short` is set if it did not run to the end. */
static bool record(const cross_job *job, vhdl_replay *replay, bool zeroed, error *why_short,
                   error *err) {
    char *recorder = vhdl_replay_write_recorder(replay, zeroed, err);
    if (!recorder)
        return false;
    design recording = *job->source;
    recording.files = (string_list){0};
    for (size_t i = 0; i < job->source->files.count; i++) {
        const char *file = job->source->files.items[i];
        string_list_add(&recording.files,
                        strcmp(file, job->source->vhdl.verilog) == 0 ? recorder : file);
    }
    free(cross_check_play(job, icarus_open(&recording, &job->options, why_short), 0, why_short));
    string_list_free(&recording.files);
    free(recorder);
    return true;
}

/* Replays the source with these hazards edited away. */
static bool replay_edited(const cross_job *job, vhdl_replay *replay, const hazard *chosen,
                          size_t count, error *err) {
    const string_list *originals = &job->source->vhdl.files;
    string_list files = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < originals->count; i++) {
        char *folder = xprintf("%s/edited%zu", job->folder, i);
        char *copy = folder_make(folder, err)
                         ? hazards_edit(chosen, count, originals->items[i], folder, err)
                         : NULL;
        ok = copy != NULL;
        if (copy)
            string_list_add(&files, copy);
        free(copy);
        free(folder);
    }
    ok = ok && vhdl_replay_run(replay, &files, err);
    string_list_free(&files);
    return ok;
}

/* The Verilog must agree in full with the source as synthesis reads it. Don't-cares are left out:
 * the Verilog has X for them, which is not compared. */
static bool explain(const cross_job *job, vhdl_replay *replay, const error *difference,
                    error *err) {
    hazard_list all = hazards_find(job->source);
    hazard *causes = xcalloc(all.count + 1, sizeof *causes);
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++)
        if (path_is_vhdl(all.items[i].file) && all.items[i].kind != HAZARD_DONT_CARE)
            causes[count++] = all.items[i];
    bool ok = !count || replay_edited(job, replay, causes, count, err);
    if (ok && count && replay->compared && !*replay->difference.text)
        cross_check_blame(job->check, difference->text, causes, count);
    else if (ok)
        ok = fail(err,
                  "GHDL's synthesis of %s does not behave as GHDL simulates its source: %s. That "
                  "is no verdict on the design. Either GHDL has made a mistake, or the source "
                  "depends on the order of delta cycles, or on comparing with 'H' or 'L'.",
                  replay->ports.module,
                  *replay->difference.text ? replay->difference.text : difference->text);
    free(causes);
    hazards_free(&all);
    return ok;
}

bool cross_check_ghdl(const cross_job *job, error *err) {
    const string_list *files = &job->source->vhdl.files;
    vhdl_replay *replay = xcalloc(1, sizeof *replay);
    *replay = (vhdl_replay){.source = job->source, .folder = job->folder};
    error why_short = {.text = ""};
    bool ok = record(job, replay, false, &why_short, err) && vhdl_replay_run(replay, files, err);
    error difference = replay->difference;
    /* Icarus keeps an unreset register X where VHDL gives it a first value. An X that outlasts a
     * start from zeros was put there by GHDL. */
    if (ok && !*difference.text && *replay->never_known.text) {
        ok = record(job, replay, true, &why_short, err) && vhdl_replay_run(replay, files, err);
        difference = replay->never_known;
        *replay->difference.text = '\0';
    }
    const char *why = *why_short.text ? why_short.text : replay->stopped.text;
    if (ok && *difference.text)
        ok = explain(job, replay, &difference, err);
    else if (ok && *why)
        cross_check_note(job->check,
                         xprintf("GHDL's synthesis of %s was %s against its source: %.*s",
                                 replay->ports.module,
                                 replay->compared ? "only partly checked" : "not checked",
                                 (int)strcspn(why, "\n"), why));
    vhdl_replay_free(replay);
    free(replay);
    return ok;
}
