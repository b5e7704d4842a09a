/* inputs.h: every file that this process has read for the user, however indirectly, so that none
 * is ever overwritten. file_read notes its files here, and file_write asks. Any thread may call. */
#ifndef INPUTS_H
#define INPUTS_H

#include "util/error.h"
#include "util/list.h"

/* For a file that a tool reads, or that may be read later. A missing one is ignored. */
void inputs_note(const char *path);
/* Every file below the folder, or else the one file. */
void inputs_note_folder(const char *path);

/* Whether `path` is one of them, under any name. */
bool inputs_have(const char *path);
/* Fails if it is. */
bool inputs_spare(const char *path, error *err);

/* Adds them all, for a flow that writes files itself. */
void inputs_list(string_list *paths);

#endif
