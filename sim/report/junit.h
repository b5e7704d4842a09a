/* junit.h: the --junit report, with one test case to a run. */
#ifndef JUNIT_H
#define JUNIT_H

#include "report/result.h"

typedef struct {
    const char *group;
    buffer name, message, details;
    verdict verdict;
    double seconds;
} junit_case;

/* Frees the cases' texts. */
bool junit_write_cases(const char *path, junit_case *cases, size_t count, double seconds,
                       error *err);

/* One case for each run. */
bool junit_write(const char *path, const run_summary *summary, error *err);

/* For a command that could not run at all, so that CI does not show an earlier report. */
bool junit_write_error(const char *path, const char *message, error *err);
/* Whether the file is a report that one of those wrote. */
bool junit_is_report(const char *path);

#endif
