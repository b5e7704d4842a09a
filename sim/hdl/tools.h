/* tools.h: how Verilator and Icarus are given a design, and how their complaints reach the user. */
#ifndef TOOLS_H
#define TOOLS_H

#include "hdl/design.h"
#include "util/process.h"

/* Start a command with the tool's name, our standing options, and the design's folders, defines
 * and files. Icarus takes some options only from a file, which is written into `folder`. */
void verilator_command(command *cmd, const design *source);
bool icarus_command(command *cmd, const design *source, const char *folder, error *err);

/* Runs the command, frees it, and appends what it printed to `log`. On failure `err` is "WHO cannot
 * build TITLE:" and the tool's own words, without its warnings if it gave errors too. */
bool tool_run(command *cmd, const char *title, buffer *log, error *err);

/* The message of tool_run, for a command that ended with `status`. */
void tool_blame(const char *tool, const char *title, int status, const char *log, error *err);

/* Makes a cache key depend on one of cartbench's own files (share.h). */
void tool_key_own_file(cache_key *key, const char *relative);

/* Fills in the design's ports, inputs and language, from the cache or by running the simulator. */
bool design_scan(design *self, const char *top, const port_scanner *scanner, error *err);

/* Prints the warnings that a cache entry's build left in its file "log". */
void tool_show_log(const char *entry);

#endif
