/* scenario.h: a .scn file, which tells what is on the disk, what an owner does, and what the screen
 * must then show. docs/scenarios.md has the format. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include "drive/drive.h"
#include "formats/image.h"

#define SCENARIO_FILE_MAX ((size_t)1 << 20)
#define SCENARIO_STEPS_MAX 10000
#define SCENARIO_ITEMS_MAX 1000
#define SCENARIO_IMAGES_MAX 16
#define SCENARIO_LIMIT_DEFAULT 100000000U

typedef enum {
    SCENE_TYPE,  /* `text` is the typist's; the reset buttons are pressed this way too */
    SCENE_POWER, /* the same, after a power cut */
    SCENE_START, /* `text` names the program's file */
    /* The rest are checks. */
    SCENE_EXPECT, /* `text` appears */
    SCENE_SHOWS,  /* once the computer waits for keys, it is there */
    SCENE_LACKS,  /* or is not */
    SCENE_MEMORY,
    /* The rest look at the drive. */
    SCENE_ACTIVITY_LED, /* is lit if `wanted` is 1 */
    SCENE_ERROR_LED,
    SCENE_DRIVE_NUMBER /* is `wanted` */
} scene_kind;

typedef struct {
    scene_kind kind;
    unsigned line;
    char *text;
    image_piece program;
    cart_write memory;
    unsigned wanted;
} scenario_step;

/* Something on the disk. */
typedef struct {
    drive_item_kind kind;
    unsigned line;
    char *path;
    char *source; /* the file that holds its contents, or NULL */
    buffer contents;
} scenario_item;

typedef struct {
    const char *path;
    const cart_desc *cart;
    bool firmware, needs_basic;
    uint64_t limit; /* in cycles */
    drive_settings drive;
    scenario_item *items;
    size_t item_count;
    scenario_step *steps;
    size_t step_count;
} scenario;

static inline bool scene_is_check(scene_kind kind) { return kind >= SCENE_EXPECT; }

/* Reads no other file. `cart` serves if the text names none, and may be NULL. The caller keeps
 * `path`. After a failure there is nothing to free. */
bool scenario_parse(const char *path, const void *bytes, size_t size, const cart_desc *cart,
                    scenario *s, error *err);
void scenario_free(scenario *s);

/* Parses the file, reads those that it names, and tries its disk (scenario_files.c). */
bool scenario_load(const char *path, const cart_desc *cart, scenario *s, error *err);

/* A new drive that holds the items, in memory alone. NULL on failure. */
drive *scenario_drive(const scenario *s, error *err);

#endif
