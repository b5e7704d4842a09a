"""Maps gates to macrocells as a fitter's first step does.

Every gate starts as a buried macrocell, and is collapsed into its readers while that saves room.
A wire that the source names is then given its macrocell back wherever that saves room too.
One that the source marks `keep` never loses it.
"""

from collections import Counter
from collections.abc import Callable
from functools import reduce

from flows.fit.bdd import Diagrams
from flows.fit.gates import Netlist, Register
from flows.fit.macrocell import Cell, Pricer, borrowed
from flows.fit.parts import TERMS_TO_A_MACROCELL, Cpld

NO_ROOM = 1 << 30
STAKE = 30  # product terms
WIDEST_RESTORED = 16  # inputs

Key = tuple[str, int]


def variable_order(netlist: Netlist) -> list[int]:
    """Nets that steer much come first, as a multiplexer's diagram is small only that way round."""
    roots = [(r.d, r.clock, r.set, r.reset) for r in netlist.registers.values()]
    reach: Counter[int] = Counter()
    for nets in [*roots, *zip(netlist.value, netlist.driven)]:
        reach.update(netlist.cone(nets))
    nets_used = (reach.keys() | netlist.level | netlist.registers.keys()) - {0, 1}
    return sorted(nets_used, key=lambda net: (-reach[net], net))


class Network:
    def __init__(self, netlist: Netlist, part: Cpld, clock_pads: list[int],
                 reset_pads: list[int]) -> None:
        """Those pads are on pins that reach the part's global nets."""
        self.netlist, self.logic = netlist, Diagrams()
        self.nets = variable_order(netlist)
        self.variables = {net: variable for variable, net in enumerate(self.nets)}
        self.pins = {self.variables[net]: pad for pad, net in enumerate(netlist.level)}
        self.pricer = Pricer(self.logic, part, *({self.variables[netlist.level[pad]] for pad in on}
                                                 for on in (clock_pads, reset_pads)))
        # Only 0 is sure to be an ATF15xx's power-up value, so it holds these registers inverted.
        self.inverted = {net for net in netlist.registers
                         if netlist.powers_up.get(net) and not part.lends_spare_terms}
        self.cells: dict[Key, Cell] = {}
        self.readers: dict[int, set[Key]] = {variable: set() for variable in range(len(self.nets))}
        self.journal: list[tuple[Key, Cell | None]] = []
        self.load(netlist)

    def function(self, net: int) -> int:
        f = net if net < 2 else self.logic.variable(self.variables[net])
        return self.logic.invert(f) if net in self.inverted else f

    def gate(self, kind: str, inputs: list[int]) -> int:
        logic = self.logic
        a, b, select = [*inputs, 0, 0][:3]
        f = (logic.choose(select, b, a) if kind == "MUX" else
             logic.choose(a, b, 0) if kind == "AND" else
             logic.choose(a, 1, b) if kind == "OR" else logic.differ(a, b))
        return logic.invert(f) if kind in ("NOT", "XNOR") else f

    def sole_set(self, register: Register) -> int:
        """Its set, while no reset overrides that."""
        return self.logic.choose(self.function(register.reset), 0, self.function(register.set))

    def load(self, netlist: Netlist) -> None:
        logic = self.logic
        cells = [Cell("node", self.variables[net],
                      self.gate(gate.kind, [*map(self.function, gate.inputs)]))
                 for net, gate in sorted(netlist.gates.items()) if net in self.variables]
        for r in netlist.registers.values():
            clock = self.function(r.clock)
            value, high, low = map(self.function, (r.d, r.set, r.reset))
            if r.q in self.inverted:
                value, high, low = logic.invert(value), low, self.sole_set(r)
            cells.append(Cell("register", self.variables[r.q], value,
                              clock if r.rising or r.is_latch else logic.invert(clock), high, low))
        cells += [Cell("output", pad, self.function(value), drive=self.function(driven))
                  for pad, (value, driven) in enumerate(zip(netlist.value, netlist.driven))
                  if driven]
        for cell in cells:
            self.put((cell.kind, cell.name), cell)

    def inputs(self, cell: Cell | None) -> set[int]:
        return {v for f in cell.functions for v in self.logic.support(f)} if cell else set()

    def put(self, key: Key, cell: Cell | None) -> None:
        old = self.cells.pop(key, None)
        self.journal.append((key, old))
        before, after = self.inputs(old), self.inputs(cell)
        for variable in before - after:
            self.readers[variable].discard(key)
        for variable in after - before:
            self.readers[variable].add(key)
        if cell:
            self.cells[key] = cell

    def undo(self) -> None:
        for key, cell in reversed(self.journal[:]):
            self.put(key, cell)

    def shown(self, cell: Cell) -> int | None:
        """The register or node that this output merely shows, and may share a macrocell with."""
        variable = self.logic.literal(cell.value) if cell.kind == "output" else None
        inside = ("node", variable) in self.cells or ("register", variable) in self.cells
        if variable is None or self.nets[variable] in self.netlist.kept:
            return None
        return variable if inside else None

    def price(self, cell: Cell) -> int:
        """In product terms. A macrocell is worth its five, and on an ATF150x, where nothing else
        runs out, twice that."""
        form = self.pricer.form(cell)
        if not form:
            return NO_ROOM
        if self.shown(cell) is not None:
            return form.terms - 1
        worth = TERMS_TO_A_MACROCELL * (1 if self.pricer.part.lends_spare_terms else 2)
        return form.terms + worth * self.pricer.macrocells(form.terms)

    def collapse(self, variable: int, least_saving: int) -> int | None:
        """Collapses the node if that saves so much, and gives the saving."""
        node = self.cells.get(("node", variable))
        if (not node or ("node", variable) in self.readers[variable]
                or self.nets[variable] in self.netlist.kept):
            return None
        saving, changed = self.price(node), {}
        for key in self.readers[variable]:
            old = self.cells[key]
            changed[key] = Cell(old.kind, old.name, *(
                self.logic.substitute(f, variable, node.value) for f in old.functions))
            saving += self.price(old) - self.price(changed[key])
            if saving < -NO_ROOM // 2:
                return None
        if saving < least_saving:
            return None
        for key, cell in [*changed.items(), (("node", variable), None)]:
            self.put(key, cell)
        return saving

    def buried(self) -> list[int]:
        """Those with the fewest readers first."""
        return sorted((name for kind, name in self.cells if kind == "node"),
                      key=lambda variable: (len(self.readers[variable]), -variable))

    def sweep(self, wanted: Callable[[int], bool]) -> int:
        """Collapses every wanted node that costs nothing to collapse, and gives the saving."""
        saved = 0
        while savings := [saving for variable in self.buried() if wanted(variable)
                          if (saving := self.collapse(variable, 0)) is not None]:
            saved += sum(savings)
        return saved

    def gamble(self, variable: int, stake: int) -> bool:
        """Collapses a node at a loss, and keeps that if its neighbours then win more back."""
        self.journal.clear()
        saving = self.collapse(variable, -stake)
        if saving is None:
            return False
        touched = [self.cells.get(key) for key, _ in self.journal]
        near = reduce(set.union, map(self.inputs, touched),
                      {cell.name for cell in touched if cell and cell.kind == "node"})
        if saving + self.sweep(near.__contains__) > 0:
            return True
        self.undo()
        return False

    def collapsed(self, net: int, known: dict[int, int | None]) -> int | None:
        """The net as a function of the cells that are left. None if it has too many inputs."""
        gate = self.netlist.gates.get(net)
        if not gate or ("node", self.variables[net]) in self.cells:
            return self.function(net)
        if net not in known:
            known[net] = None
            inputs = [f for source in gate.inputs
                      if (f := self.collapsed(source, known)) is not None]
            f = self.gate(gate.kind, inputs) if len(inputs) == len(gate.inputs) else None
            known[net] = f if f is None or len(self.logic.support(f)) <= WIDEST_RESTORED else None
        return known[net]

    def rewritten(self, cell: Cell, node: Cell) -> Cell:
        """The cell at its cheapest, given the node to use."""
        logic = self.logic
        never = logic.differ(logic.variable(node.name), node.value)
        flips = [0, 1]
        if cell.kind == "register":
            flips += [logic.variable(cell.name), logic.invert(logic.variable(cell.name))]
        options = [cell]
        for flip in flips:
            f = logic.differ(cell.value, flip)
            cover = logic.cover(logic.choose(never, 0, f), logic.choose(never, 1, f), STAKE)
            options += [cell._replace(value=logic.differ(cover.total, flip))] if cover else []
        return min(options, key=self.price)

    def restore(self, net: int, known: dict[int, int | None]) -> None:
        logic, f = self.logic, self.collapsed(net, known)
        if not f or len(inputs := logic.support(f)) < 2:
            return
        node = Cell("node", self.variables[net], f)
        changed = {key: self.rewritten(cell, node)
                   for key in set.intersection(*(self.readers[variable] for variable in inputs))
                   if (form := self.pricer.form(cell := self.cells[key])) and borrowed(form.terms)}
        if sum(self.price(self.cells[key]) - self.price(cell)
               for key, cell in changed.items()) > self.price(node):
            for key, cell in [*changed.items(), (("node", node.name), node)]:
                self.put(key, cell)

    def minimize(self) -> None:
        # A widely shared node shows its worth only once its readers have taken their shape.
        for most_readers in 1, 2, 3, 4, 6, 8, 12, 16, len(self.cells):
            self.sweep(lambda variable: len(self.readers[variable]) <= most_readers)
        while [variable for variable in self.buried() if self.gamble(variable, STAKE)]:
            self.sweep(lambda _: True)
        known: dict[int, int | None] = {}
        for net in sorted(self.netlist.names.keys() & self.variables.keys()):
            self.restore(net, known)
        self.sweep(lambda _: True)
