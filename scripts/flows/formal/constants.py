"""For toggle coverage: which of these bits of a design can never change?"""

import re
from typing import Any

from flows.formal import c_model, covers, elaborate
from flows.formal.job import Job
from flows.formal.miter import Bus, Design, power_up_state
from flows.formal.netlist import Netlist


def locate(netlist: Netlist, name: str) -> tuple[str, int] | None:
    """The net and the place in it of a bit as Verilator names it: `sub.count[3]`."""
    match = re.fullmatch(r"(.*?)(?:\[(-?\d+)\])?", name)
    for net in (f"dut.{match[1]}", f"pads.dut.{match[1]}") if match else ():
        indices = netlist.indices.get(net, [])
        if match and match[2] and int(match[2]) in indices:
            return net, indices.index(int(match[2]))
        if match and not match[2] and len(indices) == 1:
            return net, 0
    return None


def find(job: Job) -> dict[str, Any]:
    """A bit is constant if one of its levels is never seen, at any step of any legal cycle."""
    netlist = elaborate.read_design(job.folder, job.design)
    places = [locate(netlist, name) for name in job.fields["bits"]]
    bus = Bus(job, c_model.compile_model(job))
    design = Design(bus, netlist, power_up_state(bus.machine, netlist),
                    probes=sorted({place[0] for place in places if place}))
    goals = {f"{n} at {level}": bus.machine.aig.any_of(seen[place[0]][place[1]] ^ level ^ 1
                                                       for seen in design.seen)
             for n, place in enumerate(places) if place for level in (0, 1)}
    never = covers.unreached(design, goals)
    return {"constant": [f"{n} at 0" in never or f"{n} at 1" in never for n in range(len(places))]}
