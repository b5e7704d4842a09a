#include <string.h>

#include "hdl/hazards.h"

#include "unit.h" /* last, as Check has a `fail` of its own */

#define PORTS "input a, b, c; reg y, t; localparam K = 1;\n"
#define SIGNALS "signal a, b, c, y : bit; constant k : bit := '1';\n"

static const struct {
    bool is_vhdl;
    const char *text, *said; /* NULL: there is no hazard */
} cases[] = {
    {false, PORTS "always @(a or b) begin t = a & K; y = t | b; end assign z = c;", NULL},
    {false, PORTS "always @(posedge a) y <= b; always @(*) t = c;", NULL},
    {false, PORTS "always @(a) if (a) y <= b; else y <= c;", "2: the sensitivity list lacks b, c,"},
    {false, PORTS "always @(a) if (b <= a) y = 1;", "2: the sensitivity list lacks b,"},
    {false, "casex (a) 2'b1x, 2'bx1: y = 1'bz; endcase // `ifdef SYNTHESIS", NULL},
    {false, "\n\nassign y = a ? 8'hxx : b;", "3: synthesis may give"},
    {false, "`ifdef DEBUG\n`elsif VERILATOR\n`endif", "2: `elsif VERILATOR"},
    {false, "case (a) // synopsys parallel_case", "1: full_case and parallel_case"},
    {false, "// we never use translate_off", NULL},
    {false, "\ninitial y = 0;", "2: synthesis keeps only"},
    {true, SIGNALS "process(A, b) begin y <= a and B and k; end process;", NULL},
    {true, SIGNALS "process(a) begin if rising_edge(a) then y <= b; end if; end process;", NULL},
    {true,
     SIGNALS "process(a) begin if b = '1' then y <= k; elsif a'event then y <= c; end if; "
             "end process;",
     "2: the sensitivity list lacks b,"},
    {true, "-- pragma translate_off\nx\n-- pragma translate_on", "1: synthesis skips"},
    {true, "y <= '1' when std_match(a, \"1-\") else '0';", NULL},
    {true, "y <= (others => '-');", "1: synthesis may give"},
};

START_TEST(a_hazard_is_named_with_its_line_and_plain_code_has_none) {
    token_list tokens = tokens_of(cases[_i].text, strlen(cases[_i].text), cases[_i].is_vhdl);
    hazard_list found = {0};
    hazards_find_in(&found, "f", &tokens);
    ck_assert_msg(!found.count == !cases[_i].said, "%zu found in %s", found.count, cases[_i].text);
    for (size_t n = 0; cases[_i].said && n < found.count; n++)
        ck_assert_msg(strstr(found.items[n].sentence, cases[_i].said), "%s",
                      found.items[n].sentence);
    hazards_free(&found);
    tokens_free(&tokens);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_hazard_is_named_with_its_line_and_plain_code_has_none, 0,
                        (int)CART_COUNT(cases));
}
