/* The ATF15xxAS's greatest delays, by the data sheets' timing model. Project Bureau has none. */
#include "fuses/device.h"

enum { GRADES = 5 };

static const unsigned grades[GRADES] = {7, 10, 15, 20, 25};

/* In picoseconds, under the data sheets' names. At -20 and -25 the pieces add up to less than the
 * grade's pin-to-pin time, so tIN has been given the rest. */
static const struct {
    unsigned in[GRADES], uim[GRADES], lad[GRADES], comb[GRADES], od1[GRADES], od3[GRADES],
        zx1[GRADES], zx3[GRADES], rd[GRADES], clr[GRADES], su[GRADES], h[GRADES], sexp[GRADES],
        pexp[GRADES], glob[GRADES], ioe[GRADES], fin[GRADES], rpa[GRADES];
} t = {.in = {500, 500, 2000, 4000, 6000},
       .uim = {1000, 1000, 2000, 2000, 2000},
       .lad = {3000, 5000, 6000, 7000, 8000}, /* tLAC, tIC and tEN are the same */
       .comb = {1000, 2000, 1000, 2000, 2000},
       .od1 = {2000, 1500, 4000, 5000, 7000},
       .od3 = {5000, 5500, 8000, 10000, 10000},
       .zx1 = {4000, 5000, 7000, 9000, 10000},
       .zx3 = {9000, 9000, 10000, 11000, 12000},
       .rd = {1000, 2000, 1000, 2000, 2000},
       .clr = {2000, 3000, 4000, 5000, 5000},
       .su = {3000, 3000, 4000, 5000, 5000},
       .h = {2000, 3000, 4000, 5000, 5000},
       .sexp = {4000, 5000, 8000, 10000, 12000},
       .pexp = {800, 800, 1000, 1000, 2000},
       .glob = {1000, 1000, 1000, 1000, 1000},
       .ioe = {2000, 2000, 3000, 3000, 4000},
       .fin = {1000, 1000, 2000, 2000, 2000},
       .rpa = {10000, 11000, 13000, 14000, 15000}};

bool atf_speed_grade(unsigned grade, speed_grade *speed) {
    unsigned g = 0;
    while (g < GRADES && grades[g] != grade)
        g++;
    if (g == GRADES)
        return false;
    *speed = (speed_grade){.cell = {.input_ps = t.in[g] + t.uim[g],
                                    .feedback_ps = t.uim[g],
                                    .result_ps = t.comb[g],
                                    .clock_ps = t.rd[g],
                                    .clear_ps = t.clr[g],
                                    .setup_ps = t.su[g],
                                    .hold_ps = t.h[g]},
                           .logic_ps = t.lad[g],
                           .low_power_ps = t.rpa[g],
                           .clock_term_ps = t.lad[g],
                           .enable_term_ps = t.lad[g],
                           .clear_term_ps = t.lad[g],
                           .drive_term_ps = t.lad[g],
                           .foldback_ps = t.sexp[g],
                           .first_lender_ps = t.pexp[g],
                           .next_lender_ps = t.pexp[g],
                           .global_clock_ps = t.in[g] + t.glob[g],
                           .global_clear_ps = t.in[g] + t.glob[g],
                           .global_drive_ps = t.in[g] + t.uim[g] + t.ioe[g],
                           .fast_input_ps = t.in[g] + t.fin[g],
                           .fast_output_ps = t.od1[g],
                           .slow_output_ps = t.od3[g],
                           .fast_drive_ps = t.zx1[g],
                           .slow_drive_ps = t.zx3[g]};
    return true;
}
