"""And-inverter graphs: the one form that C, Verilog and the bus are all brought to.

A literal is twice a node's number, plus one if it is inverted. Node 0 is the constant false.
Constants fold and equal gates are shared as the graph is built.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

FALSE = 0
TRUE = 1


class Aig:
    def __init__(self) -> None:
        self.gates: list[tuple[int, int] | None] = [None]  # None: a free variable
        self._known: dict[tuple[int, int], int] = {}

    def free(self) -> int:
        self.gates.append(None)
        return 2 * len(self.gates) - 2

    def both(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a == FALSE or a ^ b == 1:
            return FALSE
        if a == TRUE or a == b:
            return b
        literal = self._known.get((a, b))
        if literal is None:
            literal = self._known[a, b] = 2 * len(self.gates)
            self.gates.append((a, b))
        return literal

    def either(self, a: int, b: int) -> int:
        # Where two branches join, (g and c) or (g and not c) must come back to plain g.
        left, right = self.gates[a >> 1], self.gates[b >> 1]
        if left and right and not (a | b) & 1:
            for common, other in (left, left[::-1]):
                if right in ((common, other ^ 1), (other ^ 1, common)):
                    return common
        return self.both(a ^ 1, b ^ 1) ^ 1

    def differ(self, a: int, b: int) -> int:
        return self.choose(a, b ^ 1, b)

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        if then == otherwise or condition == TRUE:
            return then
        if condition == FALSE:
            return otherwise
        if then == TRUE:
            return self.either(condition, otherwise)
        if otherwise == TRUE:
            return self.either(condition ^ 1, then)
        return self.either(self.both(condition, then), self.both(condition ^ 1, otherwise))

    def all_of(self, literals: Iterable[int]) -> int:
        result = TRUE
        for literal in literals:
            result = self.both(result, literal)
        return result

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of(literal ^ 1 for literal in literals) ^ 1

    def cone(self, roots: Iterable[int], through: Mapping[int, int] | None = None) -> list[int]:
        """The nodes that the roots depend on, inputs first. `through` leads on from a variable."""
        seen = {0}
        stack = [root >> 1 for root in roots]
        while stack:
            node = stack.pop()
            if node in seen:
                continue
            seen.add(node)
            gate = self.gates[node]
            if gate:
                stack += (gate[0] >> 1, gate[1] >> 1)
            elif through and 2 * node in through:
                stack.append(through[2 * node] >> 1)
        return sorted(seen)[1:]

    def simulate(self, cone: Sequence[int], given: Mapping[int, int], lanes: int) -> dict[int, int]:
        """Every literal's value in `lanes` cases at once, one to a bit. Variables default to 0."""
        ones = (1 << lanes) - 1
        values = {FALSE: 0, TRUE: ones}
        for node in cone:
            gate = self.gates[node]
            value = values[gate[0]] & values[gate[1]] if gate else given.get(2 * node, 0)
            values[2 * node] = value
            values[2 * node + 1] = value ^ ones
        return values


@dataclass
class Machine:
    """A graph with memory. Every latch starts at 0, and one step is one whole bus cycle."""

    aig: Aig = field(default_factory=Aig)
    latches: dict[int, int] = field(default_factory=dict)  # variable: its value a cycle later

    def __post_init__(self) -> None:
        self.started = self.aig.free()
        self.latches[self.started] = TRUE

    def register(self, initial: Sequence[int]) -> "Register":
        return Register(self, initial)

    def ever(self, literal: int) -> int:
        """True from the first cycle in which the literal is."""
        before = self.aig.free()
        self.latches[before] = self.aig.either(before, literal)
        return self.latches[before]

    def to_aiger(self, outputs: Sequence[int]) -> tuple[bytes, list[int]]:
        """The outputs' logic as a binary AIGER file, and the variable behind each of its inputs."""
        gates = self.aig.gates
        nodes = self.aig.cone([*outputs, self.started], self.latches)
        inputs = [n for n in nodes if not gates[n] and 2 * n not in self.latches]
        inputs = inputs or [self.aig.free() >> 1]  # ABC needs one
        latches = [n for n in nodes if 2 * n in self.latches]
        ands = [(n, gate) for n in nodes if (gate := gates[n])]
        number = {n: 2 * i for i, n in enumerate([0, *inputs, *latches, *(n for n, _ in ands)])}

        def renamed(literal: int) -> int:
            return number[literal >> 1] | literal & 1

        lines = [f"aig {len(number) - 1} {len(inputs)} {len(latches)} {len(outputs)} {len(ands)}"]
        lines += [str(renamed(self.latches[2 * n])) for n in latches]
        lines += [str(renamed(output)) for output in outputs]
        data = bytearray("\n".join(lines).encode() + b"\n")
        for node, gate in ands:
            low, high = sorted(map(renamed, gate))
            for delta in (number[node] - high, high - low):
                while delta >= 0x80:
                    data.append(delta & 0x7F | 0x80)
                    delta >>= 7
                data.append(delta)
        return bytes(data), [2 * n for n in inputs]


class Register:
    """Latches that start at any expression, such as a power-up value that nothing resets."""

    def __init__(self, machine: Machine, initial: Sequence[int]) -> None:
        self._machine = machine
        self._latches = [machine.aig.free() for _ in initial]
        self._inverted = [int(start == TRUE) for start in initial]
        self.value = tuple(
            latch ^ start if start <= TRUE else machine.aig.choose(machine.started, latch, start)
            for latch, start in zip(self._latches, initial))

    def becomes(self, value: Sequence[int]) -> None:
        for latch, inverted, literal in zip(self._latches, self._inverted, value, strict=True):
            self._machine.latches[latch] = literal ^ inverted
