"""Answers the job of `cartbench bench`."""

import shutil
from pathlib import Path

from flows.bench import peers, report, vice, waits
from flows.bench.subject import Figures, Subject, interleaved, ratio, summary
from flows.common.errors import CannotRun
from flows.common.job_files import Json

# Icarus and cocotb run the start of the recording. The workload must have begun by then.
ICARUS_SHARE, ICARUS_LEAST, COCOTB_SHARE = 20, 100_000, 200
# VICE runs longer, as its start-up varies.
VICE_TIMES = 4

RATIOS = {
    "lockstep_vs_bare": ("lockstep", "bare"),
    "one_thread_vs_bare": ("lockstep_one_thread", "bare"),
    "netlist_vs_bare": ("netlist", "bare"),
    "model_vs_vice": ("model", "vice"),
    "lockstep_vs_cocotb": ("lockstep", "cocotb"),
    "icarus_vs_replay": ("icarus", "icarus_replay"),
}


def speeds_of(cart: Subject, cycles: int, absent: list[str]) -> dict[str, peers.Speed]:
    speeds: dict[str, peers.Speed] = {
        "bare": peers.bare(cart, cycles),
        "lockstep": lambda: cart.lockstep_speed(cycles, "--threads", 2),
        "lockstep_one_thread": lambda: cart.lockstep_speed(cycles, "--threads", 1),
        "model": lambda: cart.lockstep_speed(cycles, "--threads", 1, "--sim", "none"),
    }
    if shutil.which("yosys"):
        speeds["netlist"] = lambda: cart.lockstep_speed(cycles, "--threads", 2, "--sim", "netlist")
    if cart.name in vice.CARTS:
        emulator = vice.speed(cart, VICE_TIMES * cycles)
        if isinstance(emulator, str):
            absent.append(emulator)
        else:
            speeds["vice"] = emulator
    if shutil.which("iverilog"):
        few = max(cycles // ICARUS_SHARE, ICARUS_LEAST)
        speeds["icarus"] = lambda: cart.lockstep_speed(few, "--sim", "icarus")
        speeds["icarus_replay"] = peers.icarus_replay(cart, few)
        if peer := peers.cocotb(cart, cycles // COCOTB_SHARE):
            speeds["cocotb"] = peer
    return speeds


def measure(job: Json) -> Figures:
    cycles, rounds = int(job["cycles"]), int(job["rounds"])
    carts = {
        name: Subject(name=name, cartbench=Path(job["cartbench"]), share=Path(job["share"]),
                      wired=int(facts.pop("wired"), 16), busy=facts.pop("busy"),
                      computer=facts.pop("computer"),
                      **{key: Path(path) for key, path in facts.items()})
        for name, facts in job["carts"].items()
    }
    absent = [f"{what}, as {tool} is not on the PATH"
              for what, tool in (("Icarus", "iverilog"), ("cocotb", "cocotb-config"),
                                 ("--sim netlist", "yosys"))
              if not shutil.which(tool)]
    samples = interleaved(rounds, {f"{name} {kind}": speed for name, cart in carts.items()
                                   for kind, speed in speeds_of(cart, cycles, absent).items()})
    results: Figures = {}
    for name, cart in carts.items():
        own = {key.split()[1]: value for key, value in samples.items() if key.split()[0] == name}
        results[name] = {
            "busy": cart.busy,
            "computer": cart.computer,
            "cycles_per_second": {kind: summary(values) for kind, values in own.items()},
            **{key: ratio(own[a], own[b]) for key, (a, b) in RATIOS.items()
               if a in own and b in own},
        }
        if "ultimem" in carts:
            results[name]["model_vs_bare_ultimem"] = ratio(own["model"], samples["ultimem bare"])
        if job["all"]:
            results[name].update(waits.of_cart(cart, cycles, rounds))
    if job["all"] and "fe3" in carts:
        results["fe3"]["late_mismatch_seconds"] = waits.late_mismatch(carts["fe3"])
    return {"verdict": "pass", "cycles": cycles, "rounds": rounds, "carts": results,
            "not_measured": list(dict.fromkeys(absent))}


def answer(job: Json, _folder: Path) -> Json:
    try:
        figures = measure(job)
    except KeyboardInterrupt:
        raise CannotRun("interrupted") from None
    return {"figures": figures, "text": report.text(figures)}
