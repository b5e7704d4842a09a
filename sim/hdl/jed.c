#include "hdl/jed.h"

#include <pthread.h>
#include <stdio.h>

#include "fuses/listing.h"
#include "fuses/test_vectors.h"
#include "hdl/original_board.h"

bool jed_is_file(const char *path) { return text_is(file_suffix(path), "jed"); }

bool jed_is_whole_design(word_list files) {
    return files.count == 1 && jed_is_file(files.items[0]);
}

/* The 12 of each word pin12. The pin map's own parser reports whatever is wrong with the text. */
static void add_named_pins(string_list *pins, const buffer *map) {
    text_reader text;
    error later;
    if (text_open(&text, "", buffer_text(map), map->size, &later))
        while (text_next(&text, &later))
            for (size_t i = 1; i < text.count; i++)
                for (const char *at = text.words[i]; (at = strcasestr(at, "pin")); at += 3) {
                    char *pin = xprintf("%.*s", (int)strcspn(at + 3, "=,;{}[!"), at + 3);
                    if (strpbrk(pin, "0123456789"))
                        string_list_add(pins, pin);
                    free(pin);
                }
    text_close(&text);
}

/* A suite prepares its design once for each run. */
static void say_once(const char *kind, const string_list *sentences) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static string_list said;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < sentences->count; i++) {
        if (string_list_has(&said, sentences->items[i]))
            continue;
        string_list_add(&said, sentences->items[i]);
        fprintf(stderr, "%s: %s\n", kind, sentences->items[i]);
    }
    pthread_mutex_unlock(&lock);
}

static void take_findings(design *self, const fuse_map *map, const char *path) {
    vector_results vectors = test_vectors_run(map);
    snprintf(self->part, sizeof self->part, "%s", device_title(map->chip).text);
    string_list_printf(&self->assumed, "the fuse map %s is read as an %s in a %s%s%s", path,
                       map->chip->name, map->chip->pinout->name,
                       map->package_inferred ? ", the only package that has the pins in use" : "",
                       map->other_part ? ", as the file says, whatever --part does" : "");
    for (size_t i = 0; i < map->warnings.count; i++)
        string_list_printf(&self->warnings, "%s: %s", path, map->warnings.items[i]);
    if (vectors.failures)
        string_list_printf(&self->warnings, "%s:%s (%zu of the file's own %zu checks fail)", path,
                           vectors.first_failures.items[0], vectors.failures, vectors.checks);
    else if (vectors.vectors)
        string_list_printf(&self->assumed, "the fuse map %s passes its own %zu test vectors%s",
                           path, vectors.vectors,
                           vectors.skipped ? ", and the rest cannot be run" : "");
    string_list_free(&vectors.first_failures);
}

static bool write_verilog(void *text, const char *folder, cache_key *key, error *err) {
    (void)key;
    return cache_write(folder, LISTING_MODULE ".v", text, err);
}

static bool replace_file(char **path, const fuse_map *map, word_list extra_pins, error *err) {
    buffer text = {0};
    cache_key key = {.kind = "fuses"};
    listing_verilog(
        &(listing){.chip = map->chip, .logic = map->contents.logic, .extra_pins = extra_pins},
        &text);
    cache_key_word(&key, text.data);
    char *entry = cache_get(&key, write_verilog, &text, err);
    if (entry) {
        free(*path);
        *path = xprintf("%s/" LISTING_MODULE ".v", entry);
    }
    cache_key_free(&key);
    buffer_free(&text);
    free(entry);
    return entry != NULL;
}

static bool convert(design *self, const dut_options *options, char **path, buffer *pins,
                    error *err) {
    const bool alone = jed_is_whole_design(options->files);
    string_list named = {0};
    original_board board;
    const bool may_be_original =
        original_board_read(&board, options->cart) && alone && pins && !options->pins;
    if (pins && alone)
        add_named_pins(&named, pins);
    if (may_be_original)
        constraints_list_pins(&board.pins, &named);
    fuse_map_hints hints = options->fuses;
    hints.pins = named.count ? words_of(&named) : hints.pins;
    fuse_map map;
    bool ok = fuse_map_read(&map, *path, &hints, err);
    if (ok)
        take_findings(self, &map, *path);
    if (ok && may_be_original && original_board_has(&board, map.chip)) {
        original_board_pin_map(&board, map.chip, NULL, pins);
        string_list_free(&named);
        add_named_pins(&named, pins);
        string_list_printf(&self->assumed,
                           "the fuse map %s has no pin map, so it has the original board's", *path);
    } else if (ok && alone && pins && !options->pins) {
        ok = fail(
            err,
            "%s needs a pin map (--pins), as its %s is not on an original board that is known. "
            "`cartbench pins %s NAMES` writes a first one, where NAMES is its .pld, .ucf or "
            ".qsf file.",
            *path, map.chip->name, *path);
    }
    if (ok && !decoded_usage(&map.contents, map.chip, BLOCKS_MAX).pins && !named.count)
        ok = fail(err, "%s drives no pin%s%s", *path, map.warnings.count ? ": " : "",
                  map.warnings.count ? map.warnings.items[0] : "");
    ok = ok && replace_file(path, &map, words_of(&named), err);
    fuse_map_free(&map);
    original_board_free(&board);
    string_list_free(&named);
    return ok;
}

bool design_convert_jed(design *self, const dut_options *options, buffer *pins, error *err) {
    char **found = NULL;
    for (size_t i = 0; i < self->files.count; i++) {
        if (found && jed_is_file(self->files.items[i]))
            return fail(err, "%s: a design can have one fuse map, and %s is the first",
                        self->files.items[i], *found);
        found = jed_is_file(self->files.items[i]) ? &self->files.items[i] : found;
    }
    const bool ok = !found || convert(self, options, found, pins, err);
    if (!options->quiet)
        say_once("note", &self->assumed);
    say_once("warning", &self->warnings);
    return ok;
}
