#!/usr/bin/env python3
"""Holds the REU's C model and Verilog to every row of tests/conformance/reu-transfers.tsv.

Each row becomes a vector that follows the steps in the table's header. They run once with the model
leading and once with the RTL, so each side meets the table itself, and the two are compared pin for
pin as well. Exit status: 0 if every row holds, 1 if not, 2 if it could not run.
"""

import argparse
import json
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from corpus import TABLES, Row, give_up, read_table, spawn

TRIGGER = 0xFF00
HOLD_C64, HOLD_REU = 0x80, 0x40

# Before any transfer a byte is the first of these, plus the others times its address's bytes.
HOST_RAMP = (1, 7, 13, 0)
REU_RAMP = (128, 3, 5, 11)


def ramp_byte(ramp: tuple[int, ...], addr: int) -> int:
    base, low, mid, high = ramp
    return (base + low * addr + mid * (addr >> 8) + high * (addr >> 16)) & 0xFF


def prefetched_bytes(row: Row) -> dict[int, int]:
    """What step 2 leaves in the host. A vector cannot read a byte and write it back, so steps 3
    and 5 need to know it. The vector checks it before use."""
    size, control = int(row["size_kb"]) * 1024, int(row["addr_ctl"], 16)
    host, addr, byte = int(row["host_addr"], 16), int(row["reu_addr"], 16), 0xFF
    written = {}
    for _ in range(int(row["length"], 16) or 0x10000):
        if not (size == 0x40000 and addr & 0x40000):
            byte = ramp_byte(REU_RAMP, addr % size)
        written[host] = byte
        if not control & HOLD_C64:
            host = (host + 1) & 0xFFFF
        if not control & HOLD_REU:
            addr = (addr & ~0x7FFFF) | ((addr + 1) & 0x7FFFF)
    return written


def steps(row: Row) -> Iterator[str]:
    size_kb = int(row["size_kb"])
    yield f"cart reu {size_kb}K" if size_kb < 1024 else f"cart reu {size_kb // 1024}M"
    for space, size, ramp in (("host", 0x10000, HOST_RAMP), ("sram", size_kb * 1024, REU_RAMP)):
        yield f"ramp {space} 0 {size:X} {bytes(ramp).hex(' ')}"
    fields = (row["host_addr"], row["reu_addr"], row["length"])
    counters = b"".join(bytes.fromhex(field)[::-1] for field in fields)
    set_up = [f"w {addr:X} {byte:02X}" for addr, byte in enumerate(counters, start=0xDF02)]
    written = prefetched_bytes(row) if int(row["prefetch"]) else {}

    yield f"w DF0A {row['addr_ctl']}"
    if written:
        yield from [*set_up, "w DF01 91", "r DF00"]
    if row["mismatch_pos"] != "-":
        addr = (int(row["host_addr"], 16) + int(row["mismatch_pos"])) & 0xFFFF
        byte = written.get(addr, ramp_byte(HOST_RAMP, addr))
        written[addr] = byte ^ 0xFF
        yield from [f"check host {addr:X} {byte:02X}", f"w {addr:X} {written[addr]:02X}"]
    yield from [*set_up, f"w DF09 {row['irq_mask']}", f"w DF01 {row['command']}"]
    if not int(row["command"], 16) & 0x10:
        byte = written.get(TRIGGER, ramp_byte(HOST_RAMP, TRIGGER))
        yield from [f"check host FF00 {byte:02X}", "r FF00 dma_n=1", f"w FF00 {byte:02X}"]

    yield f"wait {int(row['stolen_cycles']):X}"
    for addr in range(0xDF00, 0xDF0B):
        yield f"r {addr:X} {row[f'{addr:x}']}"
    yield f"r DF00 {row['df00_again']}"
    yield f"crc host {row['host_crc32']} 0 300 400 FC00"
    yield f"crc sram {row['reu_crc32']} 0 {size_kb * 1024:X}"


def write_vectors(table: Path, folder: Path) -> dict[str, list[str]]:
    """Returns each row's lines, by its id."""
    try:
        vectors = [(str(int(row["id"])), list(steps(row))) for row in read_table(table, {"id"})]
    except (KeyError, ValueError) as problem:
        give_up(f"{table}: not laid out as its header says ({problem})")
    if not vectors or len(dict(vectors)) != len(vectors):
        give_up(f"{table}: {'two rows have the same id' if vectors else 'no rows'}")
    for row_id, lines in vectors:
        (folder / f"{row_id}.vec").write_text("\n".join([*lines, ""]))
    return dict(vectors)


def faults(command: list[str], vectors: dict[str, list[str]]) -> dict[str, str]:
    """A row holds only if its run is reported, was compared, and passed."""
    done = spawn(command)
    if done.returncode not in (0, 1):
        give_up(done.stderr.strip())
    found = dict.fromkeys(vectors, "no cycle was compared")
    for run in json.loads(done.stdout)["runs"]:
        row_id = Path(run["name"]).stem
        if mismatch := run.get("mismatch"):
            found[row_id] = mismatch["text"]
        elif at := re.search(r"\.vec:(\d+): (.*)", run.get("reason", "")):
            found[row_id] = f"{vectors[row_id][int(at[1]) - 1]}: {at[2]}"
        elif run["verdict"] != "pass":
            found[row_id] = run.get("reason", "failed")
        elif run["compared_cycles"]:
            del found[row_id]
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cartbench", default="build/cartbench", metavar="PATH")
    add("--table", type=Path, default=TABLES / "reu-transfers.tsv", metavar="FILE")
    add("--sim", choices=("verilator", "icarus", "netlist"), default="verilator")
    add("--hdl", metavar="FILE", help="check this design in place of ours")
    add("--out", default="out/tables", metavar="DIR", help="where failures go")
    args = parser.parse_args()
    failed: set[str] = set()
    with tempfile.TemporaryDirectory() as folder:
        vectors = write_vectors(args.table, Path(folder))
        command = [args.cartbench, "run", folder, "--json", "--out", args.out, "--sim", args.sim]
        command += ["--hdl", args.hdl] if args.hdl else []
        for lead in ("model", "rtl"):
            for row_id, fault in faults([*command, "--lead", lead], vectors).items():
                print(f"FAILED  {args.table.name}, {lead} leading: row {row_id}: {fault}")
                failed.add(row_id)
    held = f"{len(vectors) - len(failed):>7,}" + (f" of {len(vectors):,}" if failed else "")
    print(f"{args.table.name:<24}{held} rows hold for model and RTL")
    return int(bool(failed))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
