#include "fuses/feature.h"

enum { ATF = 1 << FAMILY_ATF15XX, XC = 1 << FAMILY_XC9500XL };

static const struct {
    const char *name;
    unsigned confirmed_on;
} features[FEATURE_COUNT] = {[USES_BORROWED_TERMS] = {"borrowed terms", XC},
                             [USES_XOR_TERM] = {"XOR term", XC},
                             [USES_INVERTED_SUM] = {"inverted sum", ATF | XC},
                             [USES_FOLDBACK] = {"foldback", ATF},
                             [USES_D_REGISTER] = {"D register", ATF | XC},
                             [USES_T_REGISTER] = {"T register", XC},
                             [USES_LATCH] = {"latch", 0},
                             [USES_BYPASS] = {"direct register input", 0},
                             [USES_POWER_UP_HIGH] = {"power-up at 1", 0},
                             [USES_GLOBAL_CLOCK] = {"global clock", ATF | XC},
                             [USES_INVERTED_CLOCK] = {"inverted clock", ATF | XC},
                             [USES_CLOCK_TERM] = {"clock term", ATF | XC},
                             [USES_NO_CLOCK] = {"register with no clock", XC},
                             [USES_CLOCK_ENABLE] = {"clock enable", ATF | XC},
                             [USES_GLOBAL_RESET] = {"global reset", ATF | XC},
                             [USES_GLOBAL_SET] = {"global set", 0},
                             [USES_RESET_TERM] = {"reset term", XC},
                             [USES_SET_TERM] = {"set term", ATF | XC},
                             [USES_GLOBAL_DRIVE] = {"global output enable", XC},
                             [USES_DRIVE_TERM] = {"output enable term", ATF | XC},
                             [USES_REGISTERED_PIN] = {"registered output", XC},
                             [USES_OPEN_DRAIN] = {"open-drain driver", 0},
                             [USES_GROUNDED_PIN] = {"grounded pin", 0}};

const char *feature_name(feature which) { return features[which].name; }

feature_set features_unconfirmed(const device *chip, feature_set used) {
    /* The database had this wrong for the ATF1502AS, so its files say nothing of the ATF1504AS. */
    if (strcmp(chip->name, "ATF1502AS") == 0)
        used &= ~(1U << USES_GLOBAL_DRIVE);
    for (unsigned i = 0; i < FEATURE_COUNT; i++)
        if (features[i].confirmed_on >> chip->family & 1)
            used &= ~(1U << i);
    return used;
}
