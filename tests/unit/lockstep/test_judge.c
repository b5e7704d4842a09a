#include "cartmodel.h"
#include "lockstep/judge.h"
#include "unit.h"
#include "util/random.h"

#define IN_READ (CART_PHI2 | CART_READ | CART_BLK1)
#define IN_WRITE (CART_PHI2 | CART_HOST_DRIVES | CART_BLK1)
/* An UltiMem's outputs. */
#define READS_SRAM (CART_SRAM_CE | CART_MEM_OE | CART_DATA_OE)
#define WRITES_SRAM (CART_SRAM_CE | CART_MEM_WE | CART_MEM_DATA_OE)
#define READS_HOST (CART_MASTER_OE | CART_MASTER_READ)
#define ADDR_BIT(n) CART_BIT(CART_OUT_MEM_ADDR_SHIFT + (n))

static batch b;
static findings found;
static const stimulus no_source;

static judge judge_for(const cart_desc *cart, compare_level level) {
    return (judge){.cart = cart,
                   .how = comparison_for(cart, cart->variants, level, (cart_sample){0}),
                   .compared = true};
}

/* Judges one cycle, of which the phase that `in` does not show is idle on both sides. */
static const finding *failure(const judge *j, cart_in in, cart_sample want, cart_sample got) {
    const bool high = (in & CART_PHI2) != 0;
    b.count = 1;
    cart_power_on(j->cart->model, &b.model, j->cart->variants->config, 0);
    b.cycles[0] = (cart_cycle){high ? CART_IDLE : in, in | CART_PHI2, {{0}, {0}}};
    b.followed[0] = (cart_answer){{0}, {0}};
    cart_answer *reference = j->design_leads ? &b.followed[0] : &b.cycles[0].answer;
    cart_answer *design = j->design_leads ? &b.cycles[0].answer : &b.followed[0];
    *(high ? &reference->high : &reference->low) = want;
    *(high ? &design->high : &design->low) = got;
    found.count = 0;
    ck_assert_uint_eq(judge_batch(j, &b, &no_source, &found), 1);
    return findings_failure(&found);
}

static cart_sample outputs(cart_out out) { return (cart_sample){.out = out}; }

static const cart_desc *const carts[] = {&fe3_desc, &ultimem_desc, &reu_desc};

START_TEST(every_bit_of_every_output_counts_in_both_phases_whoever_leads) {
    judge j = judge_for(carts[_i % 3], COMPARE_PINS);
    j.design_leads = _i / 3 % 2;
    j.waived_bus_rules = ~0U;
    const cart_in in = CART_READ | (_i / 6 ? CART_PHI2 : 0);
    const cart_sample live = {CART_DATA_OE | CART_MEM_DATA_OE | CART_SRAM_CE, CART_MASTER_OE, 0};
    unsigned tried = 0;
    for (const cart_pin *pin = j.cart->pins; pin < j.cart->pins + j.cart->pin_count; pin++) {
        for (uint64_t bits = pin->word == CART_WORD_IN ? 0 : pin->mask; bits; bits &= bits - 1) {
            cart_sample got = live;
            got.out ^= pin->word == CART_WORD_OUT ? bits & -bits : 0;
            got.lines ^= pin->word == CART_WORD_LINES ? bits & -bits : 0;
            const finding *first = failure(&j, in, live, got);
            ck_assert_msg(first && first->pin == pin, "%s", pin->name);
            ck_assert_uint_eq(first->want, cart_pin_level(pin, sample_word(live, pin)));
            ck_assert_uint_eq(first->got, cart_pin_level(pin, sample_word(got, pin)));
            tried++;
        }
    }
    ck_assert_uint_ge(tried, 20);
    ck_assert_ptr_null(failure(&j, in, live, live));
}

static const struct {
    cart_in in;
    cart_out want, flipped;
    bool fails_pins, fails_effects;
} differences[] = {
    {IN_READ, CART_MEM_OE, CART_OUT_DATA | CART_OUT_MEM_DATA | CART_OUT_MEM_ADDR, false, false},
    {IN_READ, CART_MEM_OE, CART_MEM_OE, true, false},
    {IN_READ, CART_MEM_OE, CART_SRAM_CE, true, true},
    {IN_READ, CART_MEM_OE, CART_DATA_OE, true, true},
    {IN_READ, CART_MEM_OE, CART_LED, true, true},
    {IN_READ, READS_SRAM, CART_MEM_OE, true, true},
    {IN_READ, READS_SRAM, CART_CHIPS, true, true},
    {IN_READ, READS_SRAM, ADDR_BIT(19), true, true},
    {IN_READ, READS_SRAM, ADDR_BIT(20), true, false}, /* the SRAM has no such pin */
    {IN_READ, READS_SRAM ^ CART_CHIPS, ADDR_BIT(22), true, true},
    {IN_READ, READS_SRAM, CART_BIT(CART_OUT_DATA_SHIFT), true, true},
    {IN_READ & ~CART_PHI2, READS_SRAM, CART_SRAM_CE | CART_DATA_OE, true, false},
    {IN_WRITE, WRITES_SRAM, CART_MEM_WE, true, true},
    {IN_WRITE, WRITES_SRAM, CART_MEM_OE, true, false},
    {IN_WRITE, WRITES_SRAM ^ CART_CHIPS, CART_MEM_OE, true, true},
    {IN_WRITE, WRITES_SRAM, CART_MEM_DATA_OE, true, true},
    {IN_WRITE, WRITES_SRAM, CART_BIT(CART_OUT_MEM_DATA_SHIFT), true, true},
    {IN_WRITE, WRITES_SRAM, ADDR_BIT(0), true, true},
    {IN_WRITE, WRITES_SRAM ^ CART_MEM_WE, CART_MEM_WE, true, true},
    {IN_WRITE, WRITES_SRAM ^ CART_MEM_WE, CART_SRAM_CE, true, false},
};

START_TEST(effects_let_pass_only_what_no_chip_could_tell) {
    const judge pins = judge_for(&ultimem_desc, COMPARE_PINS);
    const judge effects = judge_for(&ultimem_desc, COMPARE_EFFECTS);
    const cart_sample want = outputs(differences[_i].want);
    const cart_sample got = outputs(want.out ^ differences[_i].flipped);
    ck_assert_int_eq(!!failure(&pins, differences[_i].in, want, got), differences[_i].fails_pins);
    ck_assert_int_eq(!!failure(&effects, differences[_i].in, want, got),
                     differences[_i].fails_effects);
}

static const struct {
    const cart_desc *cart;
    cart_in in;
    cart_sample side;
    bus_rule rule;
} breaches[] = {
    {&ultimem_desc, IN_READ, {.out = READS_SRAM | CART_FLASH_CE}, BUS_TWO_CHIPS},
    {&ultimem_desc, CART_BLK1, {.out = WRITES_SRAM}, BUS_WRITE_OUTSIDE_PHI2},
    {&ultimem_desc, IN_READ, {.out = WRITES_SRAM}, BUS_WRITE_ON_READ},
    {&ultimem_desc, IN_WRITE, {.out = CART_DATA_OE}, BUS_CONTENTION},
    {&fe3_desc, IN_READ | CART_HOST_DRIVES, {.out = CART_BUFFER}, BUS_CONTENTION},
    {&ultimem_desc, IN_READ, {.out = READS_SRAM | CART_MEM_DATA_OE}, BUS_MEMORY_CONTENTION},
    {&ultimem_desc,
     CART_READ | CART_BLK1,
     {.out = READS_SRAM | CART_FLASH_CE},
     BUS_MEMORY_CONTENTION},
    {&fe3_desc, IN_READ, {.out = CART_SRAM_CE | CART_DATA_OE}, BUS_MEMORY_CONTENTION},
    {&fe3_desc, CART_BLK1, {.out = CART_SRAM_CE | CART_BUFFER}, BUS_MEMORY_CONTENTION},
    {&fe3_desc, IN_WRITE, {.out = CART_SRAM_CE | CART_MEM_WE}, BUS_WRITE_FLOATING},
    {&reu_desc, CART_PHI2, {.lines = CART_MASTER_OE | CART_PULL_DMA}, BUS_WRITE_FLOATING},
    {&reu_desc, CART_PHI2, {.lines = READS_HOST}, BUS_MASTER_WITHOUT_DMA},
    {&reu_desc, CART_PHI2 | CART_VIDEO_OWNS, {.lines = READS_HOST | CART_PULL_DMA}, BUS_VIDEO},
    {&reu_desc, CART_READ, {.out = CART_DATA_OE}, BUS_VIDEO},
    {&ultimem_desc, CART_BLK1, {.out = CART_DATA_OE}, BUS_CONTENTION},
    {&ultimem_desc, CART_READ, {.out = CART_DATA_OE}, BUS_UNSELECTED},
    {&fe3_desc, CART_READ, {.out = CART_BUFFER}, BUS_UNSELECTED},
};

START_TEST(a_bus_rule_holds_even_if_both_sides_agree_or_one_runs_alone) {
    judge j = judge_for(breaches[_i].cart, COMPARE_EFFECTS);
    for (int alone = 0; alone < 2; alone++) {
        j.compared = !alone;
        const finding *first = failure(&j, breaches[_i].in, breaches[_i].side, breaches[_i].side);
        ck_assert(first && first->kind == FINDING_BUS_RULE && first->by_reference);
        ck_assert_str_eq(first->rule->name, bus_rules[breaches[_i].rule].name);
        ck_assert_uint_eq(found.count, 1);
    }
    j.waived_bus_rules = 1U << breaches[_i].rule;
    ck_assert_ptr_null(failure(&j, breaches[_i].in, breaches[_i].side, breaches[_i].side));
    ck_assert(found.count == 1 && found.list[0].waived);
}

static const struct {
    cart_in in;
    cart_out out;
    cart_lines flag;
    bus_rule rule;
} flagged[] = {
    {IN_READ, 0, FLAG_HIGH(CART_PULL_IRQ), BUS_DRIVEN_HIGH},
    {IN_WRITE, 0, FLAG_FIGHTS_HOST, BUS_TRANSCEIVER_OUT},
    {CART_READ, 0, FLAG_FIGHTS_BOARD, BUS_TRANSCEIVER_IN},
    {IN_WRITE, WRITES_SRAM, FLAG_DATA_CUT, BUS_TRANSCEIVER_OFF},
};

START_TEST(a_flag_of_the_wrapper_breaks_its_rule_though_every_pin_is_right) {
    judge j = judge_for(&ultimem_desc, COMPARE_EFFECTS);
    const cart_sample want = outputs(flagged[_i].out);
    const cart_sample got = {want.out, flagged[_i].flag, 0};
    j.how.board.flags = FLAGS_ALL;
    ck_assert_ptr_eq(failure(&j, flagged[_i].in, want, got)->rule, &bus_rules[flagged[_i].rule]);
    j.how.board.lenient = true;
    ck_assert_int_eq(!failure(&j, flagged[_i].in, want, got), flagged[_i].rule == BUS_DRIVEN_HIGH);
}

START_TEST(each_bus_rule_has_a_breach_above) {
    unsigned seen = 0;
    for (size_t i = 0; i < CART_COUNT(breaches); i++)
        seen |= 1U << breaches[i].rule;
    for (size_t i = 0; i < CART_COUNT(flagged); i++)
        seen |= 1U << flagged[i].rule;
    ck_assert_uint_eq(seen, (1U << BUS_RULE_COUNT) - 1);
}

static uint32_t pin_bit(const cart_desc *cart, cart_out mask) {
    size_t i = 0;
    while (cart->pins[i].word != CART_WORD_OUT || !(cart->pins[i].mask & mask))
        i++;
    return 1U << i;
}

START_TEST(an_unknown_level_fails_where_it_matters_even_if_it_reads_right) {
    const judge j = judge_for(&ultimem_desc, COMPARE_EFFECTS);
    const cart_sample idle = outputs(CART_MEM_OE);
    const cart_sample no_data = {idle.out, 0, pin_bit(j.cart, CART_OUT_DATA)};
    const cart_sample no_strobe = {idle.out, 0, pin_bit(j.cart, CART_MEM_WE)};
    const cart_sample lost_byte = {READS_SRAM, 0, no_data.unknown};
    ck_assert_ptr_null(failure(&j, IN_READ, idle, no_data));
    ck_assert_int_eq(failure(&j, CART_READ, idle, no_strobe)->kind, FINDING_UNKNOWN);
    ck_assert_int_eq(failure(&j, IN_READ, outputs(READS_SRAM), lost_byte)->kind, FINDING_UNKNOWN);
    ck_assert(failure(&j, IN_READ, lost_byte, lost_byte)->by_reference);
}

START_TEST(an_absent_pin_or_a_waiver_hides_nothing_else) {
    judge j = judge_for(&ultimem_desc, COMPARE_PINS);
    const cart_sample want = outputs(CART_MEM_OE);
    const cart_sample lit = outputs(CART_MEM_OE | CART_LED);
    const cart_sample worse = outputs(lit.out | CART_DATA_OE);
    j.waived_rules = CART_BIT(failure(&j, IN_READ, want, lit)->rule - j.cart->rules);
    ck_assert_ptr_null(failure(&j, IN_READ, want, lit));
    ck_assert_uint_eq(found.count, 1);
    ck_assert_str_eq(failure(&j, IN_READ, want, worse)->pin->name, "data_oe");

    j.waived_rules = 0;
    j.how = comparison_for(j.cart, j.cart->variants, COMPARE_PINS, outputs(CART_LED));
    ck_assert_ptr_null(failure(&j, IN_READ, want, lit));
    ck_assert_str_eq(failure(&j, IN_READ, want, worse)->pin->name, "data_oe");
}

/* A quarter of the bits, so that many settings break no rule. */
static cart_sample sparse(uint64_t *seed) {
    const uint64_t a = random_next(seed), c = random_next(seed);
    return (cart_sample){a & random_next(seed), (cart_lines)(c & c >> 32), 0};
}

START_TEST(a_batch_fails_in_exactly_the_cycles_that_the_definition_gives) {
    judge j = judge_for(carts[_i % 3], _i / 3 ? COMPARE_EFFECTS : COMPARE_PINS);
    uint64_t seed = (uint64_t)_i;
    unsigned failures = 0;
    cart_power_on(j.cart->model, &b.model, j.cart->variants->config, 0);
    for (int round = 0; round < 30; round++) {
        /* Every cycle but the last passes, to teach the quick look what it may remember. */
        bool fails = false;
        for (b.count = 0; b.count < BATCH_CYCLES && !fails;) {
            cart_cycle *cycle = &b.cycles[b.count];
            cart_answer *got = &b.followed[b.count];
            *cycle = (cart_cycle){random_next(&seed) & ~CART_PHI2,
                                  random_next(&seed) | CART_PHI2,
                                  {sparse(&seed), sparse(&seed)}};
            *got = cycle->answer;
            (round % 2 ? &got->low : &got->high)->out ^= CART_BIT(random_below(&seed, 64));
            const bool bad = judge_phase_fails(&j, cycle->low, cycle->answer.low, got->low) ||
                             judge_phase_fails(&j, cycle->high, cycle->answer.high, got->high) ||
                             compare_early_drive(&j.how, cycle, &cycle->answer, got->low);
            fails = bad && random_below(&seed, 600) == 0;
            b.count += fails || !bad;
        }
        found.count = 0;
        ck_assert_uint_eq(judge_batch(&j, &b, &no_source, &found), b.count);
        ck_assert_int_eq(findings_failure(&found) != NULL, fails);
        failures += fails;
    }
    ck_assert_uint_ge(failures, 10);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_bit_of_every_output_counts_in_both_phases_whoever_leads, 0,
                        12);
    tcase_add_loop_test(tests, effects_let_pass_only_what_no_chip_could_tell, 0,
                        CART_COUNT(differences));
    tcase_add_loop_test(tests, a_bus_rule_holds_even_if_both_sides_agree_or_one_runs_alone, 0,
                        CART_COUNT(breaches));
    tcase_add_loop_test(tests, a_flag_of_the_wrapper_breaks_its_rule_though_every_pin_is_right, 0,
                        CART_COUNT(flagged));
    tcase_add_test(tests, each_bus_rule_has_a_breach_above);
    tcase_add_test(tests, an_unknown_level_fails_where_it_matters_even_if_it_reads_right);
    tcase_add_test(tests, an_absent_pin_or_a_waiver_hides_nothing_else);
    tcase_add_loop_test(tests, a_batch_fails_in_exactly_the_cycles_that_the_definition_gives, 0, 6);
}
