#!/usr/bin/env python3
"""Starts LOADER entries under the original FE3 firmware and under ours, and compares the memory.

The entries are the 72 games on the card that comes with a Rev 11 board, and some of our own that
try each kind of line. The model runs alone, as it is the firmware and the drive that are checked.

Exit status: 0 if every check that ran passed, 1 if not, 2 if it could not run.
A check whose ROMs or files are not found is reported as skipped, never as passed.
"""

import argparse
import json
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from corpus import spawn
from owner_vic20 import BASIC, FIRMWARE, find, tally

CARD_LOADER = {4849: 0x657022C8}
KERNAL = {8192: 0x4BE07CB4}
CHARACTERS = {4096: 0x83E032A6}
GAMES = 72
START_CYCLES = 15_000_000
PLAY_CYCLES = 3_000_000  # for which a game must run on without an error

# Copies the FE3's registers to $FD and $FE, and ends the run with a pass.
STOP = bytes.fromhex("AD029C 85FD AD039C 85FE A900 8D0F91 F0FE")
# Where BASIC notes the number of each line that it is about to run.
LINE_START = bytes.fromhex("C8 B17A 8539")

# What a program finds when it starts, besides its own bytes. The rest of the memory holds what each
# firmware left there, and its own words on the screen.
SETTINGS = {
    "BASIC's constants": (0x03, 0x07),
    "BASIC's pointers": (0x2B, 0x35),
    "the top of BASIC": (0x37, 0x39),
    "the device number": (0xBA, 0xBB),
    "the FE3's registers": (0xFD, 0xFF),
    "the memory limits and screen": (0x0281, 0x0289),
    "BASIC's vectors": (0x0300, 0x030C),
    "the KERNAL's vectors": (0x0314, 0x0334),
    "the screen's shape": (0x9000, 0x9003),
    "the character set": (0x9005, 0x9006),
    "the colours": (0x900F, 0x9010),
}

# The blocks of the address space that the SRAM answers in RAM 1 mode, and where it keeps them.
BLOCKS = [(0x0400, 0x1000, 0x0400), (0x2000, 0x8000, 0x8000), (0xA000, 0xC000, 0xE000)]


@dataclass(frozen=True)
class Firmware:
    name: str
    page: int  # entries
    pauses: tuple[float, ...]  # before each key, in seconds: one for each try


# The original's list loses about one key in twenty, depending on when it goes down. So it gets
# more tries, each with another timing. A try counts only if the right program starts.
ORIGINAL = Firmware("the original", 17, (0.01, 0.03, 0.05, 0.07, 0.09, 0.11, 0.13, 0.15))
OURS = Firmware("ours", 16, (0.01,))


@dataclass(frozen=True)
class Entry:
    name: str
    card: Path
    index: int
    count: int  # of the menu's entries
    places: tuple[tuple[int, int], ...] | None = None  # of its files; None for a BASIC program
    game: bytes | None = None  # the file that must be in memory


class Failure(Exception):
    pass


class NotStarted(Failure):
    pass


# ---- LOADER files ----

TOKENS = {"+": 0xAA, "RUN": 0x8A, "SYS": 0x9E, "LOAD": 0x93, "REM": 0x8F}


def tokenise(line: str) -> bytes:
    parts = line.split('"')
    for word, token in TOKENS.items():
        parts[::2] = [part.replace(word, chr(token)) for part in parts[::2]]
    return '"'.join(parts).encode("latin-1")


def program(lines: list[str]) -> bytes:
    """Linked for $1201, as the original firmware follows the links as they are."""
    text = (0x1201).to_bytes(2, "little")
    for number, line in enumerate(lines, start=1):
        body = number.to_bytes(2, "little") + tokenise(line) + b"\0"
        text += (0x1201 + len(text) + len(body)).to_bytes(2, "little") + body
    return text + b"\0\0"


def lines_of(text: bytes) -> Iterator[bytes]:
    at = 2
    while text[at + 1]:
        end = text.index(0, at + 4)
        yield text[at + 4:end]
        at = end + 1


def games_on(card: Path, loader: Path) -> Iterator[Entry]:
    files = {path.name.upper(): path for path in card.iterdir()}
    lines = list(lines_of(loader.read_bytes()))
    index, count = -1, sum(line.startswith(b'"') for line in lines)
    for line in lines:
        index += line.startswith(b'"')
        if step := re.match(b'\xAA"(.*)",[BP]', line):
            path = files[bytes(byte & 0x7F for byte in step[1]).decode()]
            yield Entry(path.name, card, index, count, game=path.read_bytes())


CARTRIDGE = bytes.fromhex("09A0 09A0 4130C3C2CD") + STOP.ljust(247, b"C")
FILES = {"B": program(["REM"]), "M": b"\x00\x14" + STOP, "RAW": CARTRIDGE,
         "ROM": b"\x00\xA0" + CARTRIDGE, "Z": b"\xFB\x00ZZ", "COLOURS": b"\x0F\x90\x08",
         "TAPE": b"\x3C\x03" + STOP, "HIGH": b"\xF8\x7F" + b"H" * 16, "NONE": b"\x00\x14"}
AT_1400, AT_3000, AT_A000 = (((start, start + len(STOP)),) for start in (0x1400, 0x3000, 0xA000))

# Each is the steps of an entry, with | between its lines, and where its files must land.
STEPS: list[tuple[str, tuple[tuple[int, int], ...] | None]] = [
    ('+"B",B|+RUN', None),
    ('+"B",BASIC|+BLKD1|+RUN 10', None),
    ('+"B",B,$3000|+BLK 0,1,2,3,5|+RUN', None),
    ('+"B"|+RUN', ((0x1201, 0x1209),)),
    ('+"M"|+SYS$1400', AT_1400),
    ('+"M",$3000|+SYS$1400', AT_1400),
    ('+"M",P,12288|+SYS$1400', AT_1400),
    ('+"M",P,$400|+SYS$1400', AT_1400),
    ('+"M",PRG,$3000|+SYS$1400', AT_1400),
    ('+"M",X, $30 00|+SYS $3000 AND MORE', AT_3000),
    ('+"M|+SYS$1400', AT_1400),
    ('+"M"+SYS$1400', AT_1400),
    ('+"M"|+BLK 5|+SYS$1400', AT_1400),
    ('+"M"|+BLKD12|+BLKP4|+SYS$1400', AT_1400),
    ('+"M"|+BLKD1,7,2,,3|+BLKD|+BLK D0|+SYS$1400', AT_1400),
    ('+"M"|+FOO|+|FOO|REM +BLKD1|: +BLKD1|+SYS$1400', AT_1400),
    ('+@"CD:GONE"|+@"?"|+@S|+"M"|+SYS$1400', AT_1400),
    ('+"NEW"|+@"R:NEW=M"|+SYS$1400', AT_1400),
    ('+RELOAD|+SYS$3000|+"M"|+SYS$1400', AT_1400),
    ('+"NONE"|+"Z"|+"COLOURS"|+"HIGH"|+"TAPE"|+SYS$033C',
     ((0xFB, 0xFD), (0x7FF8, 0x8000), (0x033C, 0x033C + len(STOP)))),
    ('+"RAW",C|+BLK5|+RESET', AT_A000),
    ('+"ROM"|+BLKD0,1|+RESET', AT_A000),
    ('+"ROM",C,$2FFE|+SYS$3009', AT_3000),
]


def own_entries(folder: Path) -> Iterator[Entry]:
    for number, (steps, places) in enumerate(STEPS):
        card = folder / f"card{number}"
        card.mkdir()
        for name, contents in {**FILES, "LOADER": program(['"A"', *steps.split("|")])}.items():
            (card / name).write_bytes(contents)
        yield Entry(steps, card, 0, 1, places)


# ---- Runs ----

def keys_to_choose(firmware: Firmware, entry: Entry, pause: float) -> str:
    """The fewest keys: by pages, and then from the nearer end of the page."""
    pages, row = divmod(entry.index, firmware.page)
    below = min(firmware.page, entry.count - pages * firmware.page) - 1 - row
    keys = ["{F3}"] * pages
    keys += ["{DOWN}"] * row if row <= below + 1 else ["{F7}"] + ["{UP}"] * below
    return "{F3}{UNTIL >}" + "".join(f"{{WAIT {pause}}}{key}" for key in [*keys, "\\n"])


@dataclass(frozen=True)
class Bench:
    cartbench: str
    flash: dict[Firmware, Path]
    roms: Path
    stopping_roms: Path  # BASIC ends the run as a program's first line begins
    out: Path

    def run(self, firmware: Firmware, entry: Entry, keys: str,
            options: list[str]) -> tuple[int, str]:
        """Returns the cycles that the run took, and the screen at its end."""
        done = spawn([self.cartbench, "run", "--cart", "fe3", "--sim", "none", "--json", "--screen",
                      "--flash", str(self.flash[firmware]), "--disk", str(entry.card),
                      "--disk-suffixes", "shown", "--type", keys, "--out", str(self.out), *options])
        if done.returncode != 0:
            raise Failure(f"under {firmware.name}: {done.stderr.strip() or done.stdout}")
        result = json.loads(done.stdout)
        return result["cycles"], " ".join(result["screen"].split())

    def memory_at_start(self, firmware: Firmware, entry: Entry) -> bytes:
        for pause in firmware.pauses[:-1]:
            with suppress(NotStarted):
                return self.start(firmware, entry, keys_to_choose(firmware, entry, pause))
        return self.start(firmware, entry, keys_to_choose(firmware, entry, firmware.pauses[-1]))

    def start(self, firmware: Firmware, entry: Entry, keys: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            own, sram = Path(folder, "own"), Path(folder, "sram")
            cycles, screen = self.run(firmware, entry, keys, [
                "--roms", str(self.stopping_roms), "--cycles", str(START_CYCLES),
                "--save-memory", str(own), "--save-ram", str(sram)])
            memory, chip = bytearray(own.read_bytes()), sram.read_bytes()
        for start, end, offset in BLOCKS:
            memory[start:end] = chip[offset:offset + end - start]
        if cycles >= START_CYCLES:
            raise NotStarted(f"it did not start under {firmware.name}: {screen}")
        if entry.game:
            if not holds(bytes(memory), entry.game):
                raise NotStarted(f"{firmware.name} started another program")
            _, screen = self.run(firmware, entry, keys, [
                "--roms", str(self.roms), "--cycles", str(cycles + PLAY_CYCLES)])
            if re.search(r"ERROR|READY\.$", screen, re.IGNORECASE):
                raise Failure(f"it did not go on under {firmware.name}: {screen}")
        return bytes(memory)


def word(memory: bytes, address: int) -> int:
    return int.from_bytes(memory[address:address + 2], "little")


def holds(memory: bytes, game: bytes) -> bool:
    """Whether this is BASIC's program, whatever its lines' links are."""
    start = word(memory, 0x2B)
    loaded = b"\0\0" + memory[start:start + len(game) - 2] + b"\0\0"
    return list(lines_of(loaded)) == list(lines_of(game))


def compare(entry: Entry, original: bytes, ours: bytes) -> int:
    """Returns how many bytes were the same."""
    start, end = word(original, 0x2B), word(original, 0x2D)
    end = start + len(entry.game) - 2 if entry.game else end
    files = [("the program", place) for place in entry.places or [(start, end)]]
    ranges = [*SETTINGS.items(), *files]
    for what, (low, high) in ranges:
        for address in range(low, high):
            if original[address] != ours[address]:
                raise Failure(f"{what}: ${address:04X} holds ${ours[address]:02X}, and under the "
                              f"original ${original[address]:02X}")
    return sum(high - low for _, (low, high) in ranges)


def check(bench: Bench, entry: Entry) -> tuple[str, str]:
    try:
        same = compare(entry, *(bench.memory_at_start(each, entry) for each in (ORIGINAL, OURS)))
    except Failure as failure:
        return "fail", str(failure)
    return "pass", f"{same:,} bytes the same"


def make_roms(folder: Path, basic: bytes, others: list[Path]) -> Path:
    folder.mkdir()
    (folder / "basic").write_bytes(basic)
    for number, path in enumerate(others):
        (folder / f"rom{number}").write_bytes(path.read_bytes())
    return folder


def report(title: str, bench: Bench, entries: list[Entry]) -> int:
    outcomes = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for entry, (outcome, detail) in zip(entries, pool.map(lambda e: check(bench, e), entries)):
            print(f"{outcome:<6}{entry.name:<52}{detail}", flush=True)
            outcomes.append(outcome)
    return tally(title, outcomes)


def skip(title: str, count: int, lacking: str) -> int:
    print(f"skip  not found: {lacking}")
    return tally(title, ["skip"] * count)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cartbench", default="build/cartbench", metavar="PATH")
    add("--firmware", type=Path, default=Path("build/firmware/fe3firmware"), metavar="PATH")
    add("--roms", type=Path, metavar="DIR", help="the Commodore ROMs")
    add("--corpus", type=Path, metavar="DIR", help="a folder with R022e and the card below it")
    add("--only", default="", metavar="TEXT", help="just the entries with this in their name")
    args = parser.parse_args()

    lines, games = "LOADER lines under both firmwares", "The Rev 11 card under both firmwares"
    original, loader = find(args.corpus, FIRMWARE), find(args.corpus, CARD_LOADER)
    roms = [path for crc in (BASIC, KERNAL, CHARACTERS) if (path := find(args.roms, crc))]
    if not original or len(roms) < 3:
        lacking = "PAL VIC-20 ROMs" if original else "the original firmware"
        return max(skip(lines, len(STEPS), lacking), skip(games, GAMES, lacking))

    with tempfile.TemporaryDirectory() as name:
        folder, basic = Path(name), roms[0].read_bytes()
        at = basic.index(LINE_START)
        stopping = basic[:at] + STOP + basic[at + len(STOP):]
        bench = Bench(args.cartbench, {ORIGINAL: original, OURS: args.firmware},
                      make_roms(folder / "roms", basic, roms[1:]),
                      make_roms(folder / "stopping", stopping, roms[1:]), folder / "out")
        status = report(lines, bench, [e for e in own_entries(folder) if args.only in e.name])
        if not loader:
            return max(status, skip(games, GAMES, "the card"))
        try:
            entries = [e for e in games_on(loader.parent, loader) if args.only in e.name]
        except KeyError as missing:
            return max(status, skip(games, GAMES, f"{missing} on the card"))
        if len(entries) != GAMES and not args.only:
            print(f"fail  the card's LOADER gives {len(entries)} games, not {GAMES}")
            status = 1
        return max(status, report(games, bench, entries))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
