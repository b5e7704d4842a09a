/* settings.h: how the drive is set up. All zeros is our default. */
#ifndef DRIVE_SETTINGS_H
#define DRIVE_SETTINGS_H

#include <stdbool.h>
#include <stdint.h>

/* What becomes of .prg, .seq, .usr and .rel on the card. */
typedef enum {
    SUFFIXES_EITHER, /* hidden, but a name may still have one */
    SUFFIXES_SHOWN,  /* XE-, as an SD2IEC leaves the factory */
    SUFFIXES_HIDDEN  /* XE+ */
} drive_suffixes;

/* How a new file's type is recorded on the card. */
typedef enum {
    TYPES_USUAL,       /* XE1: a container for all but PRG */
    TYPES_LOST,        /* XE0 */
    TYPES_CONTAINED,   /* XE2 */
    TYPES_SUFFIXED,    /* XE3: a suffix for all but PRG */
    TYPES_ALL_SUFFIXED /* XE4 */
} drive_types;

typedef enum { IMAGES_AS_FILES, IMAGES_AS_FOLDERS, IMAGES_AS_BOTH } drive_images; /* XI0 to XI2 */

#define DRIVE_FIRST_NUMBER 8U
#define DRIVE_LAST_NUMBER 30U

typedef struct {
    unsigned switches;  /* the two DIP switches: the device number, less 8 */
    bool standard_only; /* it does not answer when asked for JiffyDOS */
    drive_suffixes suffixes;
    drive_types types;
    drive_images images;
    bool star_ends_pattern; /* X*- */
} drive_settings;

/* What every card of a drive goes by. */
typedef struct {
    drive_settings settings;
    int64_t now; /* the date of a file that is written, in seconds from 1970 */
} card_context;

/* The date of a file that has none, or that is written while the clock is not set: 31 August
 * 1982. */
#define DRIVE_NO_DATE 399600000

#endif
