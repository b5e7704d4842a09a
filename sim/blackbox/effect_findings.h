/* effect_findings.h: findings that no one cycle's pins show, on their way to the judge's list. */
#ifndef EFFECT_FINDINGS_H
#define EFFECT_FINDINGS_H

#include "blackbox/driver.h"
#include "lockstep/judge.h"

typedef struct {
    const judge *judge;
    const stimulus *source;
    uint64_t cycle;    /* the model's, at which they are found */
    uint64_t touched;  /* the waived rules that have been in play since the memory was loaded */
    uint64_t excusing; /* those of them that have excused a finding in this batch */
    findings found;
} effect_findings;

/* A wrong effect, in words. `rule` indexes the cartridge's, or is -1; `cause` is the cycle whose
 * doing it should have been, or MEMORY_PLAN_NO_CYCLE. */
void add_effect_finding(effect_findings *all, const cart_pin *pin, int rule, uint64_t cause,
                        const char *format, ...) __attribute__((format(printf, 5, 6)));

/* The bus rules among `rules` that the design broke in a cycle of its own, and its X and Z pins. */
void add_bus_findings(effect_findings *all, const driver *r, const cart_cycle *played,
                      unsigned rules);

/* "$5A", or words for DRIVER_NO_BYTE. */
typedef struct {
    char text[16];
} byte_words;
byte_words words_for_byte(int byte);

#endif
