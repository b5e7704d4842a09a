"""The bus timing budget, on designs small enough to work out by hand from docs/fit.md."""

import pytest

HIGH = {"pal": 451.1, "ntsc": 488.9}  # ns of PHI2 high on a VIC-20
# Latches, which no optimizer shortens: 9 ns each.
CHAIN = """reg [{0}:0] slow; integer i;
    always @* begin
        slow[0] <= {1};
        for (i = 1; i <= {0}; i = i + 1) if (!io2_ni) slow[i] <= slow[i - 1];
    end"""

# One register and an SRAM. Each output is one macrocell, so 10 ns from its inputs.
SIMPLE = """
module simple(input phi2, reset_ni, rw_i, blk1_ni, io2_ni, io3_ni, input [7:0] data_i,
              output [7:0] data_o, output data_oe_o, sram_ce_no, mem_we_no);
    reg [7:0] kept;
    wire write = !io3_ni && !rw_i;
    always @(negedge phi2 or negedge reset_ni)
        if (!reset_ni) kept <= 0; else if (write) kept <= data_i;
    assign data_o = kept;
    assign data_oe_o = !io3_ni && rw_i;
    assign sram_ce_no = blk1_ni;
    assign mem_we_no = !(phi2 && !rw_i);
endmodule
"""
SIMPLE_PINS = ("absent addr ram1_n ram2_n ram3_n blk2_n blk3_n blk5_n buffer_en_n mem_addr "
               "flash_ce_n mem_oe_n\n")

# A bus master that counts its memory's address with the edge that ends each write.
MASTER = """
module master(input phi2, io2_ni, input [7:0] data_i, mem_data_i, output [7:0] data_o, mem_data_o,
              output [15:0] addr_o, output [23:0] mem_addr_o,
              output rw_o, addr_oe_o, data_oe_o, mem_data_oe_o, sram_ce_no, mem_we_no);
    reg fetch, count;
    always @(negedge phi2) {fetch, count} <= {data_i[0], !count};
    assign {addr_o, rw_o, mem_addr_o} = {16'd0, !fetch, 23'd0, count};
    assign addr_oe_o = phi2;
    assign {data_o, mem_data_o} = {mem_data_i, data_i};
    assign {data_oe_o, mem_data_oe_o} = {phi2 && fetch, phi2 && !fetch};
    assign {sram_ce_no, mem_we_no} = {!phi2, !(phi2 && !fetch)};
endmodule
"""
MASTER_PINS = "absent reset_n ba rw addr dma_n irq_n mem_oe_n\n"


@pytest.fixture
def fit(cartbench, tmp_path):
    def run(*args, design=SIMPLE, change=("", ""), pins=""):
        assert change[0] in design
        (tmp_path / "d.v").write_text(design.replace(*change))
        (tmp_path / "d.pins").write_text((SIMPLE_PINS if design == SIMPLE else MASTER_PINS) + pins)
        return cartbench("fit", "--cart", "fe3" if design == SIMPLE else "reu", "--hdl", "d.v",
                         "--pins", "d.pins", "--part", "xc95144xl", "--no-suite",
                         "--slew", "fast", "--power", "full", *args)

    return run


def slacks(run, video="pal"):
    return {check["name"]: check["slack_ns"][video] for check in run.json["timing"]["checks"]}


def failing(run):
    late = {name for name, slack in slacks(run).items() if slack < 0}
    assert run.status == bool(late) and run.json["verdict"] == ("fail" if late else "pass"), run
    return late


def test_each_slack_is_what_the_budget_gives_by_hand(fit):
    run = fit("--memory-ns", 70, "--json")
    assert failing(run) == set() and run.json["timing"]["complete"]
    for video, high in HIGH.items():
        assert slacks(run, video) == pytest.approx({
            "memory read": high - 40 - 10 - 70 - 12 - 100,  # select, chip, memory, buffer, setup
            "register read": high - 40 - 10 - 12 - 100,
            "write pulse": high + 10 - (40 + 10) - 70,
            "write data setup": high + 10 - (200 + 12) - 0.6 * 70,
            "write data hold": 30 + 4 - 10,
            "write address hold": 30 - 10,
            "register setup": high + 2 - (200 + 12 + 8),
            "register hold": 30 + 8 - (2 + 4)}, abs=0.06)


def test_negative_slack_exits_1_and_names_the_path(fit):
    assert fit("--memory-ns", 289).status == 0
    run = fit("--memory-ns", 290)
    assert run.status == 1 and run.out.startswith("FAILS TIMING"), run
    assert "negative slack: memory read (-0.9 ns)\n" in run.out
    assert "path (PAL)  blk1_ni 491.1 > sram_ce_no 501.1 > memory 791.1 > buffer 803.1" in run.out
    assert "must end by  PHI2 falls 902.2 > read setup 802.2" in run.out


@pytest.mark.parametrize("args, change, late", [
    (["--memory-ns", 450], ("", ""), {"memory read", "write pulse", "write data setup"}),
    (["--hold-ns", 5], ("", ""), {"write address hold", "write data hold"}),
    ([], ("!(phi2 && !rw_i)", "rw_i"), {"write address hold", "write data hold"}),
    ([], ("negedge phi2", "posedge phi2"), {"register setup"}),
    ([], ("assign data_oe_o = !io3_ni && rw_i;",
          CHAIN.format(35, "!io3_ni && rw_i") + " assign data_oe_o = slow[35];"),
     {"register read"}),
    ([], ("always @(negedge phi2", CHAIN.format(5, "phi2") + " always @(negedge slow[5]"),
     {"register hold"})],
    ids=["slow memory", "short hold", "ungated strobe", "wrong edge", "slow enable", "late clock"])
def test_each_fault_fails_its_own_checks(fit, args, change, late):
    assert failing(fit(*args, "--json", change=change)) == late


def test_a_chip_enable_may_end_the_write(fit):
    run = fit("--json", change=("blk1_ni;\n    assign mem_we_no = !(phi2 && !rw_i);",
                                "blk1_ni || !phi2;\n    assign mem_we_no = rw_i;"))
    assert failing(run) == set() and slacks(run)["write address hold"] == 30 - 10


def test_a_bus_masters_address_races_its_own_write(fit):
    run = fit("--json", design=MASTER)
    assert failing(run) == {"write address hold"}
    assert slacks(run)["write address hold"] == (2 + 1 + 2) - 10
    assert slacks(run)["DMA write data"] == 200 - (10 + 90 + 10)
    assert slacks(run)["DMA address"] == 75 - 10


def test_a_slow_bus_master_fails(fit):
    run = fit("--json", "--memory-ns", 190, design=MASTER, change=(
        "assign addr_oe_o = phi2;", CHAIN.format(9, "phi2") + " assign addr_oe_o = slow[9];"))
    assert failing(run) >= {"DMA address", "DMA write data"}


def test_a_path_through_the_designs_own_clock_is_not_called_timed(fit):
    design = SIMPLE.replace("input phi2,", "input phi2, fast,")
    change = (SIMPLE, design.replace("assign sram_ce_no = blk1_ni;", """reg seen;
        always @(posedge fast) seen <= blk1_ni;
        assign sram_ce_no = seen;"""))
    run = fit(change=change, pins="clock fast 16\n")
    assert run.out.startswith("COUNTED, NOT TESTED")
    assert "memory read           not checked" in run.out
