"""Shows that a proof is about something: the bus can do all it should, and each pin can move."""

import random

from flows.formal import solver
from flows.formal.aig import FALSE
from flows.formal.miter import Design, sample_words

LANES = 2048
CYCLES = 12


def goals(design: Design) -> dict[str, int]:
    bus = design.bus
    aig = bus.machine.aig
    result = {name: aig.any_of(bit for place, bit in enumerate(bus.high) if mask >> place & 1)
              for name, mask in bus.job.situations.items()}
    for pin in bus.job.pins:
        packed = {"in": bus.high, **sample_words(design.phases[1].sample)}
        asserted = aig.any_of(pin.bits(packed[pin.word]))
        if pin.name != "phi2":
            result[f"{pin.name} on"], result[f"{pin.name} off"] = asserted, asserted ^ 1
    return result


def board_needs(design: Design) -> list[int]:
    """The two words of the board_needs that some run would leave."""
    aig = design.bus.machine.aig
    bits = map(aig.either, *(phase.needs for phase in design.phases))
    wanted = {str(place): bit for place, bit in enumerate(bits) if bit != FALSE}
    never = unreached(design, wanted) if wanted else []
    seen = sum(1 << int(place) for place in wanted if place not in never)
    return [seen & 0xFFFFFFFF, seen >> 32]


def unreached(design: Design, wanted: dict[str, int]) -> list[str]:
    """The goals that no trace meets."""
    machine = design.bus.machine
    aig = machine.aig
    left = wanted

    # Random traffic meets most of them at once, and leaves the solver only a few.
    generator = random.Random(1)
    cone = aig.cone(left.values(), machine.latches)
    variables = [2 * node for node in cone if not aig.gates[node]]
    values: dict[int, int] = {}
    for _ in range(CYCLES):
        given = {variable: values.get(machine.latches[variable], 0) if variable in machine.latches
                 else generator.getrandbits(LANES) & generator.getrandbits(LANES)
                 for variable in variables}
        values = aig.simulate(cone, given, LANES)
        left = {name: goal for name, goal in left.items() if not values[goal]}

    while left and (trace := solver.reach(machine, aig.any_of(left.values()),
                                          design.bus.job.seconds)):
        met = trace.values([(goal,) for goal in left.values()])[-1]
        left = {name: goal for (name, goal), value in zip(left.items(), met) if not value}
    return list(left)
