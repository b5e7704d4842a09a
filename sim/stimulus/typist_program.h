/* typist_program.h: the writes that put a program into a waiting machine and start it. */
#ifndef TYPIST_PROGRAM_H
#define TYPIST_PROGRAM_H

#include "host/machine.h"

#define LAUNCH_WRITES_MAX 6

/* It points into itself, so it stays where it was planned. */
typedef struct {
    struct {
        uint16_t addr;
        const uint8_t *bytes;
        size_t count;
    } writes[LAUNCH_WRITES_MAX];
    size_t count;
    int32_t jump; /* after the last write; -1 if that one types RUN */
    uint8_t end[2], starter[24];
} launch;

/* Returns why the program cannot be started, or NULL. */
const char *launch_plan(launch *l, const machine *m, bool has_basic, uint16_t addr,
                        const uint8_t *bytes, size_t size);

#endif
