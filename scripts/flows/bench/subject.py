"""One cartridge under measurement, and how programs are run and timed."""

import json
import statistics
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flows.common import tools
from flows.common.errors import CannotRun

Figures = dict[str, Any]
Word = str | int | Path


def run(*words: Word, folder: Path, env: Mapping[str, str] | None = None) -> str:
    done = tools.attempt([str(word) for word in words], folder, env=env)
    if done.returncode != 0:
        raise CannotRun(f"{words[0]} ended with status {done.returncode}:\n"
                        + (done.stdout + done.stderr)[-1500:])
    return done.stdout


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def interleaved(rounds: int, measures: Mapping[str, Callable[[], float]]) -> dict[str, list[float]]:
    """Takes each measure once a round, so that a slow minute falls on all alike."""
    samples: dict[str, list[float]] = {name: [] for name in measures}
    for _ in range(rounds):
        for name, measure in measures.items():
            samples[name].append(measure())
    return samples


def summary(samples: list[float]) -> Figures:
    return {"median": statistics.median(samples), "min": min(samples), "max": max(samples)}


def ratio(top: list[float], bottom: list[float]) -> float:
    """Round by round, because a shared machine changes speed within a minute."""
    return statistics.median(a / b for a, b in zip(top, bottom))


@dataclass(frozen=True)
class Subject:
    name: str
    cartbench: Path
    share: Path
    folder: Path
    rtl: Path
    wrapper: Path
    workload: Path
    recording: Path
    wired: int
    busy: float
    computer: str

    def workload_words(self, cycles: int) -> list[Word]:
        return [self.cartbench, "run", self.workload, "--cart", self.name, "--cycles", cycles,
                "--expect-timeout"]

    def lockstep_speed(self, cycles: int, *options: Word) -> float:
        """Cycles a second, as `cartbench run` itself times a run from power-on to its verdict."""
        report = json.loads(run(*self.workload_words(cycles), "--json", *options,
                                folder=self.folder))
        if report["compared_cycles"] != (0 if "none" in options else cycles):
            raise CannotRun(f"{self.name}: {report['compared_cycles']} cycles were compared")
        return cycles / float(report["runs"][0]["seconds"])
