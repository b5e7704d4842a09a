"""No input is ever overwritten, however indirectly it was read."""

import shutil
from pathlib import Path

import pytest
from conftest import ROOT
from designs import ICARUS, VECTORS, hdl, write

LOCK = VECTORS / "fe3/lock.vec"
POWER_ON = ("run", "--cart", "fe3", "--sim", "none", "--cycles", "100")


def assert_spared(cartbench, victim, *args):
    before = victim.read_bytes()
    done = cartbench(*args)
    assert done.status == 2 and "is an input" in done.err, done
    assert victim.read_bytes() == before


def test_a_disk_image_in_the_drives_folder(cartbench, tmp_path):
    image = write(tmp_path, "card/games/all.d64", "\0" * 174848)
    assert_spared(cartbench, image, *POWER_ON, "--disk", "card", "--save-flash", image)


def test_a_new_file_may_go_into_the_drives_folder(cartbench, tmp_path):
    write(tmp_path, "card/notes", "hello")
    assert cartbench(*POWER_ON, "--disk", "card", "--save-flash", "card/new.bin").status == 0


def test_a_rom(cartbench, tmp_path):
    shutil.copytree("/usr/share/open-roms/C64", tmp_path / "roms")
    rom = tmp_path / "roms/kernal"
    assert_spared(cartbench, rom, "run", "--cart", "reu", "--sim", "none", "--cycles", "100",
                  "--roms", "roms", "--save-ram", rom)


def test_a_scenarios_file_under_another_name(cartbench, tmp_path):
    game = write(tmp_path, "game.bin", "data")
    (tmp_path / "link").symlink_to(game)
    write(tmp_path, "a.scn", "cart fe3\nfile GAME = game.bin\ntype a\nexpect A\n")
    assert_spared(cartbench, game, "run", "a.scn", "--sim", "none", "--save-flash", "link")


@pytest.mark.parametrize("option", ["--junit", "--html"])
@pytest.mark.parametrize("command", [("run", LOCK), ("fuzz", "--cycles", "100")])
def test_an_included_header(cartbench, plant, tmp_path, command, option):
    header = write(tmp_path, "defs.vh", "// nothing\n")
    design = plant("rtl/fe3.v", "module fe3", '`include "defs.vh"\nmodule fe3')
    assert_spared(cartbench, header, *command, "--cart", "fe3", *hdl(design), *ICARUS,
                  option, header)


def test_a_header_of_a_design_that_does_not_build(cartbench, plant, tmp_path):
    header = write(tmp_path, "defs.vh", "this is no Verilog\n")
    design = plant("rtl/fe3.v", "module fe3", '`include "defs.vh"\nmodule fe3')
    assert cartbench("run", LOCK, *hdl(design), "--junit", header).status == 2
    assert header.read_text() == "this is no Verilog\n"


def test_a_table_that_the_design_loads(cartbench, plant, tmp_path):
    table = write(tmp_path, "table.hex", "00\n")
    design = plant("rtl/fe3.v", "endmodule",
                   'reg [7:0] t [0:0];\ninitial $readmemh("table.hex", t);\nendmodule')
    assert_spared(cartbench, table, "run", LOCK, *hdl(design), *ICARUS, "--junit", table)


def test_a_header_of_the_users_model(cartbench, tmp_path):
    header = write(tmp_path, "mine.h", "/* nothing */\n")
    write(tmp_path, "mine.c", '#include "mine.h"\n' + (ROOT / "examples/banked_ram.c").read_text())
    assert_spared(cartbench, header, "run", ROOT / "examples/banked_ram.vec", "--model", "mine.c",
                  "--sim", "none", "--junit", header)


def test_a_design_in_the_folder_that_fit_writes(cartbench, tmp_path):
    design = write(tmp_path, "out/fe3-atf1508/equations.v", (ROOT / "rtl/fe3.v").read_text())
    assert_spared(cartbench, design, "fit", "--cart", "fe3", "--part", "atf1508", *hdl(design))


def test_two_vectors_that_fail_in_one_cycle_keep_their_own_waves(cartbench, tmp_path):
    def waves(name):
        write(tmp_path, name, "cart fe3\nr A000 -- none\n")
        done = cartbench("run", name, "--sim", "none", "--json")
        assert done.status == 1, done
        return done.json["waves"]

    first, second = waves("a.vec"), waves("b.vec")
    assert first != second and all((tmp_path / Path(name)).exists() for name in (first, second))
    assert (waves("a.vec"), waves("b.vec")) == (first, second)
