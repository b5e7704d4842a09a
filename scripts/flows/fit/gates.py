"""The design as simple gates and registers, each with its place in the source.

A net is a number; 0 and 1 are the constants. Nothing has been through ABC, so the gates still have
the shape of the source.
"""

import re
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from flows.common import yosys
from flows.common.errors import CannotRun
from flows.common.job_files import Json
from flows.fit.pads import Pads

# logic.il is where the iCE40 flow goes on. A large memory stays whole, for its block RAM.
SCRIPT = """
read_rtlil design.il; read_verilog chip_logic.v; hierarchy -top chip_logic; flatten
opt_expr -mux_undef -mux_bool -undriven; opt_clean; write_rtlil logic.il
opt -nodffe -nosdff; memory_map t:$mem_v2 r:SIZE<=64 %i; techmap
opt_expr -mux_undef -mux_bool -undriven; opt -nodffe -nosdff; dffunmap
setundef -zero; opt_expr; opt_clean; write_json gates.json
"""

INPUTS = {"BUF": "A", "NOT": "A", "AND": "AB", "OR": "AB", "XOR": "AB", "XNOR": "AB", "MUX": "ABS"}
# The pins whose polarities follow the kind in a cell's type. V is the value of the reset.
POLARITIES = {"DFF": "CRV", "DFFSR": "CSR", "ALDFF": "CL", "DLATCH": "ERV", "DLATCHSR": "ESR",
              "SR": "SR"}


@dataclass(frozen=True)
class Gate:
    kind: str
    inputs: tuple[int, ...]
    source: str = ""


@dataclass
class Register:
    """A latch, or an asynchronous load, is set and reset by what it loads."""

    q: int
    d: int
    source: str
    clock: int = 0
    rising: bool = True
    set: int = 0
    reset: int = 0
    is_latch: bool = False


def net_of(bit: yosys.Net) -> int:
    return bit if isinstance(bit, int) else int(bit == "1")


class Netlist:
    def __init__(self, module: Json) -> None:
        self.level, self.value, self.driven = (
            [net_of(bit) for bit in module["ports"][word]["bits"]]
            for word in ("level", "value", "driven"))
        self.gates: dict[int, Gate] = {}
        self.registers: dict[int, Register] = {}
        self.kept: set[int] = set()  # the wires marked `keep`: theirs are the only buffers left
        self.memory_bits = 0
        self.names: dict[int, list[tuple[str, str]]] = {}  # with where each is declared
        self.powers_up: dict[int, bool] = {}
        wires = yosys.wires(module)
        for wire in wires:
            self.add_wire(wire)
        self.last_net = max(net_of(bit) for wire in wires for bit in wire.bits)
        for cell in module["cells"].values():
            self.add_cell(cell)

    def add_wire(self, wire: yosys.Wire) -> None:
        for bit, index, initial in zip(wire.bits, wire.indices, wire.initial):
            if wire.name.startswith("wrapped.dut.") and "$" not in wire.name:
                self.names.setdefault(net_of(bit), []).append(
                    (wire.name.removeprefix("wrapped.dut.")
                     + (f"[{index}]" if len(wire.bits) > 1 else ""), wire.source))
            if initial is not None:
                self.powers_up[net_of(bit)] = bool(initial)

    def gate(self, kind: str, *inputs: int) -> int:
        if kind == "OR" and not inputs[0]:
            return inputs[1]
        self.last_net += 1
        self.gates[self.last_net] = Gate(kind, inputs)
        return self.last_net

    def add_cell(self, cell: Json) -> None:
        source = yosys.source(cell)
        if cell["type"].startswith("$mem"):
            self.memory_bits += yosys.parameter(cell, "SIZE") * yosys.parameter(cell, "WIDTH")
            return
        shape = re.fullmatch(r"\$_([A-Z]+)_(?:([NP01]+)_)?", cell["type"])
        pins = {name: net_of(bits[0]) for name, bits in cell["connections"].items() if bits}
        if shape and shape[1] in INPUTS:
            inputs = tuple(pins[name] for name in INPUTS[shape[1]])
            self.gates[pins["Y"]] = Gate(shape[1], inputs, source)
            self.kept.update([pins["Y"]] * (shape[1] == "BUF"))
        elif shape and shape[1] in POLARITIES:
            self.add_register(pins, dict(zip(POLARITIES[shape[1]], shape[2])), source)
        elif any(way == "output" for way in cell.get("port_directions", {}).values()):
            raise CannotRun(f"{source}: cannot turn a {cell['type']} cell into gates")

    def add_register(self, pins: dict[str, int], polarity: dict[str, str], source: str) -> None:
        def asserted(pin: str) -> int:
            if pin not in polarity:
                return 0
            return pins[pin] if polarity[pin] == "P" else self.gate("NOT", pins[pin])

        is_latch = "C" not in polarity
        register = Register(pins["Q"], pins["Q" if is_latch else "D"], source, pins.get("C", 0),
                            polarity.get("C") == "P", asserted("S"), asserted("R"), is_latch)
        if polarity.get("V") == "1":
            register.set, register.reset = register.reset, 0
        if load := asserted("E") or asserted("L"):
            data = pins["D" if is_latch else "AD"]
            register.set = self.gate("OR", register.set, self.gate("AND", load, data))
            register.reset = self.gate("OR", register.reset,
                                       self.gate("AND", load, self.gate("NOT", data)))
        self.registers[register.q] = register

    def cone(self, nets: Iterable[int]) -> set[int]:
        """These nets and all that reach them through gates."""
        found, pending = set(), list(nets)
        while pending:
            if (net := pending.pop()) not in found:
                found.add(net)
                pending += self.gates[net].inputs if net in self.gates else ()
        return found


def read(folder: Path, design: Path, pads: Pads) -> Netlist:
    shutil.copyfile(design, folder / "design.il")
    (folder / "chip_logic.v").write_text(pads.logic_module())
    yosys.run(folder, SCRIPT)
    return Netlist(yosys.modules(folder / "gates.json")["chip_logic"])
