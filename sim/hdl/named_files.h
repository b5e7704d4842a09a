/* named_files.h: files that a source reads by name while it runs, as $readmemh does. */
#ifndef NAMED_FILES_H
#define NAMED_FILES_H

#include "util/list.h"

/* Notes as an input (util/inputs.h) each file that a string in this source names, here or in one of
 * the folders. No tool lists them all, and a string that only happens to name one does no harm. */
void named_files_note(const char *source, const string_list *folders);

#endif
