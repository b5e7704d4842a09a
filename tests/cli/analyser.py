"""A logic analyser for tests: it samples a simulated run, and sigrok-cli writes the file."""

import random
import re
import subprocess
import sys

from conftest import ROOT

sys.path.insert(0, str(ROOT / "scripts" / "pictures"))
from recorded import read_cycles  # noqa: E402, F401

RATE = 24_000_000
SAMPLES_A_CYCLE = RATE / 1_108_405

# Where the waves have the wires that both sides drive, the likelier source first.
SHARED = {"addr": ["bench.address"], "data": ["bench.data"],
          "mem_data": ["RTL.mem_data", "inputs.mem_data_in"]}


def probes(text):
    """'rw addr[1:0]' gives rw, addr[1] and addr[0]."""
    wires = []
    for word in text.split():
        span = re.fullmatch(r"(\w+)\[(\d+):(\d+)\]", word)
        wires += [f"{span[1]}[{bit}]" for bit in range(int(span[2]), int(span[3]) - 1, -1)
                  ] if span else [word]
    return wires


def level(phase, wire):
    """None for a wire that floats."""
    name, _, bit = wire.rstrip("]").partition("[")
    sources = [s for s in SHARED.get(name, [f"inputs.{name}", f"RTL.{name}"]) if s in phase]
    assert sources, wire
    values = [phase[s] for s in sources if phase[s] is not None]
    return values[0] >> int(bit or 0) & 1 if values else None


def sample(cycles, wires, noisy=True, seed=1):
    """Rows of levels. Each wire changes a little after PHI2, and with noise it bounces then, the
    data comes late, and PHI2 itself rings and has glitches."""
    chance = random.Random(seed)
    rows = []
    row = [0] * len(wires)
    for number, cycle in enumerate(cycles):
        for half, phase in enumerate((cycle.low, cycle.high)):
            count = round((number + (half + 1) / 2) * SAMPLES_A_CYCLE) - len(rows)
            columns = []
            for before, wire in zip(row, wires):
                after = half if wire == "phi2" else level(phase, wire)
                after = chance.getrandbits(1) if after is None else after
                column = [after] * count
                if noisy and wire == "phi2":
                    if chance.random() < 0.3:
                        column[chance.choice((1, 5))] ^= 1
                elif noisy:
                    late = chance.randrange(6 if "data" in wire else 3)
                    column[:late + 1] = [before] * late + [chance.getrandbits(1)]
                columns.append(column)
            rows += zip(*columns)
            row = rows[-1]
    return rows + [tuple(0 if wire == "phi2" else bit for wire, bit in zip(wires, row))] * 6


def export(rows, path, names=None, form=None, rate=RATE):
    """Saves the rows as a sigrok session, and has sigrok-cli convert that to `path`."""
    width = len(rows[0])
    raw, session = path.with_suffix(".bin"), path.with_suffix(".sr")
    raw.write_bytes(b"".join(
        sum(bit << n for n, bit in enumerate(row)).to_bytes((width + 7) // 8, "little")
        for row in rows))
    names = names or [f"D{n}" for n in range(width)]
    session.unlink(missing_ok=True)
    for arguments in (
            ["-I", f"binary:numchannels={width}:samplerate={rate}", "-i", raw, "-o", session,
             "-C", ",".join(f"{n}={name}" for n, name in enumerate(names))],
            ["-i", session, "-O", form or path.suffix[1:], "-o", path]):
        subprocess.run(["sigrok-cli", *map(str, arguments)], check=True, capture_output=True)
    return path
