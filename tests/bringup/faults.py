"""Plants each single line fault on a simulated board, and sorts what its bring-up program says.

Run as a script, it tries them all and prints the counts that docs/figures.md sums up.
"""

import re
import subprocess
import sys
from collections import Counter, namedtuple
from itertools import combinations
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / "build"

# The address lines at each place.
BOARDS = {
    ("fe3", "3.2"): {"port": 13, "sram": 19, "flash": 19},
    ("ultimem", "8m"): {"port": 13, "sram": 20, "flash": 23},
    ("ultimem", "vic-midi"): {"port": 13, "sram": 19, "flash": 19},
    ("reu", "512K"): {"port": 16, "sram": 19},
}
KINDS = {"stuck": ("low", "high"), "shorted": ("and", "or"), "swapped": ("swap",)}

# The last step is long, and is for bad cells and not for lines.
LAST_STEP = "EVERY BYTE"

Run = namedtuple("Run", "fault verdict flash screen")


def faults(board, place, kind, bus):
    lines = [f"{bus}{n}" for n in range(8 if bus == "D" else BOARDS[board][place])]
    return [":".join((place, how, *chosen)) for how in KINDS[kind]
            for chosen in combinations(lines, 1 if kind == "stuck" else 2)]


def run(board, planted, flash="filled", until=LAST_STEP, program=None):
    done = subprocess.run(
        [BUILD / "faulty-board", *board, program or BUILD / "bringup" / f"{board[0]}.prg", flash,
         until, *planted], capture_output=True, text=True, check=True)
    runs = [line.split("\t") for line in done.stdout.splitlines()]
    assert [fields[0] for fields in runs] == list(planted)
    return [Run(fault, int(verdict), kept, re.sub(r" *\|+", "|", screen))
            for fault, verdict, kept, _, screen in runs]


def outcome(result):
    """named: just the faulty lines. half: one of two. found: no line. wrong: a good line."""
    faulty = set(result.fault.split(":")[2:])
    named = set(re.findall(r"\b[AD]\d+\b", re.sub(r"ID .. ..", "", result.screen)))
    if result.flash != "kept":
        return "wrong"
    if result.verdict <= 0:
        return "unseen" if LAST_STEP in result.screen else "crashed"
    return ("found" if not named else "named" if named == faulty else
            "half" if named < faulty else "wrong")


def main():
    columns = ("named", "half", "found", "unseen", "wrong", "crashed")
    print("| Board | Place | Fault | Planted | " + " | ".join(map(str.title, columns)) + " |")
    print("|---" * 10 + "|")
    bad = []
    for board, places in BOARDS.items():
        for place in places:
            for kind in KINDS:
                runs = run(board, faults(board, place, kind, "D") + faults(board, place, kind, "A"))
                counts = Counter(map(outcome, runs))
                bad += [(board, r) for r in runs if outcome(r) in ("wrong", "crashed")]
                print(f"| {' '.join(board)} | {place} | {kind} | {len(runs)} | "
                      + " | ".join(str(counts[column]) for column in columns) + " |", flush=True)
    for board, result in bad:
        print(*board, result.fault, result.flash, result.screen, file=sys.stderr)
    return 1 if bad else 0


if __name__ == "__main__":
    sys.exit(main())
