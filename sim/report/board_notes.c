#include "report/board_notes.h"

#include <stdlib.h>
#include <string.h>

#include "util/markup.h"

#define NOTE "note: "

void board_notes_append(buffer *text, const cart_desc *cart, const port_names *ports,
                        board_needs needs, bool lenient) {
    const char *otherwise = lenient ? "; without that, --strict fails it" : "";
    for (size_t i = 0; i < cart->pin_count; i++) {
        const char *port = ports->of_pin[i];
        if ((needs.floated >> i & 1) && *port)
            buffer_printf(text,
                          NOTE "%s floats at times. If a resistor on the board holds it, write "
                               "`pullup %s` or `pulldown %s` in the pin map%s\n",
                          cart->pins[i].name, port, port, otherwise);
    }
    for (int i = 0; i < OPEN_DRAIN_COUNT; i++) {
        const char *port = ports->of_line[i];
        if (needs.driven_high >> (__builtin_ctz(FLAGS_HIGH) + i) & 1)
            buffer_printf(text,
                          NOTE "port %s drives a shared open-drain line high. If the board has a "
                               "driver between them, write `open-collector %s` in the pin map%s\n",
                          port, port, otherwise);
    }
    if (*ports->ignored)
        buffer_printf(text,
                      NOTE "ignored, so not checked: %s (a buffer's enable and direction belong in "
                           "a `transceiver` line)\n",
                      ports->ignored);
}

static void add_once(cJSON *notes, const char *note) {
    for (const cJSON *known = notes->child; known; known = known->next)
        if (strcmp(known->valuestring, note) == 0)
            return;
    cJSON_AddItemToArray(notes, cJSON_CreateString(note));
}

void json_add_notes(cJSON *object, const char *text) {
    cJSON *notes = cJSON_GetObjectItemCaseSensitive(object, "notes");
    if (!notes)
        notes = cJSON_AddArrayToObject(object, "notes");
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        if (strncmp(line, NOTE, strlen(NOTE)) != 0)
            continue;
        char *note =
            xprintf("%.*s", (int)(strcspn(line, "\n") - strlen(NOTE)), line + strlen(NOTE));
        buffer valid = {0};
        append_valid_utf8(&valid, note);
        add_once(notes, buffer_text(&valid));
        buffer_free(&valid);
        free(note);
    }
}
