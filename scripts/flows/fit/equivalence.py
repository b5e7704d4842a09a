"""Proves a decoded fuse map equal to the gates of its source.

Each register of the source is one macrocell. If all pins, and every register's power-up value,
clock, set, reset and next state, are the same functions of the pins and the registers on both
sides, the two can never be told apart. ABC's combinational check shows that. It trusts nothing that
collapsed, placed or wrote the design: a wrong pairing of registers can only make it fail.
"""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path

from flows.common import tools
from flows.common.job_files import Json
from flows.fit.gates import Netlist

CONFLICTS_MAX = 3_000_000
COVERS = {"BUF": ["1"], "NOT": ["0"], "AND": ["11"], "OR": ["1-", "-1"], "XOR": ["10", "01"],
          "XNOR": ["00", "11"], "MUX": ["1-0", "-11"]}


@dataclass(frozen=True)
class Pair:
    """A net of the source, and the macrocell that is to hold it or its inverse."""

    net: int
    site: int
    inverted: bool


class Circuit:
    """Gates in BLIF, whose nets are names."""

    def __init__(self) -> None:
        self.inputs: dict[Hashable, str] = {}
        self.lines = [".names zero", ".names one", "1"]

    def free(self, key: Hashable) -> str:
        return self.inputs.setdefault(key, f"i{len(self.inputs)}")

    def table(self, inputs: list[str], rows: list[str]) -> str:
        name = f"n{len(self.lines)}"
        self.lines += [f".names {' '.join(inputs)} {name}", *(f"{row} 1" for row in rows)]
        return name

    def gate(self, kind: str, *inputs: str) -> str:
        return self.table([*inputs], COVERS[kind])

    def flip(self, net: str, inverted: bool) -> str:
        return self.gate("NOT", net) if inverted else net

    def blif(self, outputs: list[str]) -> str:
        return "\n".join([
            ".model differences", ".inputs " + " ".join([*self.inputs.values(), "unused"]),
            ".outputs " + " ".join(f"o{n}" for n in range(len(outputs))), *self.lines,
            *(f".names {net} o{n}\n1 1" for n, net in enumerate(outputs)), ".end", ""])


class Miter:
    def __init__(self, netlist: Netlist, logic: Json, pads: list[int], pairs: list[Pair]) -> None:
        self.netlist, self.circuit, self.pads = netlist, Circuit(), pads
        self.cells: dict[int, Json] = {cell["index"]: cell for cell in logic["cells"]}
        self.grounded: list[int] = logic["grounded"]
        self.pairs = [pair for pair in pairs if pair.site in self.cells]
        self.source_nets = {0: "zero", 1: "one"} | {
            net: self.circuit.free(("pad", pad)) for net, pad in zip(netlist.level, pads)}
        self.chip_nets: dict[int, str] = {}
        self.differences: list[tuple[str, str]] = []
        self.states = self.on_loops() | {site for site, cell in self.cells.items()
                                         if cell["stores"]}
        for site in self.states:
            self.chip_nets[site] = self.circuit.free(("site", site))
        for pair in self.pairs:
            if pair.site in self.states:
                self.source_nets[pair.net] = self.circuit.flip(self.chip_nets[pair.site],
                                                               pair.inverted)

    def on_loops(self) -> set[int]:
        """Logic that feeds itself holds state too, so each such macrocell is checked on its own."""
        def reads(site: int) -> set[int]:
            cell = self.cells[site]
            return set() if cell["stores"] else {
                literal[1] for product in cell["logic"]["products"]
                for literal in product["literals"] if literal[0] == "feedback"}

        found = set()
        for site in self.cells:
            reached, pending = set(), [*reads(site)]
            while pending:
                if (other := pending.pop()) not in reached:
                    reached.add(other)
                    pending += reads(other)
            found |= {site} & reached
        return found & {pair.site for pair in self.pairs}

    def source_gate(self, net: int) -> str:
        gate = self.netlist.gates[net]
        return self.circuit.gate(gate.kind, *map(self.source, gate.inputs))

    def source(self, net: int) -> str:
        """A register that the chip lacks, or the way back round a loop, may be anything."""
        if net not in self.source_nets:
            self.source_nets[net] = self.circuit.free(("net", net))
            if net in self.netlist.gates:
                self.source_nets[net] = self.source_gate(net)
        return self.source_nets[net]

    def total(self, of: Json) -> str:
        circuit, result = self.circuit, "zero"
        for product in of["products"]:
            term = "one"
            for kind, index, inverted, _ in product["literals"]:
                net = self.feedback(index) if kind == "feedback" else circuit.free((kind, index))
                term = circuit.table([term, net], ["10" if inverted else "11"])
            result = circuit.gate("OR", result, term)
        return circuit.flip(result, of["inverted"])

    def result(self, cell: Json) -> str:
        return self.circuit.gate("XOR", self.total(cell["logic"]), self.total(cell["xor"]))

    def feedback(self, site: int) -> str:
        if site not in self.chip_nets:
            self.chip_nets[site] = self.circuit.free(("loop", site))
            self.chip_nets[site] = self.result(self.cells[site])
        return self.chip_nets[site]

    def require(self, what: str, source: str, chip: str) -> None:
        self.differences.append((what, self.circuit.gate("XOR", source, chip)))

    def compare_pins(self, names: list[str]) -> None:
        circuit, netlist = self.circuit, self.netlist
        driving = {cell["pad"]: cell for cell in self.cells.values() if cell["pad"] >= 0}
        for name, pad, value, driven in zip(names, self.pads, netlist.value, netlist.driven):
            cell = driving.pop(pad, None)
            drive = self.total(cell["drive"]) if cell else "zero"
            level = self.feedback(pad) if cell else "zero"
            self.require(f"the enable of {name}", self.source(driven), drive)
            self.require(f"the level of {name}",
                         circuit.gate("AND", self.source(driven), self.source(value)),
                         circuit.gate("AND", drive, level))
        self.require("a pin that the source does not have", "zero",
                     "one" if driving or self.grounded else "zero")

    def compare_register(self, pair: Pair, cell: Json) -> None:
        circuit, register, name = self.circuit, self.netlist.registers[pair.net], cell["name"]
        own = self.chip_nets[pair.site]
        high = cell["powers_up_high"] != pair.inverted
        self.require(f"the power-up value of {name}",
                     "one" if self.netlist.powers_up.get(pair.net) else "zero",
                     "one" if high else "zero")
        # On both sides a reset wins over a set.
        wanted = [self.source(register.reset),
                  circuit.table([self.source(register.set), self.source(register.reset)], ["10"])]
        found = [self.total(cell["reset"]),
                 circuit.table([self.total(cell["set"]), self.total(cell["reset"])], ["10"])]
        for what, a, b in zip(("reset", "set"), wanted, found[::-1] if pair.inverted else found):
            self.require(f"the {what} of {name}", a, b)
        if register.is_latch:
            self.require(f"the clock of {name}", "zero",
                         "one" if cell["clock"]["products"] else "zero")
            return
        self.require(f"the clock of {name}",
                     circuit.flip(self.source(register.clock), not register.rising),
                     self.total(cell["clock"]))
        taken = self.result(cell)
        taken = circuit.gate("XOR", taken, own) if cell["stores"] == "t" else taken
        self.require(f"the next state of {name}",
                     circuit.flip(self.source(register.d), pair.inverted),
                     circuit.gate("MUX", own, taken, self.total(cell["enable"])))

    def compare_cells(self) -> None:
        paired = {pair.site: pair for pair in self.pairs}
        for site, cell in self.cells.items():
            pair = paired.get(site)
            is_register = pair is not None and pair.net in self.netlist.registers
            # This proof has no account of the features that the writer never uses.
            plain = (cell["stores"] in (("d", "t") if is_register else ("",))
                     and cell["feedback_registered"] == cell["pin_registered"] == is_register
                     and not cell["bypassed"] and not cell["open_drain"])
            self.require(f"the kind of macrocell {cell['site']}", "one", "one" if plain else "zero")
            if pair and plain and is_register:
                self.compare_register(pair, cell)
            elif pair and plain and (site in self.states or cell["keep"]):
                self.require(f"the node {cell['name']}",
                             self.circuit.flip(self.source_gate(pair.net), pair.inverted),
                             self.result(cell))


def difference(folder: Path, netlist: Netlist, logic: Json, ports: dict[int, str],
               pairs: list[Pair]) -> str | None:
    """What could not be shown equal, or None if all is. `ports` names the pad of each port."""
    miter = Miter(netlist, logic, [*ports], pairs)
    miter.compare_pins([*ports.values()])
    miter.compare_cells()

    def equal(checks: list[tuple[str, str]]) -> bool:
        (folder / "miter.blif").write_text(miter.circuit.blif([net for _, net in checks]))
        # -s: no abc.rc of the user's may change what these commands do.
        log = tools.run(["yosys-abc", "-s", "-c", "read_blif miter.blif; strash; orpos; "
                         f"ifraig; dsat -C {CONFLICTS_MAX}"], folder)
        return bool(re.search(r"^UNSATISFIABLE", log, re.MULTILINE))

    suspects = miter.differences
    if equal(suspects):
        return None
    while len(suspects) > 1:
        half = len(suspects) // 2
        suspects = suspects[half:] if equal(suspects[:half]) else suspects[:half]
    return suspects[0][0]
