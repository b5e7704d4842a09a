// How a netlist that hdl/fold.h has folded is taken through a bus cycle. Comes after schedule.h.
#ifndef FOLDED_H
#define FOLDED_H

namespace {

inline void tick(Vdut___024root *root, cart_in in, bool whole) {
    root->in = in;
    root->whole = whole;
    root->tick ^= 1;
    evaluate(root);
}

inline void settle_folded(Vdut___024root *root, cart_in in) { tick(root, in & WIRED, false); }

inline cart_answer run_folded_cycle(Vdut___024root *root, const cart_cycle *cycle) {
    constexpr cart_in steady = (CART_RESET | CART_CONTROLS) & WIRED;
    const cart_in changed = ((root->in ^ cycle->low) | (root->in ^ cycle->high)) & steady;
    if (VL_UNLIKELY(changed || (root->in & CART_PHI2)))
        return run_cycle<settle_folded>(root, cycle);
    root->setup = cart_step_setup(cycle);
    root->select = cart_step_select(cycle);
    root->high = cart_step_high(cycle);
    tick(root, cycle->low & ~CART_PHI2, true);
    return {sample_of(root->low_out, root->low_lines), sample(root)};
}

} // namespace

#endif
