"""--power-up: a design starts as its board starts it."""

import shlex

import pytest

from designs import ICARUS, VECTORS, hdl, mismatch, passed, write

FE3 = VECTORS / "fe3"
BOARD = ("--power-up", "board", "-j1", "--json")


def test_our_fe3_starts_unlocked_and_passes_every_vector(cartbench):
    report = passed(cartbench("run", FE3, "--variant", "3.2", *BOARD))
    assert [each["reading"] for each in report["readings"]] == ["unlocked"]
    assert not report["waived"] and report["compared_cycles"] == report["cycles"]


def test_it_may_start_locked_too(cartbench, plant):
    design = hdl(plant("rtl/fe3.v", "reg        locked_q;", "reg        locked_q = 1'b1;"))
    assert not passed(cartbench("run", FE3 / "power-on.vec", *design, *BOARD))["readings"]


@pytest.mark.parametrize("sim, register, value", [
    ("verilator", "resource_q", "8'hFF"), ("netlist", "mode_q", "8'h10")])
def test_a_wrong_initial_value_fails_only_with_no_reset(cartbench, plant, sim, register, value):
    design = hdl(plant("rtl/fe3.v", f"reg  [7:0] {register};", f"reg  [7:0] {register} = {value};"))
    words = ("run", FE3 / "power-on.vec", *design, "--sim", sim)
    passed(cartbench(*words, "--json"))
    found = mismatch(cartbench(*words, *BOARD))
    assert cartbench(*shlex.split(found["rerun"])[1:]).status == 1


def test_zeros_and_ones_set_what_no_reset_reaches(cartbench, plant):
    design = hdl(plant("rtl/reu.v", "assign irq_no    = !irq_q;",
                       "reg stray;\nalways @(negedge phi2) if (writing) stray <= 0;\n"
                       "assign irq_no = !irq_q && !stray;"))
    words = ("run", VECTORS / "reu" / "power-on.vec", *design, "--json", "--power-up")
    for level in ("zeros", "board"):
        passed(cartbench(*words, level))
    assert mismatch(cartbench(*words, "ones"))["signal"] == "irq_n"


def test_a_design_with_its_own_memory_is_not_reset_either(cartbench, plant):
    words = ("run", FE3 / "power-on.vec", *hdl("fe3_block_ram.v"), "--compare", "connector", *BOARD)
    assert passed(cartbench(*words, *hdl("fe3")))["readings"][0]["reading"] == "unlocked"
    wrong = plant("rtl/fe3.v", "reg  [7:0] resource_q;", "reg  [7:0] resource_q = 8'h20;")
    assert mismatch(cartbench(*words, *hdl(wrong)))


def test_icarus_takes_the_levels_too(cartbench):
    passed(cartbench("run", FE3 / "power-on.vec", *ICARUS, *BOARD))


@pytest.mark.parametrize("value, status", [("00", 0), ("10", 1)])
def test_a_vhdl_register_with_a_reset_keeps_its_initial_value(cartbench, plant, value, status):
    byte = "std_logic_vector(7 downto 0)"
    design = plant("tests/designs/fe3.vhd", f"resource, readback : {byte}",
                   f'resource : {byte} := x"{value}"; signal readback : {byte}')
    design.write_text(design.read_text().replace("ters  : std_logic;", "ters : std_logic := '1';"))
    pins = design.with_suffix(".pins")
    pins.write_text(cartbench("pins", design).out)
    done = cartbench("run", FE3 / "power-on.vec", *hdl(design), "--pins", pins, *BOARD,
                     "--sim", "icarus")
    assert done.status == status, done


def test_a_vhdl_register_with_no_initial_value_starts_at_zero(cartbench, tmp_path):
    pins = write(tmp_path, "fe3.pins", cartbench("pins", hdl("fe3.vhd")[1]).out)
    passed(cartbench("run", FE3 / "power-on.vec", *hdl("fe3.vhd"), "--pins", pins, *BOARD))
