/* A ring of product terms, held against a search of every way to share them. */
#include "fuses/lending.h"
#include "unit.h"
#include "util/random.h"

enum { RING = BLOCK_CELLS_MAX, FLOW_MAX = 20, TRIALS = 150 };

static const device xilinx = {.family = FAMILY_XC9500XL, .block_cells = RING};
static const device atmel = {.family = FAMILY_ATF15XX, .block_cells = 16};

/* Whether a macrocell can work with so many terms passing upwards on either side of it. */
static bool allows(term_demand cell, int below, int above) {
    const int in = (below > 0 ? below : 0) + (above < 0 ? -above : 0);
    const int out = (above > 0 ? above : 0) + (below < 0 ? -below : 0);
    if (below < 0 && above > 0)
        return false; /* it has one gate to export with */
    const bool sums_imports = in <= cell.need && cell.need - in + out <= cell.room;
    const bool passes_on = out >= in && cell.need + out - in <= cell.room;
    return sums_imports || passes_on;
}

/* With a cut somewhere in the ring, as terms that went all the way round would be a loop. */
static bool can_be_shared(const term_demand *cells) {
    for (int first = 0; first < RING; first++) {
        uint64_t flows = UINT64_C(1) << FLOW_MAX;
        for (int step = 0; step < RING; step++) {
            uint64_t next = 0;
            for (int below = -FLOW_MAX; below <= FLOW_MAX; below++)
                for (int above = -FLOW_MAX; flows >> (below + FLOW_MAX) & 1 && above <= FLOW_MAX;
                     above++)
                    next |= (uint64_t)allows(cells[(first + step) % RING], below, above)
                            << (above + FLOW_MAX);
            flows = next;
        }
        if (flows >> FLOW_MAX & 1)
            return true;
    }
    return false;
}

START_TEST(a_ring_is_shared_whenever_it_can_be) {
    uint64_t seed = 14;
    int shared = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        term_demand cells[RING];
        int flows[RING];
        for (int n = 0; n < RING; n++)
            cells[n] =
                (term_demand){false, (int)random_below(&seed, random_below(&seed, 4) ? 5 : 17),
                              CELL_TERMS - (int)random_below(&seed, 3)};
        const bool fits = lending_plan(&xilinx, cells, flows) == 0;
        ck_assert_int_eq(fits, can_be_shared(cells));
        for (int n = 0; fits && n < RING; n++)
            ck_assert(allows(cells[n], flows[(n + RING - 1) % RING], flows[n]));
        shared += fits;
    }
    ck_assert(shared > TRIALS / 5 && shared < TRIALS * 4 / 5);
}
END_TEST

static int lacking_with(int site, int need, int taken_site) {
    term_demand cells[16];
    int flows[16];
    for (int n = 0; n < 16; n++)
        cells[n] = n == site         ? (term_demand){false, need, 4}
                   : n == taken_site ? (term_demand){false, 1, CELL_TERMS}
                                     : TERM_DEMAND_VACANT;
    return lending_plan(&atmel, cells, flows);
}

START_TEST(a_cascade_takes_the_vacant_macrocells_before_it_in_its_half_of_the_block) {
    ck_assert_int_eq(lacking_with(2, 14, -1), 0);
    ck_assert_int_eq(lacking_with(2, 15, -1), 1);
    ck_assert_int_eq(lacking_with(5, 11, 3), 2);
    ck_assert_int_eq(lacking_with(8, 7, -1), 3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_ring_is_shared_whenever_it_can_be);
    tcase_add_test(tests, a_cascade_takes_the_vacant_macrocells_before_it_in_its_half_of_the_block);
}
