"""Runs the cartridge's suite on the logic that was counted, and tells whose fault a failure is."""

import json
import shlex
from pathlib import Path

from flows.common import tools
from flows.common.errors import CannotRun
from flows.common.job_files import Json

KEPT = ("verdict", "cycles", "compared_cycles", "mismatch", "notes")


def complaint(done: tools.Done) -> str:
    return done.stderr.split("cartbench: ", 1)[-1].strip()


def run(job: Json, design: list[str], out: Path) -> Json:
    """`design` is the options that name it, from --hdl on."""
    argv = [*job["suite"], *design, "--out", str(out)]
    done = tools.attempt([*argv, "--json"])
    if done.returncode not in (0, 1):
        raise CannotRun(f"cannot run the suite on {design[1]}: {complaint(done)}")
    result = json.loads(done.stdout)
    return {name: result[name] for name in KEPT
            if name in result} | {"rerun": shlex.join(["cartbench", *argv[1:]])}


def blame(job: Json, failed: Json, folder: Path) -> list[str]:
    """Notes on why the source is at fault. If it is not, there is no verdict on the design."""
    argv = [*job["suite"], *job["source"], "--out", str(folder / "source")]
    if vector := (failed.get("mismatch") or {}).get("vector"):
        argv[1:4] = ["run", vector]  # in place of the words that choose the tests
    # Icarus builds at once, and sees the X or Z of which synthesis may make any level.
    for simulator in ("icarus", "verilator", "netlist"):
        done = tools.attempt([*argv, "--sim", simulator])
        if done.returncode == 1 and simulator != "netlist":
            return [f"The source fails in the same way, with --sim {simulator}."]
        if done.returncode == 1:
            return [line.removeprefix("note: ") for line in done.stderr.splitlines()
                    if line.startswith("note: ")]
    if done.returncode:
        raise CannotRun(complaint(done))
    if job["open_to_synthesis"]:
        return ["The source passes, but leaves synthesis a choice:",
                *dict.fromkeys(job["open_to_synthesis"])]
    raise CannotRun(f"what Yosys and the fitter made of {job['top']} fails a test that its source "
                    f"passes. The mistake is a tool's, and not the design's: {failed['rerun']}")
