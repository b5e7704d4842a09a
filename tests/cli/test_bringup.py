"""The bring-up programs, on good boards and on boards with one faulty line."""

import sys

import pytest
from conftest import ROOT

sys.path.insert(0, str(ROOT / "tests" / "bringup"))
from faults import BOARDS, faults, outcome, run  # noqa: E402

FE3, ULTIMEM, VIC_MIDI, REU = BOARDS


def program(cart):
    return ROOT / "build" / "bringup" / f"{cart}.prg"


def said(board, fault, **options):
    [result] = run(board, [fault], **options)
    assert result.flash == "kept"
    return result.screen


@pytest.mark.parametrize("cart, options, lines", [
    ("fe3", [], ["SRAM 512K OK", "FLASH ID 01 A4", "FLASH LINES UNTESTED"]),
    ("ultimem", [], ["SRAM 1M OK", "FLASH ID 01 7E"]),
    ("ultimem", ["--variant", "vic-midi"], ["A VIC-MIDI", "SRAM 512K OK", "FLASH ID 01 A4"]),
    *[("reu", ["--size", size], [f"SRAM {size} OK"]) for size in ("128K", "256K", "512K", "2M")]])
def test_a_good_board_passes(cartbench, cart, options, lines):
    result = cartbench("run", program(cart), "--cart", cart, "--sim", "none", "--screen", *options)
    assert result.status == 0, result
    assert all(line in result.out for line in [*lines, "PASSED"]), result


def test_a_whole_run_leaves_a_full_flash_as_it_was():
    assert "NO FLASH LINE STUCK" in said(FE3, "none", until="PASSED")


def test_the_board_notices_a_program_that_does_change_the_flash():
    [result] = run(FE3, ["none"], flash="blank", until="PASSED",
                   program=ROOT / "build" / "vectors" / "fe3" / "flash.prg")
    assert result.flash == "changed" and outcome(result) == "wrong"


# Stuck lines that no register answers through, or that look like a smaller chip.
UNNAMED = {
    FE3: {"port:low:A1": "found"},
    ULTIMEM: {f"port:low:A{n}": "found" for n in range(4, 10)},
    REU: {"port:high:A4": "found", "sram:low:A18": "unseen", "sram:high:A18": "unseen"},
}


@pytest.mark.parametrize("board, place", [(b, place) for b in UNNAMED for place in BOARDS[b]])
@pytest.mark.long
def test_every_stuck_line_is_named(board, place):
    planted = faults(board, place, "stuck", "D") + faults(board, place, "stuck", "A")
    assert ({r.fault: outcome(r) for r in run(board, planted)}
            == {fault: UNNAMED[board].get(fault, "named") for fault in planted})


@pytest.mark.parametrize("board", BOARDS)
def test_every_swap_of_the_connectors_data_lines_is_named(board):
    for result in run(board, faults(board, "port", "swapped", "D")):
        assert outcome(result) == "named" and "SWAPPED" in result.screen, result


@pytest.mark.parametrize("board, fault, words", [
    (FE3, "port:high:D7", "REGISTERS|D7 STUCK HIGH"),
    (FE3, "port:or:D1:D7", "REGISTERS|D1 D7 SHORTED"),
    (FE3, "port:swap:A0:A1", "REGISTERS|A0 A1 SWAPPED"),
    (FE3, "sram:low:D3", "SRAM|D3 STUCK LOW"),
    (FE3, "sram:and:A3:A17", "SRAM 512K|A3 A17 SHORTED"),
    (FE3, "flash:swap:D4:D5", "FLASH|D4 D5 SWAPPED"),
    (FE3, "flash:swap:A4:A9", "FLASH|A4 A9 SWAPPED"),
    (FE3, "flash:and:D0:D6", "FLASH HAS NO ID|FAILED"),
    (FE3, "port:high:S4", "WINDOWS|$4000 WRONG"),
    (ULTIMEM, "port:swap:A2:A3", "REGISTERS|A2 A3 SWAPPED"),
    (ULTIMEM, "port:and:A1:A4", "REGISTERS|READS WRONG"),
    (ULTIMEM, "sram:or:A12:A13", "A12 A13 SHORTED"),
    (ULTIMEM, "flash:low:A22", "A22 STUCK, OR A COPY"),
    (ULTIMEM, "flash:or:D0:D6", "UNKNOWN ID 41 7F|FAILED"),
    (ULTIMEM, "flash:and:D1:D5", "FLASH HAS NO ID|FAILED"),
    (ULTIMEM, "port:high:S8", "WINDOWS|$9A00 WRONG"),
    (REU, "port:swap:A1:A3", "REGISTERS|A1 A3 SWAPPED"),
    (REU, "port:swap:A9:A14", "DMA|A9 A14 SWAPPED"),
    (REU, "port:high:A15", "DMA|A15 STUCK"),
    (REU, "sram:low:A18", "SRAM 256K OK")])
def test_the_screen_says_what_is_wrong_and_where(board, fault, words):
    assert words in said(board, fault)


@pytest.mark.parametrize("board, level", [(FE3, "low"), (REU, "low"), (REU, "high")])
def test_one_bad_bit_of_the_last_bank_is_found(board, level):
    assert "D2 WRONG AT $07F3A1" in said(board, f"cell:{level}:D2:7F3A1", until="PASSED")


def test_a_blank_flash_shows_what_it_can_and_says_what_it_cannot():
    assert "D3 NEVER HIGH" in said(FE3, "flash:low:D3", flash="blank")
    assert "FLASH LINES UNTESTED" in said(FE3, "flash:low:A16", flash="blank")


def test_a_fault_in_the_verilog_is_named_when_the_verilog_leads(cartbench, plant):
    faulty = plant("rtl/fe3.v", "mem_addr_o = {bank, quarter}",
                   "mem_addr_o = {bank & 4'hB, quarter}")
    result = cartbench("run", program("fe3"), "--cart", "fe3", "--hdl", faulty, "--lead", "rtl",
                       "--compare", "pins", "--screen")
    assert result.status == 1 and "A17 STUCK" in result.out, result
