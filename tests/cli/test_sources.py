"""The lines, the cycle and the rule that a mismatch is traced to."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import pytest

from conftest import ROOT
from designs import DESIGNS, ICARUS, VECTORS, hdl, mismatch, write

ON = ("--sources", "on", "--json")
UNLOCK = "cart fe3\nw A000 00\n"
LOSES_A_BANK_BIT = ("rtl/fe3.v", "on_write = {RAM, n};", "on_write = {RAM, n & ~B2};")


def line_with(path: Path, text: str) -> tuple[str, int]:
    lines = path.read_text().split("\n")
    return str(path), next(n for n, line in enumerate(lines, 1) if text in line)


def named(found: dict[str, Any]) -> list[tuple[str, int]]:
    return [(each["file"], each["line"]) for each in found["sources"]]


def test_a_wrong_register_is_followed_back_to_the_write(cartbench, plant, tmp_path):
    design = plant("rtl/fe3.v", "mode_q     <= data_i;", "mode_q     <= data_i & 8'hFB;")
    vector = write(tmp_path, "a.vec", UNLOCK + "idle 3000\nw 9C02 A5\nidle 20\nr 2000\n")
    found = mismatch(cartbench("run", vector, *hdl(design), *ICARUS, *ON))
    assert named(found)[0] == line_with(design, "8'hFB") and len(found["sources"]) == 3
    assert (found["first_wrong_cycle"], found["cycle"]) == (0x3001, 0x3022)
    assert (found["rule"], found["rule_is_guess"]) == ("FE3-REG-WRITE", False)
    first = found["sources"][0]
    assert "`8'hFB` made $FF" in first["why"] and "still pass" in first["why"]
    shown = first["excerpt"]["lines"][first["line"] - first["excerpt"]["first_line"]]
    assert shown.strip() == first["text"] == "else           mode_q     <= data_i & 8'hFB;"


def test_runs_that_one_edit_mends_are_one_cause(cartbench, plant, tmp_path):
    design = plant("rtl/fe3.v", "!blk2_ni && !resource_q[2]", "!blk2_ni && !resource_q[3]")
    design.write_text(design.read_text().replace("? resource_q : mode_q", "? mode_q : mode_q"))
    for name, lines in enumerate(["w 9C02 80\nw 9C03 08\nr 4000", "w 9C03 04\nw 4000 00",
                                  "w 9C02 80\nr 9C03"]):
        write(tmp_path, f"v/{name}.vec", f"{UNLOCK}{lines}\n")
    done = cartbench("run", "v", *hdl(design), *ICARUS, "--sources", "on")
    causes = done.out.split("Failures, by cause:\n")[1].splitlines()
    assert causes[0].split()[:3] == ["2", "runs", "%s:%d" % line_with(design, "wire blk2")], done
    assert causes[2].split()[:3] == ["1", "run", "%s:%d" % line_with(design, "assign data_o ")]
    assert "  source  %s:%d: wire blk2" % line_with(design, "wire blk2") in done.out
    assert "  since   it first went wrong in cycle 3\n" in done.out


def test_a_constant_in_vhdl_is_found_in_its_assignment(cartbench, plant, tmp_path):
    design = plant("tests/designs/fe3.vhd", 'resource <= x"00";', 'resource <= x"20";')
    pins = write(tmp_path, "p.pins", cartbench("pins", DESIGNS / "fe3.vhd", *ICARUS).out)
    vector = write(tmp_path, "a.vec", UNLOCK)
    found = mismatch(cartbench("run", vector, *hdl(design), "--pins", pins, *ICARUS, *ON))
    assert named(found)[0] == line_with(design, 'x"20"')
    assert found["wrong_at_power_on"] and found["rule"] == "FE3-RESET"


def test_the_search_can_be_off_and_says_what_it_lacks(cartbench, plant, tmp_path):
    words = ("run", write(tmp_path, "a.vec", UNLOCK + "w 9C02 A2\nw 2000 00\n"),
             *hdl(plant(*LOSES_A_BANK_BIT)), *ICARUS, "--json")
    found = mismatch(cartbench(*words, "--sources", "off", env={"CARTBENCH_SOURCES": ""}))
    assert "sources" not in found and found["rule_is_guess"]
    (tmp_path / "bin").mkdir()
    for folder in reversed(os.environ["PATH"].split(":")):
        for tool in Path(folder).glob("*"):
            if tool.name != "yosys":
                (tmp_path / "bin" / tool.name).unlink(missing_ok=True)
                (tmp_path / "bin" / tool.name).symlink_to(tool)
    found = mismatch(cartbench(*words, env={"CARTBENCH_SOURCES": "", "PATH": f"{tmp_path}/bin"}))
    assert found["sources"] == [] and "yosys is not installed" in found["sources_note"]


@pytest.mark.parametrize("fault, lines, rule", [
    (LOSES_A_BANK_BIT, UNLOCK + "w 9C02 A2\nw 9C03 20\nw 2000 00", "FE3-SUPERRAM"),
    (("rtl/fe3.v", "^ resource_q[6:5]", "| resource_q[6:5]"),
     UNLOCK + "w 9C02 A2\nw 9C03 20\nw 4000 00", "FE3-INVERT"),
    (("rtl/fe3.v", "posedge blk5 or", "negedge blk5_ni or"),
     UNLOCK + "w 9C03 10\nr A000\nr 9C02", "FE3-LOCK-FROZEN"),
    (("rtl/reu.v", "{2{16'hFFFF}}", "{2{16'h0000}}"), "cart reu\nr DF07", "REU-RESET"),
])
def test_the_rule_is_right_without_a_search(cartbench, plant, tmp_path, fault, lines, rule):
    vector = write(tmp_path, "a.vec", lines + "\n")
    found = mismatch(cartbench("run", vector, *hdl(plant(*fault)), *ICARUS, "--json"))
    assert found["rule"] == rule


def test_what_follows_a_first_mismatch_is_no_cause(cartbench, plant, tmp_path):
    design = plant("rtl/fe3.v", "mode_q     <= data_i;", "mode_q     <= ~data_i;")
    for name in "ab":
        write(tmp_path, f"v/{name}.vec", UNLOCK + "w 9C02 20\nr 2000\nr 0400\nr 9C02\n")
    report = cartbench("run", "v", *hdl(design), *ICARUS, "--keep-going", "--json").json
    assert len(report["failing_rules"]) > 1
    assert [(cause["rules"], cause["runs"]) for cause in report["failures_by_cause"]] == [
        (["FE3-FLASH"], ["v/a.vec", "v/b.vec"])]


@pytest.mark.long
@pytest.mark.parametrize("cart, old, new", [
    ("fe3", "FLASH:     on_write = {ROM, n};", "FLASH:     on_read  = {ROM, n}; "),
    ("fe3", "RAM_2     = 3'd6", "RAM_2     = 3'd7"),
    ("fe3", "posedge blk5 or negedge reset_ni", "posedge blk5 /* alone */"),
    ("fe3", "if (!reset_ni) locked_q", "if (reset_ni) locked_q"),
    ("ultimem", "register_write && register == 4'h0 && data_i[6]", "register_write && data_i[6]"),
    ("fe3", "reg  [7:0] mode_q;", "reg  [6:0] mode_q;"),
    ("fe3", "wire [3:0] n = mode_q[3:0];", "wire [2:0] n = mode_q[3:0];"),
    ("ultimem", "8'h12 : 8'h11;", "8'h12 : 8'd11;"),
    ("ultimem", "register        = addr_i[3:0];", "register        = addr_i[2:0];"),
    ("reu", "length_q - 16'd1", "length_q + 16'd1"),
    ("reu", "FETCH = 2'd1, SWAP = 2'd2", "FETCH = 2'd2, SWAP = 2'd1"),
    ("reu", "{command_q[7], command_q[4]} <= 2'b01", "{command_q[7], command_q[5]} <= 2'b01"),
    ("ultimem", "{SEEN_AA, 8'h01}", "{SEEN_AA, 8'h6B}"),
    ("fe3", "wire [3:0] n = mode_q[3:0];", "wire n = mode_q[3:0];"),
    ("ultimem", "wire [9:0] bank =", "wire [7:0] bank ="),
    ("fe3", "wire [3:0] n = mode_q[3:0];",
     "localparam N = 3;\nwire [N-1:0] n = mode_q[3:0];"),
])
def test_each_kind_of_slip_is_found(cartbench, plant, cart, old, new):
    design = plant(f"rtl/{cart}.v", old, new)
    found = mismatch(cartbench("run", VECTORS / cart, "--longest", "1", "--cart", cart,
                               *hdl(design), *ON))
    assert line_with(design, new.split("\n")[0]) in named(found)


@pytest.mark.long
@pytest.mark.parametrize("old, new, why", [
    (".mem_we_no(we)", ".mem_we_no(oe)", "`oe` is driven here"),
    (".data_o(to_host), .data_oe_o(drives_host),\n"
     "        .mem_addr_o(baddress), .mem_data_i(bdata), .mem_data_o(to_memory),",
     ".data_o(to_memory), .mem_data_o(to_host), .data_oe_o(drives_host),"
     " .mem_addr_o(baddress), .mem_data_i(bdata),", "`to_memory` and `to_host` exchanged"),
    ("drives_host ? to_host : 8'bz", "drives_host ? to_host : 8'b0", "has no Z"),
    (".addr_i(address[12:0])", ".addr_i(address[12:3])", "of `address`"),
])
def test_a_wrong_connection_is_found(cartbench, plant, old, new, why):
    design = plant("tests/designs/ultimem_pads.v", old, new)
    found = mismatch(cartbench("run", VECTORS / "ultimem", "--longest", "1", "--hdl", design,
                               "--hdl", ROOT / "rtl/ultimem.v",
                               "--pins", DESIGNS / "ultimem_pads.pins", *ON))
    assert why in found["sources"][named(found).index(line_with(design, new))]["why"]


@pytest.mark.long
def test_a_wire_that_the_netlist_lacks_is_not_called_narrow(cartbench, plant):
    design = plant("examples/buffered_reu.v", ".mem_oe_no(ram_oe_n), .mem_we_no(ram_we_n)",
                   ".mem_oe_no(ram_we_n), .mem_we_no(ram_oe_n)")
    found = mismatch(cartbench("run", VECTORS / "reu/stash.vec", *hdl(design, "reu"),
                               "--pins", ROOT / "examples/buffered_reu.pins", *ON))
    assert found["sources"] and not any("0 bits" in each["why"] for each in found["sources"])


@pytest.mark.long
def test_two_blocks_may_share_a_register(cartbench, plant):
    design = plant("rtl/reu.v", "length_q - 16'd1", "length_q + 16'd1")
    text = re.sub(r"reg +rose_q, fell_q;", "reg [1:0] edge_q;", design.read_text())
    design.write_text(text.replace("rose_q", "edge_q[0]").replace("fell_q", "edge_q[1]"))
    found = mismatch(cartbench("run", VECTORS / "reu/stash.vec", *hdl(design), *ON))
    assert re.search(r"all \d+ failing trials are mended and", found["sources"][0]["why"])


@pytest.mark.long
def test_a_fault_in_an_included_file_is_found(cartbench, plant, tmp_path):
    header = write(tmp_path, "my folder/banks.vh", "// Banks\r\n`define SECOND 4'd3\r\n")
    design = plant("rtl/fe3.v", "localparam [3:0] B0 = 4'd0, B1 = 4'd1, B2 = 4'd2;",
                   '`include "banks.vh"\nlocalparam [3:0] B0 = 0, B1 = 1;')
    design.write_text(design.read_text().replace("? B2", "? `SECOND"))
    found = mismatch(cartbench("run", VECTORS / "fe3/every-mode.vec", *hdl(design), *ICARUS,
                               "-I", header.parent, *ON))
    assert named(found)[0] == (str(header), 2)
    assert found["sources"][0]["text"] == "`define SECOND 4'd3"


@pytest.mark.long
@pytest.mark.parametrize("command", [["prove"], ["fuzz"], ["check", "--only", "suite"]])
def test_every_command_names_the_line(cartbench, plant, command):
    design = plant(*LOSES_A_BANK_BIT)
    found = mismatch(cartbench(*command, "--cart", "fe3", *hdl(design), *ON))
    assert named(found)[0] == line_with(design, "~B2")


@pytest.mark.long
def test_a_fault_before_an_sdram_is_found(cartbench, plant):
    design = plant("tests/designs/reu_sdram.v", "8'hA4 : to_memory", "8'hA4 : to_memory & 8'hF7")
    found = mismatch(cartbench("run", VECTORS / "reu/stash.vec", *hdl(design, "reu"),
                               "--pins", DESIGNS / "reu_sdram.pins", *ON))
    assert named(found)[0] == line_with(design, "8'hF7")


@pytest.mark.long
def test_two_connections_that_have_changed_places_are_found(cartbench, plant):
    design = plant("tests/designs/ultimem_pads.v", ".blk2_ni(blk2), .blk3_ni(blk3)",
                   ".blk2_ni(blk3), .blk3_ni(blk2)")
    found = mismatch(cartbench("run", VECTORS / "ultimem", "--longest", "1", "--hdl", design,
                               "--hdl", ROOT / "rtl/ultimem.v",
                               "--pins", DESIGNS / "ultimem_pads.pins", *ON))
    assert named(found)[0] == line_with(design, ".blk2_ni(blk3)")


@pytest.mark.long
@pytest.mark.parametrize("old, new, lines", [
    # The first shows only in what is read back, and the second only if the memory is loaded.
    ("ram_dout <= dma_din;", "ram_dout <= dma_din | 8'h10;", "fill host 0 2 01\nw DF01 90"),
    ("dma_dout != ram_dout;", "dma_dout < ram_dout;",
     "fill host 0 2 01\nfill sram 0 2 07\nw DF01 93\nidle 4\nr DF00"),
    ("operation == FETCH || operation == SWAP", "operation == FETCH", "w DF01 92"),
])
def test_a_fault_in_a_transfer_that_keeps_its_own_time_is_found(cartbench, plant, tmp_path, old,
                                                                new, lines):
    design = plant("examples/fpga_reu_core.v", old, new)
    vector = write(tmp_path, "a.vec", f"cart reu\nw DF07 02\nw DF08 00\n{lines}\nidle 6\n")
    found = mismatch(cartbench("run", vector, "--hdl", ROOT / "examples/fpga_reu_adapter.v",
                               "--hdl", design, "--pins", ROOT / "examples/fpga_reu_adapter.pins",
                               *ON))
    assert named(found)[0] == line_with(design, new) and "sources_note" not in found
    assert re.search(r"all \d+ failing trials are mended and", found["sources"][0]["why"])


@pytest.mark.long
def test_a_reset_value_is_found_in_a_design_that_is_slow_to_start(cartbench, plant):
    design = plant("rtl/reu.v", "{2{16'hFFFF}}", "{2{16'h00FF}}")
    found = mismatch(cartbench("run", VECTORS / "reu/power-on.vec", "--hdl", design,
                               "--hdl", DESIGNS / "reu_sdram.v",
                               "--pins", DESIGNS / "reu_sdram.pins", *ON))
    assert named(found)[0] == line_with(design, "16'h00FF")


def score(folder: Path, faults: list[dict[str, Any]]) -> subprocess.CompletedProcess[str]:
    write(folder, "fe3/faults.json", json.dumps({
        "cart": "fe3", "hdl": ["fe3.v"], "fuzz": False, "faults": faults,
        "run": [str(VECTORS / "fe3/address.vec")]}))
    shutil.copy(ROOT / "rtl/fe3.v", folder / "fe3")
    return subprocess.run([ROOT / "scripts/bench/score_sources.py", folder, "--sim", "icarus"],
                          capture_output=True, text=True, check=False)


@pytest.mark.long
def test_the_benchmark_counts_hits_and_misses(tmp_path):
    def fault(old: str, new: str, rule: str) -> dict[str, Any]:
        return {"file": "fe3.v", "line": line_with(ROOT / "rtl/fe3.v", old)[1], "new": new,
                "rules": [rule]}

    done = score(tmp_path, [
        fault("assign mem_addr_o", "assign mem_addr_o = {bank, quarter & 2'b10};", "FE3-ADDRESS"),
        fault("assign buffer_en_no", "", "FE3-HIDE"),
        fault("// ---- Windows", "", "FE3-HIDE")])
    assert done.stdout.splitlines()[-2].split()[:7] == ["all", *["1/2", "(50%)"] * 3], done.stdout
    assert "1 of 3 faults gave no mismatch" in done.stdout


def test_the_benchmark_refuses_a_line_that_is_not_there(tmp_path):
    done = score(tmp_path, [{"file": "fe3.v", "line": 9999, "new": ""}])
    assert done.returncode == 2 and "faults.json" in done.stderr and "fe3.v:9999" in done.stderr
