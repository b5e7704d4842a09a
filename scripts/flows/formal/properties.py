"""Connects a monitor from rtl/props/ to a design.

An input named like one of the core's ports is that pin. Any other is the design's own net of that
name. Each output is a property, which must be 1 at the end of both phases, except while
a waiver lets the design leave the model's path.
"""

from flows.formal import words
from flows.formal.aig import TRUE
from flows.formal.job import Job
from flows.formal.miter import FALL, HIGH, LOW, Design, follow, power_up_state, sample_words
from flows.formal.netlist import Netlist
from flows.formal.stepper import Stepper
from flows.formal.words import Word


def probes(job: Job, monitor: Netlist, design: Netlist) -> dict[str, str]:
    """The design's net for each input that is not a pin, if it has one."""
    return {name: net for name in monitor.inputs if name not in (pin.port for pin in job.pins)
            for net in (f"dut.{name}", f"pads.dut.{name}")
            if len(design.nets.get(net, ())) == len(monitor.ports[name])}


def violations(design: Design, monitor: Netlist, probing: bool = True) -> dict[str, int | None]:
    """The literal for each property's being false; None if it needs a net that is not there."""
    bus = design.bus
    aig = bus.machine.aig
    pins = {pin.port: pin for pin in bus.job.pins}
    found = probes(bus.job, monitor, design.netlist) if probing else {}
    missing = {name: words.free(aig, len(monitor.ports[name]))
               for name in monitor.inputs if name not in pins and name not in found}

    def inputs(step: int) -> dict[str, Word]:
        # Until PHI2 has fallen, the outputs stand as they did at the end of their phase.
        phase = int(step >= HIGH)
        packed = {"in": bus.steps[step], **sample_words(design.phases[phase].sample)}
        levels = {name: tuple(bit ^ pin.active_low for bit in pin.bits(packed[pin.word]))
                  for name, pin in pins.items() if name in monitor.inputs}
        return levels | missing | {name: design.seen[(LOW, HIGH)[phase]][net]
                                   for name, net in found.items()}

    names = [name for name in monitor.ports if name not in monitor.inputs]
    seen: list[dict[str, int]] = []

    def observe(stepper: Stepper) -> None:
        seen.append({name: stepper.read(name)[0] for name in names})

    # The monitor starts out in reset, with the design's outputs at rest.
    steps = [inputs(step) for step in range(FALL + 1)]
    packed = {"in": bus.power_on[-1], **sample_words(words.constant(0, 96))}
    before = {name: tuple(bit ^ pins[name].active_low for bit in pins[name].bits(
        packed[pins[name].word])) if name in pins else words.constant(0, len(word))
        for name, word in steps[0].items()}
    start = Stepper(aig, monitor, power_up_state(bus.machine, monitor), before)
    start.step(before)
    restless = follow(bus.machine, monitor, start.state, before, steps, observe)

    unknown = {bit >> 1 for word in missing.values() for bit in word}
    result: dict[str, int | None] = {}
    for name in names:
        holds = aig.all_of([seen[LOW][name], seen[HIGH][name], restless ^ TRUE])
        blind = unknown and unknown & set(aig.cone([holds], bus.machine.latches))
        result[name.replace("_", " ")] = None if blind else aig.either(holds, design.astray) ^ 1
    return result
