"""scripts/check-layers, on a small tree in which each kind of fault is planted in turn."""

import subprocess
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / "scripts/check-layers"

# All that the rules allow, and the things that only look like faults.
TREE = {
    **{f"cmodel/{name}": "" for name in ("cart.h", "cart_desc.h", "cartmodel.h", "fe3.h", "fe3.c",
                                         "fe3_desc.c", "reu_rules.h", "reu_desc.c")},
    **{f"sim/{folder}/a.h": "" for folder in ("chips", "fuses", "checks/fuzz", "checks/pins",
                                              "carts/reu", "carts/ultimem", "cli")},
    "sim/util/a.h": '#include <stdio.h>\n#include "cart.h"\n#include "cart_desc.h"\n',
    "sim/bus/a.h": '#include "util/a.h"\nint host = CART_HOST_C64;\n',
    "sim/host/a.h": '#include "bus/a.h"\nint host = CART_HOST_VIC20;\n',
    "sim/run/a.h": '/* An FE3 on CART_HOST_VIC20:\n#include "cli/a.h" */ // or an REU\n'
                   'int reuse = 0xFE3 | CART_HOST_DRIVES; char *text = "reused at $FE3A";\n',
    "sim/checks/fuzz/runtime/a.c": '#include "checks/fuzz/a.h"\n#include "run/a.h"\n',
    "sim/check/a.h": '#include "checks/fuzz/a.h"\n#include "checks/pins/a.h"\n',
    "sim/carts/builtin.h": '#include "carts/reu/a.h"\n#include "check/a.h"\n',
    "sim/carts/fe3/a.h": '#include "carts/builtin.h"\n#include "fe3.h"\nchar *fe3 = "fe3";\n',
    "sim/cli/option_table.c": '#include "a.h"\nchar *help = "fe3 or reu";\n',
    "sim/tb_main.c": '#include "cli/a.h"\n#include "carts/builtin.h"\n',
}


def check(root, changes):
    for name, text in (TREE | changes).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    done = subprocess.run([CHECK, root], capture_output=True, text=True)
    assert not done.stderr
    return done.returncode, done.stdout.splitlines()


def test_a_tree_that_keeps_the_rules_passes(tmp_path):
    assert check(tmp_path, {}) == (0, [])


@pytest.mark.parametrize("file, line, rule", [
    ("bus/b.c", '#include "host/a.h"', "upward-include"),
    ("bus/b.c", '# include "../host/a.h"', "upward-include"),
    ("util/b.cpp", "#include <bus/a.h>", "upward-include"),
    ("checks/fuzz/b.c", '#include "check/a.h"', "upward-include"),
    ("check/b.c", '#include "carts/builtin.h"', "upward-include"),
    ("fuses/b.c", '#include "chips/a.h"', "same-row-include"),
    ("checks/fuzz/b.c", '#include "checks/pins/a.h"', "same-row-include"),
    ("carts/fe3/b.c", '#include "carts/reu/a.h"', "same-row-include"),
    ("run/b.c", '#include "fe3.h"', "cartridge-header"),
    ("run/b.c", '#include "../../cmodel/fe3.c"', "cartridge-header"),
    ("cli/b.c", '#include "reu_rules.h"', "cartridge-header"),
    ("bus/b.h", '#include "cartmodel.h"', "cartridge-header"),
    ("run/b.c", "int host = CART_HOST_C64;", "computer-name"),
    ("carts/reu/b.c", "int host = CART_HOST_C64;", "computer-name"),
    ("carts/b.c", '#include "cli/a.h"', "command-line"),
    ("run/b.c", "int is_reu;", "cartridge-name"),
    ("run/b.c", "int mode = FE3_START;", "cartridge-name"),
    ("run/b.c", r'char *text = "/* no\nUltiMem */";', "cartridge-name"),
    ("run/b.c", """char quote = '"', *text = "fe3firmware";""", "cartridge-name"),
    ("cli/b.c", 'char *cart = "fe3";', "cartridge-name"),
    ("cli/option_table.c", "int reu_size;", "cartridge-name"),
])
def test_a_planted_fault_is_named_with_its_file_line_and_rule(tmp_path, file, line, rule):
    status, lines = check(tmp_path, {f"sim/{file}": f"/* two\nlines */\n{line}\n"})
    assert status == 1 and len(lines) == 1, lines
    assert lines[0].startswith(f"sim/{file}:3: {rule}: ")


@pytest.mark.parametrize("file", ["extras/b.c", "b.c", "checks/b.h"])
def test_every_file_must_be_in_a_row(tmp_path, file):
    status, lines = check(tmp_path, {f"sim/{file}": ""})
    assert status == 1 and len(lines) == 1, lines
    assert lines[0].startswith(f"sim/{file}:1: no-row: ")


def test_a_folder_with_no_sources_is_not_a_pass(tmp_path):
    assert subprocess.run([CHECK, tmp_path], capture_output=True).returncode == 2
