#include "fuses/summary.h"

#include <stdio.h>

static void add_count(cJSON *to, const char *name, unsigned used, unsigned limit) {
    cJSON *amount = cJSON_AddObjectToObject(to, name);
    cJSON_AddNumberToObject(amount, "used", used);
    cJSON_AddNumberToObject(amount, "limit", limit);
}

static void add_features(cJSON *to, const char *name, feature_set features) {
    cJSON *list = cJSON_AddArrayToObject(to, name);
    for (feature each = 0; each < FEATURE_COUNT; each++)
        if (features >> each & 1)
            cJSON_AddItemToArray(list, cJSON_CreateString(feature_name(each)));
}

static void add_usage(cJSON *to, const fuse_map *map) {
    const device *chip = map->chip;
    const usage all = decoded_usage(&map->contents, chip, BLOCKS_MAX);
    cJSON *resources = cJSON_AddObjectToObject(to, "resources");
    add_count(resources, "flip_flops", all.registers, chip->cell_count);
    add_count(resources, "macrocells", all.macrocells, chip->cell_count);
    add_count(resources, "product_terms", all.terms, chip->cell_count * CELL_TERMS);
    add_count(resources, "pins", all.pins, device_pin_count(chip, chip->pad_count));
    if (chip->family == FAMILY_ATF15XX)
        add_count(resources, "foldbacks", all.foldbacks, chip->cell_count);
    cJSON *blocks = cJSON_AddArrayToObject(to, "blocks");
    for (unsigned block = 0; block < chip->block_count; block++) {
        const usage used = decoded_usage(&map->contents, chip, block);
        cJSON *item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "name", device_block_name(chip, block).text);
        add_count(item, "macrocells", used.macrocells, chip->block_cells);
        add_count(item, "product_terms", used.terms, chip->block_cells * CELL_TERMS);
        add_count(item, "inputs", map->contents.block_inputs[block], chip->block_inputs);
        cJSON_AddItemToArray(blocks, item);
    }
}

cJSON *fuse_map_summary(const fuse_map *map) {
    const decoded *contents = &map->contents;
    char checksum[8];
    snprintf(checksum, sizeof checksum, "%04X",
             jedec_fuse_checksum(map->file.fuses, map->file.fuse_count));
    cJSON *summary = cJSON_CreateObject();
    cJSON_AddStringToObject(summary, "part", map->chip->name);
    cJSON_AddStringToObject(summary, "package", map->chip->pinout->name);
    cJSON_AddStringToObject(summary, "checksum", checksum);
    cJSON_AddBoolToObject(summary, "jtag_off", contents->jtag_off);
    cJSON_AddBoolToObject(summary, "bus_keepers", contents->bus_keepers);
    cJSON_AddBoolToObject(summary, "read_protected", contents->read_protected || map->file.secured);
    add_usage(summary, map);
    add_features(summary, "features", contents->features);
    add_features(summary, "unconfirmed_features",
                 features_unconfirmed(map->chip, contents->features));
    cJSON *warnings = cJSON_AddArrayToObject(summary, "warnings");
    for (size_t i = 0; i < map->warnings.count; i++)
        cJSON_AddItemToArray(warnings, cJSON_CreateString(map->warnings.items[i]));
    return summary;
}
