"""Runs other programs, by argument vector."""

import os
import signal
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from flows.common.errors import CannotRun

PACKAGES = {"clang": "clang", "yosys": "yosys", "yosys-abc": "yosys",
            "nextpnr-ice40": "nextpnr-ice40", "iceunpack": "fpga-icestorm",
            "icepack": "fpga-icestorm", "icebox_vlog": "fpga-icestorm"}

Done = subprocess.CompletedProcess[str]


def attempt(argv: Sequence[str], folder: Path | None = None, seconds: float | None = None,
            env: Mapping[str, str] | None = None) -> Done:
    """Raises subprocess.TimeoutExpired, with the program ended, once `seconds` have passed."""
    try:
        return subprocess.run(argv, cwd=folder, timeout=seconds, env={**os.environ, **(env or {})},
                              stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              errors="replace", check=False)
    except OSError as why:
        if isinstance(why, FileNotFoundError) and (package := PACKAGES.get(argv[0])):
            raise CannotRun(f"{argv[0]} is not installed (Debian package {package})") from None
        raise CannotRun(f"cannot run {argv[0]}: {why.strerror}") from None


def complaint(done: Done) -> str:
    """For a message, never for a verdict: what killed the program, or what it said was wrong."""
    if done.returncode < 0:
        return signal.strsignal(-done.returncode) or f"signal {-done.returncode}"
    log = done.stdout + done.stderr
    errors = [line.split("ERROR: ", 1)[1] for line in log.splitlines() if "ERROR: " in line]
    return errors[0] if errors else log.strip()[-1000:] or f"exit status {done.returncode}"


def output(done: Done) -> str:
    """The standard output of a program that had to succeed."""
    if done.returncode:
        raise CannotRun(f"{done.args[0]} stopped: {complaint(done)}")
    return done.stdout


def run(argv: Sequence[str], folder: Path) -> str:
    return output(attempt(argv, folder))
