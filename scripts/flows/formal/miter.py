"""The bus, the C model and a Verilog design, as one machine that steps a cycle at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from flows.formal import words
from flows.formal.aig import Machine
from flows.formal.c_model import Functions, Ref
from flows.formal.job import Job
from flows.formal.llvm_syntax import Module
from flows.formal.netlist import Netlist
from flows.formal.solver import Trace
from flows.formal.stepper import Stepper
from flows.formal.words import Word

LOW, SETUP, RISE, HIGH, FALL = range(5)  # the steps of cart_cycle.h

# The parts of a wish that are cleared as one when a trace is tidied: address, data, memory data.
WISH_FIELDS = (slice(0, 64), slice(0, 16), slice(16, 24), slice(24, 32))


def sample_words(sample: Word) -> dict[str, Word]:
    return {"out": sample[:64], "lines": sample[64:96]}


class Bus:
    """Any legal sequence of cycles, from power-on, with the C model leading."""

    def __init__(self, job: Job, modules: list[Module]) -> None:
        self.job = job
        self.machine = Machine()
        aig = self.machine.aig
        self.c = Functions(aig, modules)
        self.sample_bits, cycle_bits = self._bits_of("sample"), self._bits_of("cycle")

        state = Ref(words.constant(0, 8 * job.state_size))
        self.c.call("harness_power_on", state, words.constant(job.config, 32))
        model = self.machine.register(state.value)
        host = self.machine.register(words.constant(0, self._bits_of("bus")))

        self.wishes = words.free(aig, 64), words.free(aig, 64)
        state, host_state = Ref(model.value), Ref(host.value)
        self.cycle = Ref(words.constant(0, cycle_bits))
        self.c.call("harness_cycle", state, host_state, *self.wishes, self.cycle)
        model.becomes(state.value)
        host.becomes(host_state.value)
        self.low, self.high = self.cycle.value[:64], self.cycle.value[64:128]
        self.steps = self._steps(self.cycle)
        self.waived = Ref(words.constant(0, self.sample_bits))
        self.c.call("harness_waive", Ref(model.value), self.cycle,
                    words.constant(job.waived_rules, 64), self.waived)

        reset = Ref(words.constant(0, cycle_bits))
        count = words.known(self.c.call("harness_power_on_cycle", reset)) or 0
        self.idle = self.c.call("harness_idle")
        self.power_on = self._steps(reset) * count

    def _bits_of(self, struct: str) -> int:
        return 8 * (words.known(self.c.call(f"harness_{struct}_size")) or 0)

    def _steps(self, cycle: Ref) -> list[Word]:
        return [self.c.call("harness_step", cycle, words.constant(step, 32))
                for step in range(FALL + 1)]

    def groups(self) -> list[Word]:
        return [wish[field] for field in WISH_FIELDS for wish in self.wishes]

    def cycles(self, trace: Trace) -> list[list[str]]:
        """Each cycle's inputs in both phases, for cartbench."""
        return [[f"{word:X}" for word in pair] for pair in trace.values([self.low, self.high])]


def follow(machine: Machine, netlist: Netlist, initial: Sequence[int], before: Mapping[str, Word],
           steps: Sequence[Mapping[str, Word]], observe: Callable[[Stepper], None]) -> int:
    """Gives a netlist its state in the machine, and shows it to `observe` after each step.

    `before` are its inputs before cycle 0. Returns the literal for "some step never settled"."""
    state = machine.register(initial)
    last = {}
    for name, word in steps[-1].items():
        # An input that ends every cycle at the level it began with, like PHI2, needs no latch.
        register = machine.register(before[name])
        register.becomes(word)
        last[name] = tuple(start if start == end and end <= 1 else kept
                           for start, end, kept in zip(before[name], word, register.value))
    stepper = Stepper(machine.aig, netlist, state.value, last)
    for inputs in steps:
        stepper.step(inputs)
        observe(stepper)
    state.becomes(stepper.state)
    return stepper.restless


def power_up_state(machine: Machine, netlist: Netlist) -> Word:
    """Any value at all, for each flip-flop that the Verilog does not give one."""
    return tuple(machine.aig.free() if cell.initial is None else cell.initial
                 for cell in netlist.storage)


@dataclass
class Phase:
    """The design's outputs at the end of a phase, and what is wrong with them."""

    name: str
    sample: Word
    difference: Word
    broken_rules: Word


class Design:
    """A design in its wrapper, following the bus."""

    def __init__(self, bus: Bus, netlist: Netlist, power_up: Word,
                 tied: Mapping[str, Word] | None = None, probes: Sequence[str] = ()) -> None:
        self.bus, self.netlist, self.power_up = bus, netlist, power_up
        self.seen: list[dict[str, Word]] = []  # the wrapper's outputs and the probes, at each step

        def inputs(word: Word) -> dict[str, Word]:
            return {"in": word, **(tied or {})}

        start = Stepper(bus.machine.aig, netlist, power_up, inputs(bus.idle))
        for word in [bus.idle, *bus.power_on]:
            start.step(inputs(word))

        def observe(stepper: Stepper) -> None:
            wanted = ("out", "lines", *probes) if probes or len(self.seen) in (LOW, HIGH) else ()
            self.seen.append({name: stepper.read(name) for name in wanted})

        restless = follow(bus.machine, netlist, start.state, inputs(bus.power_on[-1]),
                          [inputs(word) for word in bus.steps], observe)
        self.restless = bus.machine.aig.either(start.restless, restless)
        self.phases = [self._judge("low", LOW), self._judge("high", HIGH)]

    def _judge(self, name: str, step: int) -> Phase:
        how, bits = self.bus.job.comparison, self.bus.sample_bits
        got = Ref(words.resize(self.seen[step]["out"] + self.seen[step]["lines"], bits))
        difference = Ref(words.constant(0, bits))
        broken = self.bus.c.call(
            "harness_judge", Ref(words.constant(int.from_bytes(how, "little"), 8 * len(how))),
            self.bus.cycle, words.constant(step == HIGH, 32), got, difference)
        counted = map(self.bus.machine.aig.both, difference.value,
                      words.invert(self.bus.waived.value))
        return Phase(name, got.value, tuple(counted), broken)

    def differences(self) -> Iterator[tuple[str, int]]:
        """Each pin in each phase, and the literal for its being wrong."""
        for phase in self.phases:
            wrong = sample_words(phase.difference)
            for pin in sorted(self.bus.job.pins, key=lambda pin: pin.mask.bit_count() > 1):
                if pin.word in wrong:
                    yield (f"{pin.name} differs in PHI2 {phase.name}",
                           self.bus.machine.aig.any_of(pin.bits(wrong[pin.word])))

    def broken_rules(self) -> Iterator[tuple[str, int]]:
        for phase in self.phases:
            for name, place in self.bus.job.bus_rules.items():
                yield f"{name} is broken in PHI2 {phase.name}", phase.broken_rules[place]

    def fails(self) -> int:
        """True in a cycle at which a run would stop."""
        return self.bus.machine.aig.any_of(
            [self.restless, *(bad for _, bad in [*self.differences(), *self.broken_rules()])])
