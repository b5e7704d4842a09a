#!/usr/bin/env python3
"""Runs the original FE3 firmware and flasher against our drive and flash, in lockstep.

Exit status: 0 if every check that ran passed, 1 if not, 2 if it could not run.
A check whose ROMs or files are not found is reported as skipped, never as passed.
"""

import argparse
import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from corpus import judge, spawn
from owner_vic20 import BASIC, find, tally

# Release R022e, by size and CRC-32.
INPUTS = {
    "original": {12288: 0xCF82E75C},
    "flasher": {825: 0x41AC5855},
    "image": {174848: 0x65CEA21D},
}
FIRMWARE_AT = 0x5000


@dataclass(frozen=True)
class Check:
    name: str
    flash: str  # an input, or "ours"
    disk: str | None  # an input; None if the scenario makes its own
    scenario: str  # <NAME> stands for an input's path
    leaves: str | None = None  # the firmware that the flash must end with
    chip: str = "am29f040b"


CHECKS = [
    Check("original lists, loads and saves", "original", "image", r"""
        type {F7}
        enter $
        expect 49 "FE3FIRMWARE" P 1 "TEST.BAS" P 1 "LOADER" P 613 BLOCKS FREE.
        enter /LOADER
        enter ←COPY
        enter $C*
        expect 1 "COPY" P 612 BLOCKS FREE.
        enter NEW
        enter /COPY
        enter LIST
        expect 10 "TEST UNEXP"
        """),
    Check("original runs its LOADER", "original", "image", r"""
        type {F3}\n
        expect TEST 4 TEST 5
        """),
    Check("ours runs that LOADER", "ours", "image", r"""
        type {F3}\n
        expect TEST 4 TEST 5
        """),
    # The file in the image has 158 bytes too many. The flasher tries to program the first of them
    # into BASIC's ROM and says so, with the firmware already whole.
    Check("flasher, from its own image", "ours", "image", r"""
        type {F8}
        start <flasher>
        expect VENDOR:$01DEVICE:$A4
        expect FLASHING ... FLASH ERROR
        power
        expect R022E
        """, "original"),
    Check("flasher, from the exact file", "ours", None, r"""
        file FE3FIRMWARE = <original>
        type {F8}
        start <flasher>
        expect FLASHING ...
        lacks ERROR
        power
        expect R022E
        """, "original"),
    Check("flasher, on an MX29F040", "ours", None, r"""
        file FE3FIRMWARE = <original>
        type {F8}
        start <flasher>
        expect VENDOR:$C2DEVICE:$A4
        expect FLASHING ...
        lacks ERROR
        power
        expect R022E
        """, "original", "mx29f040"),
    Check("flasher refuses an SST39SF040", "original", "image", r"""
        type {F8}
        start <flasher>
        expect VENDOR:?? BAD EEPROM
        """, chip="sst39sf040"),
    Check("flasher installs ours", "original", None, r"""
        file FE3FIRMWARE = <ours>
        type {F8}
        start <flasher>
        expect FLASHING ...
        lacks ERROR
        power
        expect FIRMWARE 1.0
        """, "ours"),
    Check("ours installs the original", "ours", "image", r"""
        type {F6}{F5}y
        expect DONE.
        power
        expect R022E
        """, "original"),
]


def run(check: Check, args: argparse.Namespace, files: dict[str, Path]) -> tuple[str, str]:
    text = check.scenario
    for name, path in files.items():
        text = text.replace(f"<{name}>", str(path.resolve()))
    with tempfile.TemporaryDirectory() as folder:
        scenario, saved = Path(folder, "check.scn"), Path(folder, "flash.bin")
        scenario.write_text(text, encoding="utf-8")
        command = [args.cartbench, "run", str(scenario), "--cart", "fe3", "--roms", str(args.roms)]
        command += ["--flash", str(files[check.flash]), "--save-flash", str(saved), "--json"]
        command += ["--video", args.video, "--out", str(args.out), "--flash-chip", check.chip]
        done = spawn(command + (["--disk", str(files[check.disk])] if check.disk else []))
        outcome, detail, cycles = judge(done, "")
        if outcome != "pass":
            return outcome, detail
        if not json.loads(done.stdout).get("compared_cycles"):
            return "fail", "no cycle was compared"
        wanted = files[check.leaves or check.flash].read_bytes()
        if saved.read_bytes()[FIRMWARE_AT:FIRMWARE_AT + len(wanted)] != wanted:
            return "fail", "the flash does not hold the firmware"
    return "pass", f"{cycles:,} cycles"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cartbench", default="build/cartbench", metavar="PATH")
    add("--firmware", type=Path, default=Path("build/firmware/fe3firmware"), metavar="PATH")
    add("--roms", type=Path, metavar="DIR", help="the Commodore ROMs")
    add("--corpus", type=Path, metavar="DIR", help="a folder with the release somewhere below it")
    add("--video", choices=("pal", "ntsc"), default="pal")
    add("--out", type=Path, default=Path("out/owner"), metavar="DIR", help="where failures go")
    args = parser.parse_args()

    files = {name: path for name, crc in INPUTS.items() if (path := find(args.corpus, crc))}
    lacking = [name for name in INPUTS if name not in files]
    lacking += [] if find(args.roms, BASIC) else ["VIC-20 ROMs"]
    outcomes = []
    for check in CHECKS:
        outcome, detail = (("skip", "not found: " + ", ".join(lacking)) if lacking else
                           run(check, args, {**files, "ours": args.firmware}))
        print(f"{outcome:<6}{check.name:<34}{detail}", flush=True)
        outcomes.append(outcome)
    return tally("Original FE3 firmware and the drive", outcomes)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
