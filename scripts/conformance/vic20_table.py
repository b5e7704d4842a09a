#!/usr/bin/env python3
"""Holds the FE3's and UltiMem's C model and Verilog to every row of their measured tables.

Each table becomes a vector. That runs once with the model leading and once with the RTL, so each
side meets the table itself, and the two are compared pin for pin as well.
Exit status: 0 if every row holds, 1 if not, 2 if it could not run.
"""

import argparse
import json
import re
import sys
import tempfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from corpus import TABLES, Row, give_up, read_table, spawn

# A vector's lines, each with the number of the row that it comes from, or 0.
Lines = Iterator[tuple[int, str]]

# The ends of each window, and of each select within it.
WINDOWS = {
    "RAM123": (0x0400, 0x07FF, 0x0800, 0x0BFF, 0x0C00, 0x0FFF),
    "IO2": (0x9800, 0x9BFF),
    "IO3": (0x9C00, 0x9FEF),
    "BLK1": (0x2000, 0x3FFF),
    "BLK2": (0x4000, 0x5FFF),
    "BLK3": (0x6000, 0x7FFF),
    "BLK5": (0xA000, 0xBFFF),
}
ULTIMEM_VARIANTS = {"8M": "8m", "512K": "vic-midi"}


def target(row: Row, access: str, addr: int) -> str:
    chip = row[f"{access}_chip"]
    if chip == "none":
        return chip
    return f"{chip} {int(row[f'{access}_base'], 16) + (addr & 0x1FFF):X}"


def probe_window(number: int, row: Row) -> Lines:
    """The byte written is the flash's reset command, which leaves it as it is."""
    data = "--" if row["read_chip"] == "none" else "??"
    for addr in WINDOWS[row["window"]]:
        yield number, f"r {addr:04X} {data} {target(row, 'read', addr)}"
        yield number, f"w {addr:04X} F0 {target(row, 'write', addr)}"


def fe3_map(path: Path) -> Lines:
    yield 0, "cart fe3"
    rows = enumerate(read_table(path, {"reg_9c02", "reg_9c03"}), start=1)
    for (mode, resource), group in groupby(rows, lambda r: (r[1]["reg_9c02"], r[1]["reg_9c03"])):
        for line in ("reset", "w A000 00", f"w 9C02 {mode}", f"w 9C03 {resource}"):
            yield 0, line
        for number, row in group:
            yield from probe_window(number, row)


def ultimem_map(path: Path) -> Lines:
    """Each variant's rows follow a `cart` line of their own."""
    rows = enumerate(read_table(path, {"variant", "written"}), start=1)
    for variant, cases in groupby(rows, lambda r: r[1]["variant"]):
        yield 0, f"cart ultimem {ULTIMEM_VARIANTS[variant]}"
        (power_on,) = re.findall(rf"^# +{variant}: (\w{{32}})$", path.read_text(), re.MULTILINE)
        for addr, byte in enumerate(bytes.fromhex(power_on), start=0x9FF0):
            yield 0, f"r {addr:04X} {byte:02X}"
        for written, group in groupby(cases, lambda r: r[1]["written"]):
            for addr, byte in enumerate(bytes.fromhex(written), start=0x9FF1):
                yield 0, f"w {addr:04X} {byte:02X}"
            for number, row in group:
                yield from probe_window(number, row)


def traced_cycle(row: Row, pulls_reset: bool) -> str:
    """The table has buses as they resolve, so on a write they show the CPU's byte."""
    read = row["rw"] == "1"
    words = ["r", row["addr"]] if read else ["w", row["addr"], row["wdata"]]
    words += [f"mem={row['mdata']}", f"mem_oe_n={row['oe_n']}", f"led={row['led']}"]
    for phase, column in (("low.", "p1_"), ("", "")):
        driven = read and row[f"{column}data"] != "zz"
        words.append(f"{phase}data_oe={driven:d}")
        words += [f"{phase}data={row[f'{column}data']}"] if driven else []
        for pin, name in (("flash_ce_n", "flash_n"), ("sram_ce_n", "ram_n"), ("mem_we_n", "we_n")):
            words.append(f"{phase}{pin}={row[column + name]}")
    if "0" in (row["flash_n"], row["ram_n"]):
        words.append(f"mem_addr={row['baddr']}")
    words += ["mem_data_oe=0"] if read else ["mem_data_oe=1", f"mem_data={row['bdata']}"]
    # While the computer pulls the line too, only the counter tells what the cartridge does.
    level = row["res_n"] if row["ext_res_n"] == "1" else f"{not pulls_reset:d}"
    return " ".join([*words, f"reset_out_n={level}"])


def ultimem_trace(path: Path) -> Lines:
    yield 0, "cart ultimem"
    yield 0, "selects held"
    pulls_reset = False
    for number, row in enumerate(read_table(path, {"ext_res_n", "sw", "post_rctr"}), start=1):
        switches = int(row["sw"])
        levels = {"reset": int(row["ext_res_n"]), "switch0": switches & 1, "switch1": switches & 2}
        for control, high in levels.items():
            yield 0, f"{'release' if high else 'hold'} {control}"
        yield number, traced_cycle(row, pulls_reset)
        pulls_reset = row["post_rctr"] == "2"


# The trace was taken with the selects held.
CHECKS = {
    "fe3-map.tsv": (fe3_map, ("held", "gated")),
    "ultimem-map.tsv": (ultimem_map, ("held", "gated")),
    "ultimem-cpld-trace.tsv": (ultimem_trace, ("held",)),
}


def split_vectors(lines: Lines) -> list[list[tuple[int, str]]]:
    vectors: list[list[tuple[int, str]]] = []
    for line in lines:
        if line[1].startswith("cart "):
            vectors.append([])
        vectors[-1].append(line)
    return vectors


def first_fault(command: list[str], lines: list[tuple[int, str]]) -> str | None:
    done = spawn(command)
    if done.returncode not in (0, 1):
        give_up(done.stderr.strip())
    report = json.loads(done.stdout)
    if done.returncode == 0 and report["compared_cycles"]:
        return None
    mismatch = report.get("mismatch")
    fault = f"{mismatch['where']}: {mismatch['text']}" if mismatch else report.get("reason", "")
    found = re.search(r"table\.vec:(\d+)[^:]*: (.*)", fault)
    if not found:
        return fault or "no cycle was compared"
    number, line = lines[int(found[1]) - 1]
    return f"{f'row {number}' if number else 'set-up'} ({line.split(' mem=')[0]}): {found[2]}"


def check_table(name: str, args: argparse.Namespace, vector: Path) -> bool:
    make_lines, shapes = CHECKS[name]
    try:
        vectors = split_vectors(make_lines(args.tables / name))
    except (KeyError, ValueError) as problem:
        give_up(f"{args.tables / name}: not laid out as its header says ({problem})")
    rows = len({number for lines in vectors for number, _ in lines if number})
    if not rows:
        give_up(f"{args.tables / name}: no rows")
    for lines in vectors:
        vector.write_text("".join(f"{line}\n" for _, line in lines))
        for lead, shape in ((lead, shape) for lead in ("model", "rtl") for shape in shapes):
            command = [args.cartbench, "run", str(vector), "--json", "--out", args.out]
            command += ["--lead", lead, "--selects", shape, "--sim", args.sim]
            if fault := first_fault(command, lines):
                print(f"FAILED  {name}, {lead} leading, selects {shape}: {fault}")
                return False
    print(f"{name:<24}{rows:>7,} rows hold for model and RTL")
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cartbench", default="build/cartbench", metavar="PATH")
    add("--tables", type=Path, default=TABLES, metavar="DIR")
    add("--only", choices=CHECKS, help="only this table")
    add("--sim", choices=("verilator", "icarus", "netlist"), default="verilator")
    add("--out", default="out/tables", metavar="DIR", help="where failures go")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        names = [args.only] if args.only else list(CHECKS)
        held = [check_table(name, args, Path(folder) / "table.vec") for name in names]
    return int(not all(held))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
