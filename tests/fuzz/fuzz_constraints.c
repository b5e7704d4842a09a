/* Pin constraints. Each input is read as all three languages. */
#include "fuses/constraints.h"
#include "fuzz.h"

void fuzz_seeds(void) {
    seed_files("rtl/boards/*.ucf");
    seed_files("rtl/boards/*.qsf");
    SEED("Device f1504ispplcc44; /* a */\n$define x\nPIN [2..4,6] = ![A3..0]; // b\npin "
         "1=!r;pin=z;");
    SEED("NET a<1> LOC=\"S:PIN7\" | SLEW=FAST; CONFIG PROHIBIT=P1,P2;");
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    static const char *const paths[] = {"in.ucf", "in.qsf", "in.pld"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        constraints found;
        string_list pins = {0};
        part_name part;
        error err;
        if (!constraints_parse(&found, paths[i], bytes, size, &err))
            REQUIRE_NAMED(err, paths[i]);
        else if (found.part)
            part_name_parse(&part, found.part);
        constraints_list_pins(&found, &pins);
        REQUIRE(pins.count <= CONSTRAINTS_MAX);
        string_list_free(&pins);
        constraints_free(&found);
    }
}
