"""Asks ABC whether a literal can ever be true, and checks and tidies the trace that it gives."""

import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from flows.common import tools
from flows.common.errors import CannotRun
from flows.formal.aig import Machine
from flows.formal.words import Word

# Latches that are always equal are merged, with no map between the two sides. A bounded search then
# finds most faults, with their shortest trace, and property-directed reachability settles the rest.
STAGES = ("read goal.aig; scleanup; ifraig; scorr; dc2; write merged.aig; bmc3 -F 16 -C 5000",
          "read merged.aig; scorr -F 2; write merged.aig; pdr")


class Undecided(Exception):
    """The text says why."""


@dataclass
class Trace:
    """The free variables that are true in each cycle. The goal holds in the last."""

    machine: Machine
    cycles: list[set[int]]

    def _run(self, roots: Sequence[int], lanes: int,
             inputs: Sequence[dict[int, int]]) -> list[dict[int, int]]:
        aig, latches = self.machine.aig, self.machine.latches
        cone = aig.cone(roots, latches)
        used = [2 * node for node in cone if 2 * node in latches]
        history: list[dict[int, int]] = []
        for given in inputs:
            state = {latch: history[-1][latches[latch]] for latch in used} if history else {}
            history.append(aig.simulate(cone, given | state, lanes))
        return history

    def values(self, watched: Sequence[Word]) -> list[list[int]]:
        """The value of each word in each cycle."""
        history = self._run([bit for word in watched for bit in word], 1,
                            [dict.fromkeys(cycle, 1) for cycle in self.cycles])
        return [[sum(values[bit] << n for n, bit in enumerate(word)) for word in watched]
                for values in history]

    def simplify(self, goal: int, groups: Sequence[Word], deadline: float) -> None:
        """Clears whole groups of variables, and then single ones, while the goal is still met."""
        grouped = {variable for group in groups for variable in group}
        tries = [(n, cycle & set(group)) for group in groups for n, cycle in enumerate(self.cycles)]
        tries += [(n, cycle - grouped) for n, cycle in enumerate(self.cycles)]
        tries += [(n, {each}) for n, cycle in enumerate(self.cycles) for each in sorted(cycle)]
        while time.monotonic() < deadline:
            tries = [(n, cleared) for n, cleared in tries if cleared & self.cycles[n]]
            if not tries:
                return
            # One pass tries each change alone, and in further lanes each run of changes together.
            count = len(tries)
            alone = self._still_met(goal, tries, [1 << lane for lane in range(count)])
            tries = [each for lane, each in enumerate(tries) if alone >> lane & 1]
            ones = (1 << len(tries)) - 1
            together = self._still_met(goal, tries, [ones >> n << n for n in range(len(tries))])
            for n, cleared in tries[:together.bit_length()]:
                self.cycles[n] -= cleared

    def _still_met(self, goal: int, tries: list[tuple[int, set[int]]], masks: list[int]) -> int:
        inputs = [dict.fromkeys(cycle, (1 << len(tries)) - 1) for cycle in self.cycles]
        for (n, cleared), mask in zip(tries, masks):
            for variable in cleared & self.cycles[n]:
                inputs[n][variable] &= ~mask
        return self._run([goal], len(tries), inputs)[-1][goal]


def reach(machine: Machine, goal: int, seconds: float) -> Trace | None:
    """A trace to the goal, or None if it is proved that there is none, of any length."""
    deadline = time.monotonic() + seconds
    image, inputs = machine.to_aiger([goal])
    with tempfile.TemporaryDirectory(prefix="cartbench-") as name:
        folder = Path(name)
        (folder / "goal.aig").write_bytes(image)
        for script in STAGES:
            try:
                status = _ask(folder, script, max(0, deadline - time.monotonic()))
            except subprocess.TimeoutExpired:
                raise Undecided(f"no answer within {seconds:g} s") from None
            if status[0] == "snl_SAT":
                return _read_trace(machine, goal, inputs, status[-1])
            # Merging alone may leave a goal that is plain false, which newer ABCs call undecided.
            if status[0] == "snl_UNSAT" or _is_false(folder / "merged.aig"):
                return None
    raise Undecided("ABC gave up")


def _ask(folder: Path, script: str, seconds: float) -> list[str]:
    """The words of ABC's status file: its answer first, and last the inputs of any trace."""
    path = folder / "status.txt"
    path.unlink(missing_ok=True)
    # -s: no abc.rc of the user's may change what these commands do.
    done = tools.attempt(["yosys-abc", "-s", "-c", f"{script}; write_status {path.name}"], folder,
                         seconds)
    tools.output(done)
    status = path.read_text(errors="replace").split() if path.exists() else []
    if not status or not (folder / "merged.aig").exists():
        raise CannotRun(f"yosys-abc left no answer: {tools.complaint(done)}")
    return status


def _is_false(aiger: Path) -> bool:
    """Whether the circuit's only output is the constant 0. Its line follows the latches'."""
    lines = aiger.read_bytes().split(b"\n")
    header = lines[0].split()
    if len(header) != 6 or header[0] != b"aig" or header[4] != b"1" or not header[3].isdigit():
        return False
    return lines[1 + int(header[3]):][:1] == [b"0"]


def _read_trace(machine: Machine, goal: int, inputs: list[int], bits: str) -> Trace:
    trace = Trace(machine, [
        {variable for variable, bit in zip(inputs, bits[start:]) if bit == "1"}
        for start in range(0, len(bits), len(inputs))])
    if trace.values([(goal,)])[-1] != [1]:
        raise Undecided("ABC gave a trace that does not reach the goal")
    return trace
