"""The measures of --all: how long a user waits, how well two cores are used, and memory."""

import itertools
import shutil
import subprocess
import time
from pathlib import Path

from flows.bench.subject import Figures, Subject, Word, interleaved, ratio, run, summary, timed
from flows.common.errors import CannotRun

LATE_CYCLE = 1_000_000_000
FUZZ_CYCLES = "20M"
SLOW_ROUNDS = 3  # for whatever takes seconds


def start_up(cart: Subject, rounds: int) -> Figures:
    path = cart.folder / "ten-lines.vec"
    path.write_text(f"cart {cart.name}\nreset\n" + "w 2000 55\nr 2000\n" * 4)
    seconds = [timed(lambda: run(cart.cartbench, "run", path, folder=cart.folder))
               for _ in range(3 * rounds)]
    return {"start_up_seconds": summary(seconds)}


def edit_to_verdict(cart: Subject, rounds: int) -> Figures:
    """Each edit is new to the cache. The vectors of every variant run, so each variant is built."""
    edited = cart.folder / cart.rtl.name
    vectors = sorted((cart.share / "vectors" / cart.name).glob("*.vec"))
    edits = itertools.count(time.time_ns())

    def ours() -> float:
        edited.write_text(f"{cart.rtl.read_text()}// {next(edits)}\n")
        return timed(lambda: run(cart.cartbench, "run", "--hdl", edited, "--compare", "pins",
                                 *vectors, folder=cart.folder))

    def plain() -> float:
        shutil.rmtree(cart.folder / "obj_dir", ignore_errors=True)
        return timed(lambda: run("verilator", "--cc", "--exe", "--main", "--build", edited,
                                 folder=cart.folder, env={"OBJCACHE": ""}))

    seconds = interleaved(min(rounds, SLOW_ROUNDS), {"ours": ours, "plain": plain})
    return {"edit_seconds": summary(seconds["ours"]),
            "verilator_build_seconds": summary(seconds["plain"]),
            "edit_vs_verilator_build": ratio(seconds["ours"], seconds["plain"])}


def two_jobs(cart: Subject, rounds: int, *words: Word) -> float:
    def with_jobs(jobs: int) -> float:
        return timed(lambda: run(cart.cartbench, *words, "--cart", cart.name, "--threads", 1,
                                 "-j", jobs, folder=cart.folder))

    with_jobs(2)  # builds every variant
    seconds = interleaved(min(rounds, SLOW_ROUNDS),
                          {"one": lambda: with_jobs(1), "two": lambda: with_jobs(2)})
    return ratio(seconds["one"], seconds["two"])


def check_seconds(cart: Subject) -> float:
    """Of an edit that is new to the cache."""
    edited = cart.folder / cart.rtl.name
    edited.write_text(f"{cart.rtl.read_text()}// {time.time_ns()}\n")
    return timed(lambda: run(cart.cartbench, "check", "--cart", cart.name, "--hdl", edited,
                             folder=cart.folder))


def peak_megabytes(cart: Subject, cycles: int) -> float:
    """From /proc, because the figure of wait4 would start at this process's own."""
    peak = 0
    words = [str(word) for word in cart.workload_words(cycles)]
    with subprocess.Popen(words, cwd=cart.folder, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as child:
        while child.poll() is None:
            for line in Path(f"/proc/{child.pid}/status").read_text().splitlines():
                if line.startswith("VmHWM:"):
                    peak = int(line.split()[1])
            time.sleep(0.002)
    if child.returncode != 0:
        raise CannotRun(f"{cart.name}: the workload ended with status {child.returncode}")
    return peak / 1024


def of_cart(cart: Subject, cycles: int, rounds: int) -> Figures:
    return {**start_up(cart, rounds), **edit_to_verdict(cart, rounds),
            "fuzz_two_jobs": two_jobs(cart, rounds, "fuzz", "--cycles", FUZZ_CYCLES),
            "suite_two_jobs": two_jobs(cart, rounds, "run", "--suite"),
            "check_seconds": check_seconds(cart),
            "megabytes": peak_megabytes(cart, cycles),
            "megabytes_at_ten_times": peak_megabytes(cart, 10 * cycles)}


def late_mismatch(fe3: Subject) -> float:
    """Seconds from the faulty design's own word that it has failed to cartbench's exit."""
    out = fe3.folder / "late"
    words = [*fe3.workload_words(2 * LATE_CYCLE),
             "--hdl", fe3.share / "scripts/bench/workloads/late_fault.v", "--hdl", fe3.rtl,
             "--top", "late_fault", "-G", f"CYCLE={LATE_CYCLE}", "--out", out]
    with subprocess.Popen([str(word) for word in words], cwd=fe3.folder, text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
        reached = [time.perf_counter() for line in child.stderr or [] if "the fault begins" in line]
    ended = time.perf_counter()
    if child.returncode != 1 or not reached or not list(out.glob("*.fst")):
        raise CannotRun("the late fault was not reported with its waves")
    return ended - reached[0]
