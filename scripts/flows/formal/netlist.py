"""A Verilog design as gates and flip-flops, read from the JSON that Yosys writes.

Yosys only elaborates. It optimizes nothing, since its optimizers may drop a tristate or pick a
value for an X. Here a net can float and have several drivers, and an X is any value at all.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from flows.common import yosys
from flows.common.errors import Unsupported
from flows.common.job_files import Json
from flows.common.yosys import Net
from flows.formal.aig import FALSE, TRUE, Aig

Level = tuple[int, int]  # literals: is it driven high, and does it float?

LOGIC = {"$_BUF_", "$_NOT_", "$_AND_", "$_OR_", "$_XOR_", "$_XNOR_", "$_MUX_", "$tribuf", "$eqx",
         "$nex"}
STORAGE = re.compile(r"\$_(DFF|ALDFF|DFFSR|DLATCH)_([NP]+)([01]?)_")
EVALUATIONS_MAX = 5_000_000


@dataclass(frozen=True)
class Gate:
    kind: str
    inputs: tuple[Net, ...]


@dataclass(frozen=True)
class Control:
    net: Net
    active_low: bool


@dataclass(frozen=True)
class Storage:
    """A flip-flop or a latch."""

    q: Net
    name: str
    initial: int | None
    clock: Control | None
    data: Net
    loads: tuple[tuple[Control, Net], ...]  # level-sensitive; the last has priority


class Netlist:
    def __init__(self, module: Json) -> None:
        wires = yosys.wires(module)
        self.ports: dict[str, list[Net]] = {n: p["bits"] for n, p in module["ports"].items()}
        self.inputs = [n for n, p in module["ports"].items() if p["direction"] == "input"]
        self.nets = {wire.name: wire.bits for wire in wires if not wire.hidden}
        # The declared index of each of those bits.
        self.indices = {wire.name: wire.indices for wire in wires if not wire.hidden}
        self.drivers: dict[Net, list[Gate]] = {}
        self.storage: list[Storage] = []
        self._names: dict[Net, str] = {}
        self._initial: dict[Net, int] = {}
        for wire in wires:
            for place, (bit, initial) in enumerate(zip(wire.bits, wire.initial)):
                if not wire.hidden:
                    self._names.setdefault(bit, f"{wire.name}[{place + wire.offset}]")
                if initial is not None:
                    self._initial[bit] = initial
        for cell in module["cells"].values():
            self._add(cell)

    def _add(self, cell: Json) -> None:
        kind, pins = cell["type"], cell["connections"]
        where = yosys.source(cell, "the Verilog").split("|")[0].rsplit(".", 2)[0]
        if kind == "$tribuf":
            for data, net in zip(pins["A"], pins["Y"]):
                self._drive(net, Gate("$_MUX_", ("z", data, pins["EN"][0])), where)
        elif kind in LOGIC:
            if kind in ("$eqx", "$nex"):
                pins = dict(pins)
                width = max(len(pins["A"]), len(pins["B"]))
                signed = yosys.parameter(cell, "A_SIGNED")
                for port in "AB":
                    fill = pins[port][-1] if signed else "0"
                    pins[port] = pins[port] + [fill] * (width - len(pins[port]))
                for net in pins["Y"][1:]:
                    self._drive(net, Gate("$_BUF_", ("0",)), where)
            inputs = tuple(net for port in "ABS" for net in pins.get(port, []))
            self._drive(pins["Y"][0], Gate(kind, inputs), where)
        elif match := STORAGE.fullmatch(kind):
            self._drive(pins["Q"][0], Gate("state", (len(self.storage),)), where)
            self.storage.append(self._storage(match, {p: nets[0] for p, nets in pins.items()}))
        else:
            raise Unsupported(f"{where}: cannot make a circuit of the cell '{kind}'")

    def _drive(self, net: Net, gate: Gate, where: str) -> None:
        if isinstance(net, str):
            raise Unsupported(f"{where}: a net is both driven and tied to a constant")
        drivers = self.drivers.setdefault(net, [])
        drivers.append(gate)
        if len(drivers) > 1 and any(each.kind == "state" for each in drivers):
            raise Unsupported(f"{where}: {self._names.get(net)} is set in two always blocks")

    def _storage(self, match: re.Match[str], pins: Mapping[str, Net]) -> Storage:
        family, polarities, reset_value = match.groups()
        ports = {"DFF": "CR", "ALDFF": "CL", "DFFSR": "CSR", "DLATCH": "ER"}[family]
        values = {"R": reset_value or "0", "S": "1", "L": pins.get("AD", "x"), "E": pins["D"]}
        controls = {port: Control(pins[port], level == "N")
                    for port, level in zip(ports, polarities)}
        clock = controls.pop("C", None)
        q = pins["Q"]
        return Storage(q, self._names.get(q, "?"), self._initial.get(q), clock, pins["D"],
                       tuple((control, values[port]) for port, control in controls.items()))


class Instant:
    """The levels of the nets for given inputs and state, each worked out when it is asked for."""

    def __init__(self, aig: Aig, netlist: Netlist, given: Mapping[Net, int], state: list[int],
                 unknown: dict[object, int]) -> None:
        self._aig, self._drivers, self._state = aig, netlist.drivers, state
        self._unknown = unknown  # the free variable that stands for each X
        self._levels: dict[Net, Level] = {net: (value, FALSE) for net, value in given.items()}
        self._levels |= {"0": (FALSE, FALSE), "1": (TRUE, FALSE), "z": (FALSE, TRUE)}
        self._open: dict[Net, int] = {}  # nets being worked out, and their depth
        self._looped = EVALUATIONS_MAX  # the least depth that the current net has led back to
        self._evaluations = 0

    def _any(self, key: object) -> int:
        if key not in self._unknown:
            self._unknown[key] = self._aig.free()
        return self._unknown[key]

    def value(self, net: Net, reader: object = None) -> int:
        """As a gate's input sees it: anything, while it floats."""
        high, floats = self._level(net, reader)
        return high if floats == FALSE else self._aig.choose(floats, self._any((net, reader)), high)

    def _level(self, net: Net, reader: object) -> Level:
        if level := self._levels.get(net):
            return level
        if net == "x":
            return self._any((net, reader)), FALSE
        if net in self._open:
            # A loop is cut with a free value, which covers each level that it could settle at. A
            # loop that is never closed, as through two buses, does not depend on that value.
            self._looped = min(self._looped, self._open[net])
            return self._any((net, "high")), self._any((net, "floats"))
        self._evaluations += 1
        if self._evaluations > EVALUATIONS_MAX:
            raise Unsupported("the Verilog has too tangled a combinational loop")
        depth = self._open[net] = len(self._open)
        outer, self._looped = self._looped, EVALUATIONS_MAX
        level = self._resolve(net)
        del self._open[net]
        if self._looped >= depth:
            self._levels[net] = level
            self._looped = outer
        else:
            self._looped = min(outer, self._looped)
        return level

    def _resolve(self, net: Net) -> Level:
        aig = self._aig
        levels = [self._gate(gate, (net, n)) for n, gate in enumerate(self._drivers.get(net, ()))]
        if len(levels) == 1:
            return levels[0]
        high = aig.any_of(high for high, _ in levels)
        low = aig.any_of(aig.either(high, floats) ^ 1 for high, floats in levels)
        fought = aig.both(high, low)
        return (aig.choose(fought, self._any((net, "fought")), high),
                aig.all_of(floats for _, floats in levels))

    def _gate(self, gate: Gate, site: object) -> Level:
        aig, kind, inputs = self._aig, gate.kind, gate.inputs
        if kind == "state":
            return self._state[int(inputs[0])], FALSE
        if kind == "$_BUF_":
            return self._level(inputs[0], site)
        if kind == "$_MUX_":
            select = self.value(inputs[2], (site, 2))
            if select <= TRUE:
                return self._level(inputs[select], site)
            a, b = self._level(inputs[0], site), self._level(inputs[1], site)
            return aig.choose(select, b[0], a[0]), aig.choose(select, b[1], a[1])
        if kind in ("$eqx", "$nex"):
            bits = [bit for n, net in enumerate(inputs) for bit in self._level(net, (site, n))]
            half = len(bits) // 2
            return aig.any_of(map(aig.differ, bits[:half], bits[half:])) ^ (kind == "$eqx"), FALSE
        first = self.value(inputs[0], (site, 0))
        if kind == "$_NOT_":
            return first ^ 1, FALSE
        if (kind, first) in (("$_AND_", FALSE), ("$_OR_", TRUE)):
            return first, FALSE
        combine = aig.both if kind == "$_AND_" else aig.either if kind == "$_OR_" else aig.differ
        return combine(first, self.value(inputs[1], (site, 1))) ^ (kind == "$_XNOR_"), FALSE
