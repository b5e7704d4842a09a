"""Answers the job of `cartbench fit`."""

from pathlib import Path

from flows.common.job_files import Json
from flows.fit import budget, cpld, gates, hazards, ice40, outputs, report, suite
from flows.fit.delays import Delays, Graph
from flows.fit.pads import Pads
from flows.fit.parts import PARTS, Cpld

PATHS_LISTED = 3


def time_it(job: Json, graph: Graph, pads: Pads, shifted: bool) -> Json:
    delays = Delays(graph, pads)
    return budget.work_out(job, delays, shifted) | {
        "pin_to_pin": [{"from": start, "to": end, "ns": round(delay, 1)}
                       for delay, start, end in delays.worst_pin_to_pin(PATHS_LISTED)]}


def failures(refusal: str | None, timing: Json | None, simulation: Json | None,
             estimate: bool) -> dict[str, str]:
    """Each headline that applies, the gravest first, with its reason."""
    found = {"DOES NOT FIT": refusal} if refusal else {}
    if simulation and simulation["verdict"] != "pass":
        found["MISMATCH"] = ("the counted equations fail the suite" if estimate
                             else "the routed netlist fails the suite")
    late = [f"{check['name']} ({min(check['slack_ns'].values()):.1f} ns)"
            for check in (timing["checks"] if timing else [])
            if "path" in check and min(check["slack_ns"].values()) < 0]
    if late:
        found["FAILS TIMING"] = "negative slack: " + ", ".join(late)
    return found


def answer(job: Json, folder: Path) -> Json:
    part, pads = PARTS[job["part"]], Pads(job)
    out = Path(job["out"], f"{job['cart']}-{job['part']}")
    outputs.spare(out, job["inputs"])
    netlist = gates.read(folder, Path(job["design"]), pads)
    estimate = isinstance(part, Cpld)
    outcome = (cpld.fit(folder, netlist, pads, part) if isinstance(part, Cpld)
               else ice40.fit(folder, netlist, pads, part, job.get("pcf")))
    timing = time_it(job, outcome.graph, pads, not estimate) if outcome.graph else None

    outputs.withdraw(out / "chip.bin")  # an earlier run's must not pass for this one's
    bitstream = outcome.files.pop("bitstream", None)
    files = {kind: str(outputs.publish(path, out)) for kind, path in outcome.files.items()}
    simulation = suite.run(job, files, out) if "netlist" in files and "suite" in job else None
    failed = failures(outcome.refusal, timing, simulation, estimate)
    if simulation and "MISMATCH" in failed:
        outcome.notes += suite.blame(job, simulation, folder)
    if bitstream and simulation and "MISMATCH" not in failed:
        files = {"bitstream": str(outputs.publish(bitstream, out)), **files}

    result = {"verdict": "fail" if failed else "pass", "reasons": [*failed.values()],
              "cycles": simulation["cycles"] if simulation else 0,
              "compared_cycles": simulation["compared_cycles"] if simulation else 0,
              **{name: job[name] for name in ("cart", "variant", "top", "part")},
              "part_title": part.title, "estimate": estimate, "fits": not outcome.refusal,
              "resources": outcome.resources, "timing": timing,
              "hazards": hazards.find(netlist, pads, job["files"]), "simulation": simulation,
              "files": files, "notes": outcome.notes}
    headline = next(iter(failed), "COUNTED, NOT TESTED" if not simulation
                    else "FITS" if timing and timing["complete"] else "FITS, NOT TIMED")
    return {"passed": not failed, "report": result,
            "text": report.text(result, headline, budget.bus_timing(job).hold_guaranteed)}
