#include "util/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(error *err, const char *format, ...) {
    /* Through a copy, so that a message may quote the one that it replaces. */
    error next;
    next.is_fault = false;
    va_list args;
    va_start(args, format);
    vsnprintf(next.text, sizeof next.text, format, args);
    va_end(args);
    *err = next;
}
