"""Takes a netlist from one set of inputs to the next, as an event-driven simulator would.

Any net may be a clock. The logic settles on the new inputs; each flip-flop that saw an edge takes
its data; and that repeats while flip-flops clock or reset each other. Asynchronous resets, loads
and latches follow their level, as in the hardware.
"""

from collections.abc import Mapping, Sequence

from flows.common.yosys import Net
from flows.formal.aig import FALSE, Aig
from flows.formal.netlist import Control, Instant, Netlist, Storage
from flows.formal.words import Word

ROUNDS_MAX = 12

Loads = tuple[tuple[int, int], ...]


class Stepper:
    def __init__(self, aig: Aig, netlist: Netlist, state: Sequence[int],
                 inputs: Mapping[str, Word]) -> None:
        """Starts with these inputs already applied. Any named net may be given as an input."""
        self._aig, self._netlist = aig, netlist
        self.state = list(state)
        self.restless = FALSE  # true if some step did not come to rest
        self._show(inputs)
        self._clocks = self._clock_levels()

    def _show(self, inputs: Mapping[str, Word]) -> None:
        self._given: dict[Net, int] = {
            net: literal for name, word in inputs.items()
            for net, literal in zip(self._netlist.nets[name], word, strict=True)}
        self._unknown: dict[object, int] = {}
        self._look_again()

    def _look_again(self) -> None:
        self._now = Instant(self._aig, self._netlist, self._given, self.state, self._unknown)

    def read(self, name: str) -> Word:
        return tuple(self._now.value(net, (name, n))
                     for n, net in enumerate(self._netlist.nets[name]))

    def _active(self, control: Control) -> int:
        return self._now.value(control.net) ^ control.active_low

    def _clock_levels(self) -> dict[Control, int]:
        return {cell.clock: self._active(cell.clock)
                for cell in self._netlist.storage if cell.clock}

    def _loads(self, cell: Storage) -> Loads:
        return tuple((active, self._now.value(net, cell.q)) for control, net in cell.loads
                     if (active := self._active(control)) != FALSE)

    def step(self, inputs: Mapping[str, Word]) -> None:
        self._show(inputs)
        applied: list[Loads] = [()] * len(self.state)
        for _ in range(ROUNDS_MAX):
            before, clocks = self.state, self._clocks
            self._round(applied, flip_flops=False)  # latches settle with the logic
            if self.state == before:
                self._round(applied, flip_flops=True)
                if self.state == before:
                    return
        moved = map(self._aig.differ, [*before, *clocks.values()],
                    [*self.state, *self._clock_levels().values()])
        # Latches that never look still leave the flip-flops without their turn.
        self.restless = self._aig.any_of([self.restless, *moved])

    def _round(self, applied: list[Loads], flip_flops: bool) -> None:
        aig, state = self._aig, list(self.state)
        clocks = self._clock_levels() if flip_flops else self._clocks
        for index, cell in enumerate(self._netlist.storage):
            if bool(cell.clock) != flip_flops:
                continue
            edge = aig.both(clocks[cell.clock], self._clocks[cell.clock] ^ 1) if cell.clock else 0
            loads = self._loads(cell)
            if edge != FALSE:
                state[index] = aig.choose(edge, self._now.value(cell.data, cell.q), state[index])
            elif loads == applied[index]:
                continue
            applied[index] = loads
            for active, value in loads:
                state[index] = aig.choose(active, value, state[index])
        self._clocks = clocks
        if state != self.state:
            self.state = state
            self._look_again()
