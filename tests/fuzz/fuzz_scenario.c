/* Scenarios, with their BASIC listings and the disks that are made of them. */
#include "bus/catalog.h"
#include "formats/scenario.h"
#include "fuzz.h"
#include "stimulus/typist.h"

void fuzz_seeds(void) {
    seed_files("scenarios/*/*.scn");
    SEED("\xEF\xBB\xBF"
         "CART reu\r\nlimit 2k\r\nimage A.D81\r\ntext A.D81/B = \xC2\xA3\r\npower C=\r\nlacks "
         "x\r\n");
    SEED("basic X\n1 DATA \":\",TO:?^2:REM TO\nreset SHIFT\nmemory $9C02 = 1\n");
    SEED("cart fe3\ndrive number 9\ndrive suffixes shown\ntext {SHIFT A} = {shift b}\n"
         "led error flashing\ndevice 9\n");
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    scenario s;
    error err;
    if (!scenario_parse("in.scn", bytes, size, size & 1 ? catalog_at(0) : NULL, &s, &err)) {
        REQUIRE_NAMED(err, "in.scn");
        return;
    }
    REQUIRE(s.cart && s.limit && scene_is_check(s.steps[s.step_count - 1].kind));
    for (size_t i = 0; i < s.step_count; i++)
        if (s.steps[i].kind == SCENE_TYPE || s.steps[i].kind == SCENE_POWER)
            REQUIRE(typist_check_text(s.steps[i].text, machine_for(s.cart->host, NULL), &err));
    if (s.item_count) {
        drive *d = scenario_drive(&s, &err);
        REQUIRE(d ? drive_close(d, &err) : strstr(err.text, "in.scn") != NULL);
    }
    scenario_free(&s);
}
