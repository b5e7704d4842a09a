"""The FE3's and UltiMem's measured tables hold, and a wrong row would not."""

import sys

import pytest
from conftest import ROOT


@pytest.fixture
def check(cartbench):
    return lambda *options: cartbench(
        "-B", ROOT / "scripts/conformance/vic20_table.py", "--cartbench", ROOT / "build/cartbench",
        *options, program=sys.executable)


def test_every_row_holds(check):
    result = check()
    assert result.status == 0, result
    assert [line.split()[1] for line in result.out.splitlines()] == ["15,360", "3,584", "4,000"]


@pytest.mark.parametrize("name, row, column, value", [
    ("fe3-map.tsv", 2, "write_base", "10000"),
    ("fe3-map.tsv", 5, "read_chip", "none"),
    ("ultimem-map.tsv", 1, "read_base", None),
    ("ultimem-cpld-trace.tsv", 5, "data", "03"),
    ("ultimem-cpld-trace.tsv", 5, "p1_data", "02"),
    ("ultimem-cpld-trace.tsv", 5, "p1_we_n", "0"),
    ("ultimem-cpld-trace.tsv", 5, "res_n", "0"),
])
def test_a_wrong_row_is_named(check, tmp_path, name, row, column, value):
    lines = (ROOT / "tests/conformance" / name).read_text().splitlines()
    top = next(i for i, line in enumerate(lines) if line[0] != "#")
    cells = dict(zip(lines[top].split("\t"), lines[top + row].split("\t")))
    cells |= {column: value} if value else {"read_chip": "sram", column: "0"}
    lines[top + row] = "\t".join(cells.values())
    (tmp_path / name).write_text("\n".join(lines[:top + 11]))
    result = check("--tables", ".", "--only", name)
    assert result.status == 1 and f": row {row} " in result.out, result


def test_an_empty_table_is_no_pass(check, tmp_path):
    (tmp_path / "fe3-map.tsv").write_text("reg_9c02\treg_9c03\n")
    result = check("--tables", ".", "--only", "fe3-map.tsv")
    assert result.status == 2 and "no rows" in result.err


def test_a_mistyped_folder_is_not_taken_for_an_absent_one(cartbench):
    result = cartbench(program=ROOT / "scripts/conformance/run.sh", env={"CORPUS": "nowhere"})
    assert result.status == 2 and "nowhere: no such folder" in result.err
