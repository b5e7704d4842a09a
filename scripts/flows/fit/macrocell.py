"""What one function costs in a CPLD's macrocell: a sum of products, and single control terms."""

from dataclasses import dataclass
from typing import NamedTuple

from flows.fit.bdd import Cube, Diagrams
from flows.fit.parts import TERMS_TO_A_MACROCELL, Cpld


class Cell(NamedTuple):
    """A buried node, a register or an output. All but `kind` and `name` are functions."""

    kind: str
    name: int  # its variable; for an output, the pad's number
    value: int  # a register's next state
    clock: int = 0  # active as it rises
    set: int = 0
    reset: int = 0
    drive: int = 1

    @property
    def functions(self) -> tuple[int, ...]:
        return self[2:]


@dataclass(frozen=True)
class Form:
    """The cheapest way found to wire a cell."""

    terms: int  # the control terms too
    products: tuple[Cube, ...]
    inverted: bool
    toggles: bool
    clock_enable: int


class Pricer:
    def __init__(self, logic: Diagrams, part: Cpld, clock_pins: set[int], reset_pins: set[int]):
        self.logic, self.part = logic, part
        self.clock_pins, self.reset_pins = clock_pins, reset_pins  # variables on global nets
        self.forms: dict[Cell, Form | None] = {}

    def has_global_clock(self, cell: Cell) -> bool:
        return self.logic.literal(cell.clock) in self.clock_pins

    def controls(self, cell: Cell) -> list[int]:
        """The control functions that each take one product term."""
        logic, xilinx = self.logic, self.part.lends_spare_terms
        # An ATF15xx's global reset is taken to be active low.
        global_reset = logic.literal(cell.reset) in self.reset_pins and (
            xilinx or logic.nodes[cell.reset][1] == 1)
        needed = [cell.drive, 0 if self.has_global_clock(cell) else cell.clock, cell.set,
                  0 if global_reset else cell.reset]
        return [f for f in needed if f > 1]

    def wirings(self, cell: Cell) -> list[tuple[int, bool, int]]:
        """Each way to wire the sum: its function, whether it toggles, and the clock enable."""
        logic = self.logic
        options = [(cell.value, False, 1)]
        if cell.kind == "register":
            q = logic.variable(cell.name)
            options += [(logic.differ(cell.value, q), True, 1)] * self.part.toggles
            # The clock enable takes the place of set or reset, or on an ATF150x of the clock term.
            if not (cell.set and cell.reset) if self.part.lends_spare_terms else (
                    self.has_global_clock(cell)):
                enable = logic.common_literals(logic.choose(
                    logic.given(cell.value, cell.name, False), 1,
                    logic.invert(logic.given(cell.value, cell.name, True))))
                for f, toggles, _ in options[:2] if enable else []:
                    for variable, level in enable:
                        f = logic.given(f, variable, level)
                    options.append((f, toggles, logic.product(enable)))
        return options[::-1]

    def cheapest(self, cell: Cell, controls: int, most: int) -> Form | None:
        best = None
        for f, toggles, enable in self.wirings(cell):
            others = controls + (enable != 1)
            # An ATF15xx's inverter may also change a register's power-up value.
            may_invert = self.part.lends_spare_terms or cell.kind != "register"
            for inverted in [True] * may_invert + [False]:  # of two that tie, the plainer wins
                products = self.logic.products(self.logic.invert(f) if inverted else f,
                                               most - others)
                if products is not None and len(products) + others <= most:
                    most = len(products) + others
                    best = Form(most, products, inverted, toggles, enable)
        return best

    def form(self, cell: Cell) -> Form | None:
        """None if no macrocell can hold it."""
        if cell not in self.forms:
            controls, inputs = self.controls(cell), 0
            for f in cell.functions:
                inputs |= self.logic.supports[f]
            possible = inputs.bit_count() <= self.part.block_inputs and all(
                self.logic.products(f, 1) for f in controls)
            # A low limit fails sooner.
            limits = sorted({min(n, self.part.most_terms) for n in (6, 16, 90)}) if possible else []
            self.forms[cell] = next(filter(None, (self.cheapest(cell, len(controls), most)
                                                  for most in limits)), None)
        return self.forms[cell]

    def macrocells(self, terms: int) -> int:
        """How many a cell with so many terms keeps from other use."""
        return 1 if self.part.lends_spare_terms else 1 + borrowed(terms)


def borrowed(terms: int) -> int:
    """From how many neighbours a macrocell must take terms."""
    return max(terms - 1, 0) // TERMS_TO_A_MACROCELL
