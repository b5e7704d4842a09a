/* feature.h: the features of a part that a fuse map can use, and which of them have been confirmed.
 *
 * Our reader and writer share a database, so neither can find its mistakes. A feature counts as
 * confirmed only if a file from the maker's own tools uses it, and decodes to what its source, its
 * report or its test vectors say. docs/fuse-maps.md lists those files. */
#ifndef FEATURE_H
#define FEATURE_H

#include "fuses/device.h"

typedef enum {
    USES_BORROWED_TERMS,
    USES_XOR_TERM,
    USES_INVERTED_SUM,
    USES_FOLDBACK,
    USES_D_REGISTER,
    USES_T_REGISTER,
    USES_LATCH,
    USES_BYPASS,
    USES_POWER_UP_HIGH,
    USES_GLOBAL_CLOCK,
    USES_INVERTED_CLOCK,
    USES_CLOCK_TERM,
    USES_NO_CLOCK,
    USES_CLOCK_ENABLE,
    USES_GLOBAL_RESET,
    USES_GLOBAL_SET,
    USES_RESET_TERM,
    USES_SET_TERM,
    USES_GLOBAL_DRIVE,
    USES_DRIVE_TERM,
    USES_REGISTERED_PIN,
    USES_OPEN_DRAIN,
    USES_GROUNDED_PIN,
    FEATURE_COUNT
} feature;

/* A bit to a feature. */
typedef uint32_t feature_set;

const char *feature_name(feature which);
feature_set features_unconfirmed(const device *chip, feature_set used);

#endif
