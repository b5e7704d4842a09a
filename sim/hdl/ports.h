/* ports.h: a design's top module as a simulator elaborated it: its ports and parameters.
 *
 * Not handled: ports that are unpacked arrays or interfaces. Such a port has no width here, and
 * needs a wrapper of the user's own. */
#ifndef PORTS_H
#define PORTS_H

#include "util/file.h"

typedef enum { PORT_INPUT, PORT_OUTPUT, PORT_INOUT } port_direction;

/* How an output is driven, as far as Verilator can tell (z_paths.h). */
typedef enum { PORT_DRIVEN, PORT_TRISTATE, PORT_NEVER_DRIVEN } port_drive;

typedef struct {
    char *name;
    port_direction direction;
    int left, right; /* as declared: [left:right] */
    unsigned width;
    port_drive drive;
} port;

typedef struct {
    char *module;
    port *items;
    size_t count;
    string_list parameters;
    string_list values; /* NAME=DECIMAL for those that are numbers; Icarus gives none */
    string_list tops;   /* every module that nothing instantiates */
    bool hides_z;       /* the design may have a Z that Verilator would lose */
} port_list;

void port_list_add(port_list *list, const char *name, port_direction direction, int left, int right,
                   unsigned width);
/* An exact name first, else the only one in another letter case. NULL if there is none. */
const port *port_list_find(const port_list *list, const char *name);
void port_list_free(port_list *list);

/* The declared index of the bit `offset` places above the least significant. */
static inline int port_index(const port *p, unsigned offset) {
    return p->left >= p->right ? p->right + (int)offset : p->right - (int)offset;
}

/* Each reads one tool's account of a design, and takes the ports of the first top module.
 * `list` starts empty. */
bool ports_from_verilator_xml(port_list *list, const char *text, error *err);
void ports_from_verilator_json(port_list *list, const char *text);
void ports_from_vvp(port_list *list, const char *text);

/* Calls `start` and `end` for each element, as expat does. */
bool verilator_xml_read(const char *text,
                        void (*start)(void *context, const char *element, const char **attributes),
                        void (*end)(void *context, const char *element), void *context, error *err);

/* Our own short form, for the cache. */
void ports_to_text(const port_list *list, buffer *text);
void ports_from_text(port_list *list, const char *text);

#endif
