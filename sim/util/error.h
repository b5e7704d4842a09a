/* error.h: one message for the user, carried up to whoever prints it. */
#ifndef ERROR_H
#define ERROR_H

#include <stdbool.h>

typedef struct {
    char text[4096];
    bool is_fault; /* the input was in order, and the design under test is wrong */
} error;

void error_set(error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Sets the message and gives false: `return fail(err, "%s:%u: no such pin", path, line);` */
#define fail(...) (error_set(__VA_ARGS__), false)

#endif
