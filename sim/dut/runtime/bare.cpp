// The shim with nothing in it, for `cartbench bench`: a program that replays recorded pins into a
// design, with no CPU, model, comparison or tracing, and prints how many seconds that took.
//
//   bare RECORDING          a file of cart_cycle
//   bare RECORDING check    in place of timing it, counts the cycles that differ from the record
#include <chrono>
#include <cstdio>
#include <vector>

#include "bus/compare.h"

#include "design.inc"

#include "schedule.h"

double sc_time_stamp() { return 0; }

namespace {

struct pins {
    cart_in low, high;
};

__attribute__((flatten, noinline)) void replay(Vdut___024root *root, const pins *__restrict all,
                                               size_t count) {
    for (size_t i = 0; i < count; i++) {
        const cart_cycle cycle = {all[i].low, all[i].high, {}};
        run_cycle(root, &cycle);
    }
}

bool differs(cart_sample want, cart_sample got) {
    return ((want.out ^ got.out) & compare_pins_out(want.out)) ||
           ((want.lines ^ got.lines) & compare_pins_lines(want.lines));
}

} // namespace

int main(int argc, char **argv) {
    FILE *recording = argc > 1 ? fopen(argv[1], "rb") : nullptr;
    if (!recording)
        return 2;
    Vdut design;
    design.in = CART_IDLE & WIRED;
    design.eval();
    const cart_in reset = CART_IDLE | CART_RESET | CART_FULL_RESET;
    const std::vector<pins> power_on(CART_POWER_ON_CYCLES, {reset, reset | CART_PHI2});
    replay(design.rootp, power_on.data(), power_on.size());

    std::vector<pins> all;
    size_t wrong = 0;
    for (cart_cycle cycle; fread(&cycle, sizeof cycle, 1, recording) == 1;) {
        if (argc > 2) {
            const cart_answer got = run_cycle(design.rootp, &cycle);
            wrong += differs(cycle.answer.low, got.low) || differs(cycle.answer.high, got.high);
        } else {
            all.push_back({cycle.low, cycle.high});
        }
    }
    fclose(recording);

    const auto start = std::chrono::steady_clock::now();
    replay(design.rootp, all.data(), all.size());
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    printf("%.9f\n", argc > 2 ? static_cast<double>(wrong) : seconds.count());
    return 0;
}
