#include "run/plan.h"

#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "drive/drive.h"
#include "lockstep/board.h"
#include "stimulus/typist.h"
#include "util/file.h"
#include "util/share.h"
#include "util/text.h"

bool plan_held(const options *opts, const cart_desc *cart, cart_in *held, error *err) {
    *held = 0;
    for (size_t i = 0; i < opts->hold.count; i++) {
        const cart_control *control = cart_find_control(cart, opts->hold.items[i], err);
        if (!control)
            return fail(err, "--hold: %s", err->text);
        *held |= control->bit;
    }
    return true;
}

static bool read_expect_memory(plan *p, const options *opts, error *err) {
    p->expect_memory = xcalloc(opts->expect_mem.count, sizeof *p->expect_memory);
    for (size_t i = 0; i < opts->expect_mem.count; i++) {
        uint64_t addr = 0;
        uint64_t value = 0;
        if (!text_hex_pair(opts->expect_mem.items[i], 0xFFFF, &addr, 0xFF, &value))
            return fail(err,
                        "--expect-mem takes ADDR=VALUE in hexadecimal, such as 900F=1D, not '%s'",
                        opts->expect_mem.items[i]);
        p->expect_memory[i] = (cart_write){(uint16_t)addr, (uint8_t)value};
    }
    return true;
}

/* An expectation that no run would look at must not pass for met. */
static bool check_job(plan *p, const options *opts, const job *j, error *err) {
    const cart_host host = j->cart->host;
    cart_in held = 0;
    if (j->kind == JOB_VECTOR)
        return !(opts->type || opts->expect || opts->expect_mem.count || opts->expect_timeout ||
                 opts->screen || opts->hold.count) ||
               fail(err,
                    "%s: a vector runs with no computer, so --type, --screen, --hold and the "
                    "--expect options do not apply",
                    j->path);
    if (j->kind == JOB_SCENARIO &&
        (opts->type || opts->expect || opts->expect_mem.count || opts->expect_timeout))
        return fail(err,
                    "%s: a scenario has its own keys and checks, so --type and the --expect "
                    "options do not apply",
                    j->path);
    if (j->crt.flash && (opts->flash || opts->firmware))
        return fail(err, "%s is a flash image itself, so it cannot go with --%s", j->path,
                    opts->flash ? "flash" : "firmware");
    if (opts->roms && !p->roms[host]) {
        p->roms[host] = xcalloc(1, sizeof *p->roms[host]);
        if (!roms_load(opts->roms, machine_for(host, NULL), opts->video == VIDEO_NTSC,
                       p->roms[host], err))
            return false;
    }
    return plan_held(opts, j->cart, &held, err) &&
           (!opts->type || typist_check_text(opts->type, machine_for(host, NULL), err));
}

/* An image's size says which board it was saved from. */
static void infer_variant(const options *opts, job *j, size_t size, bool flash) {
    if (opts->variant || opts->size || j->vector.variants || j->crt.flash)
        return;
    for (size_t i = j->cart->variant_count; i-- > 0;) {
        const cart_variant *variant = &j->cart->variants[i];
        if ((flash ? board_flash_size(variant) : variant->sram_size) == size)
            j->variant = variant;
    }
}

static bool load_images(plan *p, const options *opts, error *err) {
    const char *const sized_by = opts->flash ? opts->flash : opts->ram;
    const job *first = NULL;
    for (size_t i = 0; sized_by && i < p->count; i++) {
        job *j = &p->jobs[i];
        if (j->skip)
            continue;
        infer_variant(opts, j, file_size(sized_by), opts->flash != NULL);
        first = first ? first : j;
        if (j->cart != first->cart || j->variant != first->variant)
            return fail(err, "--flash and --ram need all runs to be on one cartridge and variant");
    }
    first = first ? first : p->jobs;
    const uint32_t flash_size = board_flash_size(first->variant);
    if ((opts->flash || opts->save_flash) && !flash_size)
        return fail(err, "%s has no flash; its memory goes with --ram and --save-ram",
                    first->cart->name);
    if ((opts->ram || opts->save_ram) && !first->variant->sram_size)
        return fail(err, "%s has no SRAM", first->cart->name);
    if (opts->flash)
        p->flash = image_load_flash(opts->flash, first->cart, flash_size, err);
    if (opts->ram && (p->flash || !opts->flash))
        p->ram = image_load_ram(opts->ram, first->variant->sram_size, err);
    return (p->flash || !opts->flash) && (p->ram || !opts->ram);
}

static bool wants_firmware(const options *opts, const job *j) {
    return opts->firmware || j->scenario.firmware;
}

static const char *cart_with_firmware(void) {
    size_t i = 0;
    while (!builtin_carts[i].support->firmware)
        i++;
    return builtin_carts[i].desc->name;
}

static bool load_firmware(plan *p, const options *opts, error *err) {
    if (opts->firmware && opts->flash)
        return fail(err, "--firmware and --flash both say what is in the flash; give one");
    for (const job *j = p->jobs; j < p->jobs + p->count; j++) {
        if (j->skip || !wants_firmware(opts, j))
            continue;
        const char *firmware = cart_support_of(j->cart)->firmware;
        if (!firmware)
            return fail(err, "%s: our firmware is for %s, not %s", j->name, cart_with_firmware(),
                        j->cart->name);
        if (p->firmware)
            continue;
        char *path = share_built_path(firmware);
        p->firmware = image_load_flash(path, j->cart, board_flash_size(j->variant), err);
        free(path);
        if (!p->firmware)
            return false;
    }
    return true;
}

const uint8_t *plan_flash(const plan *p, const options *opts, const job *j) {
    return j->crt.flash ? j->crt.flash : wants_firmware(opts, j) ? p->firmware : p->flash;
}

/* Each run opens a drive of its own, so that none sees another's files. */
static bool check_disks(const plan *p, const options *opts, error *err) {
    if (!opts->disk.count)
        return !opts->disk_write || fail(err, "--disk-write needs a --disk");
    if (opts->disk_write && p->count > 1)
        return fail(err, "--disk-write is for one run, and this is %zu", p->count);
    drive *trial = drive_open(opts->disk.items, opts->disk.count, opts->disk_write, err);
    return trial && drive_close(trial, err);
}

static bool is_input(const plan *p, const options *opts, const char *path) {
    const char *const files[] = {opts->flash, opts->ram, opts->pins};
    const word_list lists[] = {
        opts->hdl, opts->against, opts->model, opts->disk, {files, CART_COUNT(files)}};
    for (size_t n = 0; n < CART_COUNT(lists); n++)
        for (size_t i = 0; i < lists[n].count; i++)
            if (lists[n].items[i] && file_is_same(lists[n].items[i], path))
                return true;
    for (size_t i = 0; i < p->count; i++)
        if (p->jobs[i].path && file_is_same(p->jobs[i].path, path))
            return true;
    return false;
}

/* Now, and not when a long run is over. */
static bool check_outputs(const plan *p, const options *opts, error *err) {
    const char *const outputs[] = {opts->save_flash, opts->save_ram, opts->junit, opts->html};
    if ((opts->save_flash || opts->save_ram) && p->count > 1)
        return fail(err, "--save-flash and --save-ram are for one run, and this is %zu", p->count);
    for (size_t i = 0; i < CART_COUNT(outputs); i++) {
        if (!outputs[i])
            continue;
        if (is_input(p, opts, outputs[i]))
            return fail(err, "%s is an input, and an input is never written; choose another name",
                        outputs[i]);
        for (size_t n = 0; n < i; n++)
            if (outputs[n] &&
                (strcmp(outputs[n], outputs[i]) == 0 || file_is_same(outputs[n], outputs[i])))
                return fail(err, "%s is named for two outputs", outputs[i]);
        if (!file_can_write(outputs[i], err))
            return false;
    }
    return true;
}

static void keep_shard(plan *p, option_shard shard) {
    for (size_t i = 0; shard.count && i < p->count; i++)
        if (i % shard.count != shard.index - 1 && !p->jobs[i].skip)
            p->jobs[i].skip = xprintf("it is in another shard");
}

bool plan_make(plan *p, const options *opts, error *err) {
    *p = (plan){0};
    if (opts->expect_timeout && (opts->expect || opts->expect_mem.count))
        return fail(err, "--expect-timeout cannot go with --expect or --expect-mem");
    if (!plan_jobs(p, opts, err) || !read_expect_memory(p, opts, err))
        return false;
    keep_shard(p, opts->shard);
    const job *first = NULL;
    for (size_t i = 0; i < p->count; i++) {
        const job *j = &p->jobs[i];
        if (j->skip)
            continue;
        first = first ? first : j;
        if (opts->hdl.count && j->cart != first->cart)
            return fail(err,
                        "%s and %s are for different cartridges; say with --cart which one "
                        "--hdl is",
                        first->name, j->name);
        if (!check_job(p, opts, j, err))
            return false;
    }
    if (!first)
        return fail(err, "nothing to run: %s is skipped, as %s", p->count ? p->jobs->name : "all",
                    p->count ? p->jobs->skip : "the suite is empty");
    return load_firmware(p, opts, err) && load_images(p, opts, err) && check_disks(p, opts, err) &&
           check_outputs(p, opts, err);
}

void plan_free(plan *p) {
    for (size_t i = 0; i < p->count; i++)
        job_free(&p->jobs[i]);
    void *owned[] = {p->jobs,    p->flash,   p->firmware,     p->ram,
                     p->roms[0], p->roms[1], p->expect_memory};
    for (size_t i = 0; i < CART_COUNT(owned); i++)
        free(owned[i]);
}
