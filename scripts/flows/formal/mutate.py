"""`cartbench mutate`: plants Yosys's mutants in one design, and sorts those that survive."""

import contextlib
import multiprocessing
import re
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flows.common import yosys
from flows.common.errors import CannotRun
from flows.common.job_files import Json
from flows.formal import c_model, elaborate, prove, solver, words
from flows.formal.aig import TRUE
from flows.formal.job import Job
from flows.formal.llvm_syntax import Module
from flows.formal.miter import Bus, Design, power_up_state
from flows.formal.words import Word

SELECT_BITS = 16

# Dead logic is removed first, or most mutants would land in it. Only the design's own cells are
# mutated, not its wrapper's, and they get plain names since theirs hold a path.
TIDY = r"""read_rtlil input.il
memory_collect; memory_map
setattr -set mutable 1 c:*dut.*
opt -keepdc -noff; wreduce -keepdc; opt_clean
rename -hide c:*; rename -enumerate -pattern cell% c:*
write_rtlil tidy.il; write_json tidy.json"""

# A mutant may select two inputs of a parallel multiplexer, which each tool would read differently.
FINISH = "pmuxtree; opt_clean"

# A mutant may feed one bit of a word from another. Verilator takes that for a loop, and 5.006 then
# leaves stale values in it. So every net is cut into bits, and the outputs are joined outside.
# Bitwise cells are cut up too, as it can get the upper bits of `word | one_bit` wrong.
EXPORT = f"""simplemap t:$and t:$or t:$xor t:$xnor
splitnets; splitnets -ports o:*; opt_clean -purge
rename {elaborate.TOP} cartbench_bits; write_verilog -noattr mutants.v"""
OUTPUTS = {"out": 64, "lines": 64}

MUTATION = re.compile(r"mutate -mode (?P<mode>\w+) -module \S+ -cell (?P<cell>\S+) "
                      r"-port (?P<port>\S+) -portbit (?P<bit>\d+)(?: -ctrlbit (?P<other>\d+))?")
MODES = {"inv": "inverted", "const0": "stuck at 0", "const1": "stuck at 1",
         "cnot0": "inverted while its bit {} is 0", "cnot1": "inverted while its bit {} is 1"}

# Survivors share a netlist in groups. Each one's switch slows the others' circuits down.
GROUP = 8


def planting(commands: Mapping[int, str]) -> str:
    lines = [f"{command} -ctrl mutant {SELECT_BITS} {n}" for n, command in commands.items()]
    return "\n".join([*lines, FINISH])


def joining_module() -> str:
    bits = "".join(f",\n        .\\{name}[{bit}] ({name}[{bit}])"
                   for name, width in OUTPUTS.items() for bit in range(width))
    return ("module cartbench_mutants(input [63:0] in, output [63:0] out, output [63:0] lines,\n"
            f"                         input [{SELECT_BITS - 1}:0] mutant);\n"
            f"    cartbench_bits bits(.in(in), .mutant(mutant){bits});\nendmodule\n")


def source_line(cell: Json) -> tuple[str, int]:
    """A flattened cell has the place of each instance above it too. Its own comes last."""
    places = re.findall(r"([^|]+):([1-9]\d*)\.\d+-\d+\.\d+", yosys.source(cell))
    return (places[-1][0], int(places[-1][1])) if places else ("", 0)


def describe(match: re.Match[str], module: Json, wires: list[yosys.Wire]) -> Json:
    cell = module["cells"][match["cell"]]
    net = cell["connections"][match["port"]][int(match["bit"])]
    names = [wire.name.partition("dut.")[2]
             + (f"[{wire.bits.index(net) + wire.offset}]" * (len(wire.bits) > 1))
             for wire in wires
             if "dut." in wire.name and not wire.hidden
             and isinstance(net, int) and net in wire.bits]
    port = f"{cell['type']} port {match['port']}[{match['bit']}]"
    if names:
        port += f" ({min(names, key=len)})"
    file, line = source_line(cell)
    return {"command": match[0], "file": file, "line": line,
            "change": f"{port} {MODES[match['mode']].format(match['other'])}"}


def plant(job: Job) -> dict[str, Any]:
    """Writes mutants.v, in which the input `mutant` switches one of them on, counting from 1."""
    shutil.copyfile(job.design, job.folder / "input.il")
    elaborate.run(job.folder, f"{TIDY}\nmutate -list {job.fields['count']} "
                              f"-seed {job.fields['seed']} -o list.txt a:mutable")
    matches = list(MUTATION.finditer((job.folder / "list.txt").read_text(errors="replace")))
    if not matches:
        raise CannotRun("the design has no logic to mutate")
    commands = {number: match[0] for number, match in enumerate(matches, 1)}
    elaborate.run(job.folder, f"read_rtlil tidy.il\n{planting(commands)}\n{EXPORT}")
    with open(job.folder / "mutants.v", "a") as verilog:
        verilog.write(joining_module())
    module = yosys.modules(job.folder / "tidy.json")[elaborate.TOP]
    wires = yosys.wires(module)
    return {"mutants": [describe(match, module, wires) for match in matches]}


@dataclass
class Sorter:
    job: Job
    modules: list[Module]

    def __call__(self, commands: dict[int, str]) -> dict[int, dict[str, Any]]:
        with tempfile.TemporaryDirectory(dir=self.job.folder) as folder:
            netlist = elaborate.read_design(Path(folder), self.job.folder / "tidy.il",
                                            planting(commands))
        bus = Bus(self.job, self.modules)
        power_up = power_up_state(bus.machine, netlist)

        def design(number: int, start: Word = power_up) -> Design:
            return Design(bus, netlist, start, {"mutant": words.constant(number, SELECT_BITS)})

        machine, aig = bus.machine, bus.machine.aig
        # A vector kills a mutant only if the design itself passes it.
        passes = machine.ever(design(0).fails()) ^ 1

        def killer(number: int, trace: solver.Trace) -> dict[str, Any]:
            # A vector that needs luck at power-up is of little use in a suite.
            goal = goals[number]
            starts = [tuple(bit if bit <= TRUE else level for bit in power_up) for level in (0, 1)]
            always = aig.all_of([passes, *(machine.ever(design(number, start).fails())
                                           for start in starts)])
            if not all(trace.values([(always,)])[-1]):
                with contextlib.suppress(solver.Undecided):
                    trace = solver.reach(machine, always, self.job.seconds) or trace
            if all(trace.values([(always,)])[-1]):
                goal = always
            return {"result": "differs", **prove.counterexample(mutants[number], trace, goal)}

        def verdicts(numbers: list[int]) -> dict[int, dict[str, Any]]:
            """Most are equivalent, which one question can prove of them all."""
            try:
                trace = solver.reach(machine, aig.any_of(goals[n] for n in numbers),
                                     self.job.seconds)
            except solver.Undecided as why:
                if len(numbers) == 1:
                    return {numbers[0]: {"result": "undecided", "why": str(why)}}
                return {n: verdicts([n])[n] for n in numbers}
            if not trace:
                return {n: {"result": "equivalent"} for n in numbers}
            found = numbers[trace.values([(goals[n],) for n in numbers])[-1].index(1)]
            rest = [n for n in numbers if n != found]
            return {found: killer(found, trace), **(verdicts(rest) if rest else {})}

        mutants = {number: design(number) for number in commands}
        goals = {number: aig.both(mutant.fails(), passes) for number, mutant in mutants.items()}
        return verdicts(list(commands))


def sort(job: Job) -> dict[str, Any]:
    """Proves each survivor equivalent, or finds the cycles that kill it."""
    modules = c_model.compile_model(job)
    c_model.check_translation(job, modules)
    survivors = [(int(number), command) for number, command in job.fields["survivors"].items()]
    # Fixed groups, so that the traces are the same with any number of processes.
    groups = [dict(survivors[n:n + GROUP]) for n in range(0, len(survivors), GROUP)]
    # A forked worker keeps our recursion limit, and from Python 3.14 that is not the default.
    with multiprocessing.get_context("fork").Pool(min(job.fields["jobs"], len(groups))) as pool:
        results = pool.map(Sorter(job, modules), groups, chunksize=1)
    return {"survivors": {number: each for group in results for number, each in group.items()}}
