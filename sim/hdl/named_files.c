#include "hdl/named_files.h"

#include <stdlib.h>
#include <string.h>

#include "util/file.h"
#include "util/inputs.h"

enum { SOURCE_MAX = 16 << 20 };

static void note_name(const char *name, int length, const string_list *folders) {
    for (size_t i = 0; i <= folders->count; i++) {
        char *path = i < folders->count ? xprintf("%s/%.*s", folders->items[i], length, name)
                                        : xprintf("%.*s", length, name);
        inputs_note(path);
        free(path);
    }
}

void named_files_note(const char *source, const string_list *folders) {
    buffer text = {0};
    error ignored;
    file_read(source, SOURCE_MAX, &text, &ignored);
    /* Whatever lies between any two quotation marks of a line, so that a lone one hides nothing. */
    for (const char *at = strchr(buffer_text(&text), '"'); at; at = strchr(at + 1, '"')) {
        const size_t length = strcspn(at + 1, "\"\n");
        if (length && at[1 + length] == '"')
            note_name(at + 1, (int)length, folders);
    }
    buffer_free(&text);
}
