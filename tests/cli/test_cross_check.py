"""What Yosys makes of a design is held against the source, and a difference gets its true cause."""

import os
import shutil

import pytest
from designs import DESIGNS, ROOT, write

MODEL = ("--model", ROOT / "examples" / "banked_ram.c")
VECTOR = ROOT / "examples" / "banked_ram.vec"
COMMANDS = {"prove": ["prove"], "netlist": ["run", VECTOR, "--sim", "netlist"],
            "mutate": ["mutate", VECTOR, "--mutants", 1]}

BANKED = """module banked(input phi2, reset_ni, rw_i, blk5_ni, io3_ni, input [1:0] data_i,
              output reg [14:13] mem_addr_o, output reg sram_ce_no, output mem_oe_no, mem_we_no);
    always @(negedge phi2 or negedge reset_ni)
        if (!reset_ni) mem_addr_o <= 0; else if (!io3_ni && !rw_i) mem_addr_o <= data_i;
    assign mem_oe_no = !rw_i;
    assign mem_we_no = !(phi2 && !rw_i);
    {}
endmodule
"""
RIGHT = "always @* sram_ce_no = blk5_ni || !phi2;"
WRONG = "always @* sram_ce_no = blk5_ni || !phi2 || mem_addr_o[14];"


@pytest.fixture
def banked(cartbench, tmp_path):
    def run(words, logic=RIGHT, env=None):
        write(tmp_path, "banked.v", BANKED.format(logic))
        return cartbench(*words, *MODEL, "--hdl", "banked.v", env=env)

    return run


def yosys_that_reads(tmp_path, logic):
    """An environment whose Yosys reads this logic in place of the design's."""
    other = write(tmp_path, "other/banked.v", BANKED.format(logic))
    script = write(tmp_path, "bin/yosys", f"""#!/bin/sh
        for word; do
            shift
            case $word in */banked.v) set -- "$@" '{other}' ;; *) set -- "$@" "$word" ;; esac
        done
        exec '{shutil.which("yosys")}' "$@" """)
    script.chmod(0o755)
    return {"PATH": f"{script.parent}:{os.environ['PATH']}"}


def said(run):
    return run.out + run.err


def test_a_register_that_reads_its_own_modules_inout_gets_the_pin(cartbench):
    design = DESIGNS / "fe3_one_file"
    run = cartbench("run", ROOT / "vectors" / "fe3" / "registers.vec", "--sim", "netlist",
                    "--hdl", f"{design}.v", "--pins", f"{design}.pins")
    assert run.status == 0 and "note: " not in run.err, run


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("source, read", [(RIGHT, WRONG), (WRONG, RIGHT)], ids=["spoils", "hides"])
def test_a_mistake_of_yosys_is_no_verdict(banked, tmp_path, command, source, read):
    run = banked(COMMANDS[command], source, yosys_that_reads(tmp_path, read))
    assert run.status == 2 and "the mistake is Yosys's" in said(run), run
    assert "pin sram_ce_n" in said(run)


def test_code_for_synthesis_that_does_nothing_is_not_blamed(banked, tmp_path):
    idle = "\n`ifndef SYNTHESIS\nreg unused = 1'bx;\n`endif"
    run = banked(["prove"], RIGHT + idle, yosys_that_reads(tmp_path, WRONG))
    assert run.status == 2 and "the mistake is Yosys's" in said(run), run


# It takes 16 writes in a row to the register, which the random run never makes.
RARE = """reg [4:0] writes = 0;
    always @(negedge phi2) writes <= reset_ni && !io3_ni && !rw_i ? writes + !writes[4] : 0;
    always @* sram_ce_no = blk5_ni || !phi2 || writes[4];"""


@pytest.mark.parametrize("words", [["prove"], ["run", "rare.vec", "--sim", "netlist"]],
                         ids=["prove", "netlist"])
def test_a_mistake_that_only_the_failing_cycles_reach_is_no_verdict(banked, tmp_path, words):
    write(tmp_path, "rare.vec", "cart banked_ram\n" + "w 9C00 01\n" * 16 + "w A000 11\n")
    run = banked(words, RIGHT, yosys_that_reads(tmp_path, RARE))
    assert run.status == 2 and "of the failing run" in said(run) and "FALSE" not in run.out, run


@pytest.mark.parametrize("logic, line, cause", [
    (f"\n`ifdef SYNTHESIS\n{WRONG}\n`else\n{RIGHT}\n`endif", 8, "`ifdef SYNTHESIS"),
    ("""always @* begin sram_ce_no = 1;
        // synthesis translate_off
        sram_ce_no = blk5_ni || !phi2;
        // synthesis translate_on
        end""", 8, "synthesis skips"),
    ("""always @* begin sram_ce_no = 1;
        (* full_case *) case ({blk5_ni, phi2}) 2'b01: sram_ce_no = 0; endcase end""", 8,
     "full_case")], ids=["ifdef", "translate_off", "full_case"])
def test_wrong_code_for_synthesis_alone_is_refuted_with_its_line(banked, logic, line, cause):
    run = banked(["prove", "--json"], logic)
    assert run.status == 1, run
    place, difference = sorted(run.json["proofs"][0]["notes"])
    assert place.startswith(f"banked.v:{line}: {cause}") and "simulates differently" in difference


def test_a_list_that_synthesizes_to_the_right_logic_is_proved_with_a_note(banked):
    run = banked(["prove"], "always @(blk5_ni) sram_ce_no = blk5_ni || !phi2;")
    assert run.status == 0 and "simulates differently" in run.out, run
    assert "banked.v:7: the sensitivity list lacks phi2," in run.out


@pytest.mark.long
def test_fit_fails_code_for_synthesis_and_names_its_line(cartbench, plant):
    line = "    assign buffer_en_no = !(flash || sram || register_access);"
    source = plant("rtl/fe3.v", line,
                   f"`ifdef SYNTHESIS\n    assign buffer_en_no = 1;\n`else\n{line}\n`endif")
    number = source.read_text().splitlines().index("`ifdef SYNTHESIS") + 1
    run = cartbench("fit", "--cart", "fe3", "--part", "atf1504", "--hdl", source.name)
    assert run.status == 1 and run.out.startswith("MISMATCH"), run
    assert f"fe3.v:{number}: `ifdef SYNTHESIS" in run.out


@pytest.mark.long
def test_fit_gives_no_verdict_on_gates_that_yosys_spoiled(cartbench, tmp_path):
    """Only the fitter's own run of Yosys goes wrong, so only the suite can notice."""
    script = write(tmp_path, "bin/yosys", f"""#!/bin/sh
        '{shutil.which("yosys")}' "$@" || exit
        [ ! -f gates.json ] || sed -i 's/_XOR_/_OR_/' gates.json""")
    script.chmod(0o755)
    run = cartbench("fit", "--cart", "fe3", "--part", "atf1504",
                    env={"PATH": f"{script.parent}:{os.environ['PATH']}"})
    assert run.status == 2 and "The mistake is a tool's" in run.err, run
