#include "fuses/lending.h"

/* The data sheet's limit is 40 terms, and the MAX 7000 that the part copies has two chains of eight
 * to a block. So no cascade of ours crosses a block's middle. */
enum { ATF_CHAIN = 8 };

term_demand term_demand_of(const macrocell *cell, bool on_pin) {
    term_demand demand = {false, (int)cell->sums[ROLE_LOGIC].count, CELL_TERMS};
    for (role each = ROLE_CLOCK; each <= (on_pin ? ROLE_DRIVE : ROLE_SET); each++)
        demand.room -= cell->sums[each].count && !cell->sums[each].products->direct;
    return demand;
}

static int least(int a, int b) { return a < b ? a : b; }

static int plan_cascades(int count, const term_demand *demands, int *flows) {
    int lacking = 0;
    int wanted = 0; /* by the macrocells after this one */
    for (int n = count; n-- > 0;) {
        if (!demands[n].vacant || (n + 1) % ATF_CHAIN == 0) {
            lacking += wanted;
            wanted = 0;
        }
        flows[n] = wanted;
        wanted -= least(wanted, CELL_TERMS);
        wanted += demands[n].need > demands[n].room ? demands[n].need - demands[n].room : 0;
    }
    return lacking + wanted;
}

/* Goes once round the ring from `first`, with nothing passing just before it. `carry` is what could
 * come from behind or, if negative, what is owed to it. A macrocell lends to one side only. One
 * that borrows cannot pass on as well, but it can lend its own terms and borrow so many more. */
static int plan_ring(int first, const term_demand *demands, int *flows) {
    int carried[BLOCK_CELLS_MAX];
    int lacking = 0;
    int carry = 0;
    for (int step = 0; step < BLOCK_CELLS_MAX; step++) {
        const term_demand *at = &demands[(first + step) % BLOCK_CELLS_MAX];
        const int spare = at->room - at->need;
        carried[step] = carry;
        if (carry < 0 && spare < 0 && -carry > at->room) {
            lacking += -carry - at->room;
            carry = -at->room;
        }
        carry = carry < 0   ? least(0, carry + spare)
                : spare < 0 ? least(carry, at->need) + spare
                            : carry + spare;
    }
    lacking -= least(carry, 0);
    for (int step = BLOCK_CELLS_MAX, flow = 0; !lacking && step-- > 0;) {
        const int n = (first + step) % BLOCK_CELLS_MAX;
        flows[n] = flow;
        flow =
            carried[step] < 0 ? carried[step] : -least(0, demands[n].room - demands[n].need - flow);
    }
    return lacking;
}

int lending_plan(const device *chip, const term_demand *demands, int *flows) {
    if (chip->family == FAMILY_ATF15XX)
        return plan_cascades((int)chip->block_cells, demands, flows);
    int lacking = plan_ring(0, demands, flows);
    for (int first = 1; lacking && first < BLOCK_CELLS_MAX; first++)
        lacking = least(lacking, plan_ring(first, demands, flows));
    return lacking;
}
