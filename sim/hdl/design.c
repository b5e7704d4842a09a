#include "hdl/design.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hdl/jed.h"
#include "hdl/named_files.h"
#include "hdl/tools.h"
#include "hdl/vhdl.h"
#include "hdl/wrapper.h"
#include "util/share.h"

/* Sources that people have, and that no open tool reads. */
static const char *const closed_languages[][2] = {
    {"pld", "CUPL"}, {"abl", "ABEL"}, {"tdf", "AHDL"}, {"sch", "a schematic"}};

/* A netlist that fills the largest part is a few megabytes. */
enum { SOURCE_MB_MAX = 64 };

static bool check_source(const char *path, error *err) {
    struct stat info;
    if (stat(path, &info) != 0 || access(path, R_OK) != 0)
        return fail(err, "%s: %s", path, strerror(errno));
    if (!S_ISREG(info.st_mode))
        return fail(err, "%s: not a file; give each of the design's files with --hdl", path);
    if (info.st_size > SOURCE_MB_MAX << 20)
        return fail(err, "%s: too large; the limit for an HDL file is %d MB", path, SOURCE_MB_MAX);
    for (size_t i = 0; i < CART_COUNT(closed_languages); i++)
        if (text_is(file_suffix(path), closed_languages[i][0]))
            return fail(
                err,
                "%s: this is %s, which no open simulator reads. Give the .jed file that was "
                "compiled from it instead, or rewrite the logic in Verilog or VHDL.",
                path, closed_languages[i][1]);
    return true;
}

bool design_file_is_model(const char *path) {
    char *relative = xprintf("rtl/models/%s", file_name(path));
    char *ours = share_path(relative);
    const bool same = file_is_same(path, ours);
    free(ours);
    free(relative);
    return same;
}

/* A tool would take a leading - or + for an option. */
static void add_path_once(string_list *list, const char *path) {
    char *safe = xprintf("%s%s", *path == '-' || *path == '+' ? "./" : "", path);
    bool known = false;
    for (size_t i = 0; i < list->count; i++)
        known = known || file_is_same(list->items[i], safe);
    if (!known)
        string_list_add(list, safe);
    free(safe);
}

static bool add_file(design *self, const char *path, error *err) {
    if (!check_source(path, err))
        return false;
    if (!self->title)
        self->title = xprintf("%s", file_name(path));
    int length = (int)(file_name(path) - path);
    char *folder = length ? xprintf("%.*s", length > 1 ? length - 1 : 1, path) : xprintf(".");
    add_path_once(&self->files, path);
    add_path_once(&self->includes, folder);
    free(folder);
    return true;
}

static size_t name_length(const char *setting) {
    size_t length = 0;
    while (isalnum((unsigned char)setting[length]) || setting[length] == '_')
        length++;
    return length;
}

static bool take_options(design *self, const dut_options *options, error *err) {
    for (size_t i = 0; i < options->includes.count; i++) {
        if (!file_is_folder(options->includes.items[i]))
            return fail(err, "%s: no such include folder", options->includes.items[i]);
        add_path_once(&self->includes, options->includes.items[i]);
    }
    for (size_t i = 0; i < options->defines.count; i++) {
        const char *define = options->defines.items[i];
        size_t length = name_length(define);
        if (!length || (define[length] && define[length] != '='))
            return fail(err, "define '%s': expected NAME or NAME=VALUE", define);
        /* Left to themselves, the tools give a bare name different values. */
        char *valued = xprintf("%s%s", define, define[length] ? "" : "=1");
        string_list_add(&self->defines, valued);
        free(valued);
    }
    for (size_t i = 0; i < options->parameters.count; i++) {
        const char *setting = options->parameters.items[i];
        size_t length = name_length(setting);
        if (!length || setting[length] != '=' || !setting[length + 1])
            return fail(err, "parameter '%s': expected NAME=VALUE", setting);
    }
    for (size_t i = 0; i < options->files.count; i++)
        if (!add_file(self, options->files.items[i], err))
            return false;
    if (self->files.count) {
        char *models = share_path("rtl/models"); /* a tool finds a module there by its name */
        add_path_once(&self->includes, models);
        free(models);
        return true;
    }
    char *relative = xprintf("rtl/%s.v", options->cart->name);
    char *ours = share_path(relative);
    bool ok = add_file(self, ours, err);
    free(ours);
    free(relative);
    return ok;
}

static bool pick_top(design *self, const port_scanner *scanner, error *err) {
    const string_list *tops = &self->ports.tops;
    if (tops->count == 1)
        return true;
    buffer names = {0};
    char *top = NULL;
    for (size_t i = 0; i < tops->count; i++) {
        buffer_printf(&names, "%s%s", i ? ", " : "", tops->items[i]);
        if (!top && self->cart && text_is(tops->items[i], self->cart->name))
            top = xprintf("%s", tops->items[i]);
    }
    bool ok = top ? design_scan(self, top, scanner, err)
                  : fail(err, "%s: which is the top module? Give --top one of: %s", self->title,
                         buffer_text(&names));
    buffer_free(&names);
    free(top);
    return ok;
}

static bool has_word(const string_list *words, const char *name) {
    for (size_t i = 0; i < words->count; i++)
        if (name_length(words->items[i]) == name_length(name) &&
            strncmp(words->items[i], name, name_length(name)) == 0)
            return true;
    return false;
}

static bool take_parameters(design *self, const dut_options *options, error *err) {
    const string_list *known = &self->ports.parameters;
    for (size_t i = options->parameters.count; i-- > 0;) { /* the last setting counts */
        const char *setting = options->parameters.items[i];
        if (has_word(known, setting)) {
            if (!has_word(&self->parameters, setting))
                string_list_add(&self->parameters, setting);
            continue;
        }
        char *name = xprintf("%.*s", (int)name_length(setting), setting);
        near_miss miss = {.word = name};
        for (size_t j = 0; j < known->count; j++)
            near_miss_offer(&miss, known->items[j]);
        error_set(err, "module %s has no parameter %s%s%s%s", self->ports.module, name,
                  miss.best ? "; did you mean " : "", miss.best ? miss.best : "",
                  miss.best ? "?" : "");
        free(name);
        return false;
    }
    return true;
}

static void note_variant_setting(design *self, const dut_options *options) {
    snprintf(self->variant_setting, sizeof self->variant_setting, "%s=%u", self->cart->parameter,
             (unsigned)options->variant->parameter);
}

static bool take_variant(design *self, const dut_options *options, bool settable, error *err) {
    const cart_desc *cart = self->cart;
    if (!cart || !cart->parameter || !options->variant)
        return true;
    if (settable && !has_word(&self->parameters, cart->parameter)) {
        note_variant_setting(self, options);
        string_list_add(&self->parameters, self->variant_setting);
        return true;
    }
    self->lacks_variant = options->variant != cart->variants && !options->variant_chosen;
    return !self->lacks_variant ||
           fail(err,
                "module %s has no free parameter %s to make it variant %s; if it is that variant "
                "as it stands, say so with --variant %s",
                self->ports.module, cart->parameter, options->variant->name,
                options->variant->name);
}

static bool read_design(design *self, const dut_options *options, const char *top, buffer *pins,
                        error *err) {
    const cart_desc *cart = options->cart;
    vhdl_outcome vhdl = {0};
    top = jed_is_whole_design(options->files) ? NULL : top;
    if (!take_options(self, options, err) || !design_convert_jed(self, options, pins, err) ||
        !design_convert_vhdl(self, options, top, &vhdl, err) ||
        !design_scan(self, vhdl.is_top ? NULL : top, options->scanner, err) ||
        !pick_top(self, options->scanner, err))
        return false;
    for (size_t i = 0; i < options->files.count; i++)
        named_files_note(options->files.items[i], &self->includes);
    for (size_t i = 0; options->files.count && i < self->inputs.count; i++)
        named_files_note(self->inputs.items[i], &self->includes);
    if (options->files.count > 1) {
        free(self->title);
        self->title = xprintf("%s", self->ports.module);
    }
    for (size_t i = 0; vhdl.is_top && i < options->files.count; i++)
        vhdl_restore_ranges(&self->ports, options->files.items[i]);
    if (vhdl.took_variant)
        note_variant_setting(self, options);
    if (vhdl.is_top)
        return vhdl.took_variant || take_variant(self, options, false, err);
    bool settable = cart && cart->parameter && has_word(&self->ports.parameters, cart->parameter);
    if (!take_parameters(self, options, err) || !take_variant(self, options, settable, err))
        return false;
    if (!self->parameters.count || !options->files.count)
        return true;
    /* The ports' widths may depend on the parameters. */
    char *module = xprintf("%s", self->ports.module);
    bool ok = design_scan(self, module, options->scanner, err);
    free(module);
    return ok;
}

bool design_read(design *self, const dut_options *options, error *err) {
    *self = (design){.cart = options->cart, .variant = options->variant};
    return read_design(self, options, options->top, NULL, err);
}

bool design_connect(design *self, const char *where, const buffer *pins, bool two_state,
                    error *err) {
    pin_map_free(&self->map);
    buffer_free(&self->wrapper);
    pin_map_init(&self->map, self->cart, &self->ports);
    self->map.own_memory = self->own_memory;
    if (self->variant) {
        const comparison chips =
            comparison_for(self->cart, self->variant, COMPARE_PINS, (cart_sample){0});
        self->map.sram_addr = chips.sram_addr;
        self->map.flash_addr = chips.flash_addr;
    }
    if (!pin_map_parse(&self->map, where, buffer_text(pins), pins->size, err) ||
        !pin_map_finish(&self->map, where, two_state, err))
        return false;
    wrapper_write(&self->wrapper, &self->map, &self->parameters);
    return true;
}

bool design_prepare(design *self, const dut_options *options, error *err) {
    *self = (design){
        .cart = options->cart, .variant = options->variant, .own_memory = options->own_memory};
    buffer text = {0};
    bool ok = !options->pins || file_read(options->pins, PIN_MAP_BYTES_MAX, &text, err);
    char *top = pin_map_top(buffer_text(&text), text.size);
    ok = ok && read_design(self, options, options->top ? options->top : top, &text, err);
    ok = ok && design_connect(self, options->pins ? options->pins : self->title, &text,
                              !options->files.count, err);
    free(top);
    buffer_free(&text);
    return ok;
}

void design_free(design *self) {
    free(self->title);
    string_list_free(&self->files);
    string_list_free(&self->includes);
    string_list_free(&self->defines);
    string_list_free(&self->parameters);
    string_list_free(&self->inputs);
    string_list_free(&self->assumed);
    string_list_free(&self->warnings);
    pin_map_free(&self->map);
    port_list_free(&self->ports);
    buffer_free(&self->wrapper);
    buffer_free(&self->folded);
    string_list_free(&self->vhdl.files);
    free(self->vhdl.verilog);
}

void design_key(const design *self, cache_key *key) {
    cache_key_words(key, &self->files);
    cache_key_words(key, &self->includes);
    cache_key_words(key, &self->defines);
    cache_key_words(key, &self->parameters);
    cache_key_word(key, self->verilog_2005 ? "2005" : "");
    cache_key_word(key, self->wrapper.data);
    for (size_t i = 0; i < self->files.count; i++)
        cache_key_input(key, self->files.items[i]);
    for (size_t i = 0; i < self->inputs.count; i++)
        cache_key_input(key, self->inputs.items[i]);
}

char *design_write_wrapper(const design *self, const char *folder, error *err) {
    return cache_write(folder, DESIGN_TOP ".sv", &self->wrapper, err)
               ? xprintf("%s/" DESIGN_TOP ".sv", folder)
               : NULL;
}
