#include "host/machine.h"

#include "util/text.h"

const machine_type *const machine_types[] = {&vic20_machine, &c64_machine, NULL};

const machine_type *machine_for(cart_host port, const char *board) {
    const machine_type *first = NULL;
    for (const machine_type *const *type = machine_types; *type; type++) {
        if ((*type)->connector != port)
            continue;
        first = first ? first : *type;
        for (const char *const *name = (*type)->boards; board && *name; name++)
            if (text_is(*name, board))
                return *type;
    }
    return first;
}
