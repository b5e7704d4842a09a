/* job.h: runs one job of a plan, from power-on to its verdict and its files. */
#ifndef JOB_H
#define JOB_H

#include "report/result.h"
#include "run/plan.h"
#include "run/target.h"

/* A program that gives no verdict fails after this many cycles, unless --cycles says otherwise. */
#define JOB_CYCLES_DEFAULT 500000000U

/* A result with no verdict yet. */
void job_begin_result(const job *j, run_result *result);

void job_run(const settings *set, const plan *p, const job *j, const target *sides,
             run_result *result);

#endif
