"""Runs Yosys, and decodes the JSON netlists that it and nextpnr write.

A script names only files in its own folder, under names of ours: Yosys would split a path at a
space.
"""

import json
from dataclasses import dataclass
from pathlib import Path

from flows.common import tools
from flows.common.job_files import Json

Net = int | str  # a number, or the constant "0", "1", "x" or "z"


def attempt(folder: Path, script: str) -> tools.Done:
    (folder / "script.ys").write_text(script + "\n")
    return tools.attempt(["yosys", "-q", "-s", "script.ys"], folder)


def run(folder: Path, script: str) -> None:
    tools.output(attempt(folder, script))


def modules(path: Path) -> dict[str, Json]:
    """Yosys copies the bytes of a user's names and paths into its JSON, whatever they are."""
    found: dict[str, Json] = json.loads(path.read_text(errors="replace"), strict=False)["modules"]
    return found


def source(item: Json, default: str = "") -> str:
    """Where a cell or wire is in the HDL: FILE:LINE.COLUMN-LINE.COLUMN, several joined by |."""
    return str(item["attributes"].get("src", default))


def parameter(cell: Json, name: str) -> int:
    return int(cell["parameters"][name], 2)


@dataclass(frozen=True)
class Wire:
    """Each list has the least significant bit first."""

    name: str
    hidden: bool  # Yosys made the name up
    source: str
    bits: list[Net]
    offset: int  # the lowest declared index
    indices: list[int]  # as declared
    initial: list[int | None]


def wires(module: Json) -> list[Wire]:
    def decode(name: str, wire: Json) -> Wire:
        width, offset = len(wire["bits"]), wire.get("offset", 0)
        initial = wire["attributes"].get("init", "")[::-1].ljust(width, "x")[:width]
        return Wire(name, bool(wire["hide_name"]), source(wire), wire["bits"], offset,
                    [*range(offset, offset + width)][::-1 if wire.get("upto") else 1],
                    [int(level) if level in "01" else None for level in initial])

    return [decode(name, wire) for name, wire in module["netnames"].items()]
