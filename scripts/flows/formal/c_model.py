"""Compiles C with clang, and calls its functions on wires."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from flows.common import tools
from flows.common.errors import CannotRun, Unsupported
from flows.formal import words
from flows.formal.aig import Aig
from flows.formal.job import Job
from flows.formal.llvm_execute import Call
from flows.formal.llvm_memory import Contents
from flows.formal.llvm_program import Program
from flows.formal.llvm_syntax import Module
from flows.formal.words import Word

# No optimizer may give undefined behaviour a meaning. Clang marks what the IR alone would not show.
CHECKS = ("signed-integer-overflow,shift,integer-divide-by-zero,array-bounds,bool,builtin,"
          "unreachable")
CLANG = ["clang", "-std=c11", "-O0", "-S", "-emit-llvm", "-gline-tables-only", "-w",
         "-fno-discard-value-names", f"-fsanitize={CHECKS}", f"-fsanitize-trap={CHECKS}"]


def compile_c(path: Path, includes: Sequence[Path] = ()) -> Module:
    done = tools.attempt([*CLANG, *(f"-I{folder}" for folder in includes), "-o-", "-xc", "--",
                          str(path)])
    if done.returncode:
        raise CannotRun(f"clang cannot compile {path}:\n{done.stderr.strip()}")
    return Module(done.stdout)


def compile_model(job: Job) -> list[Module]:
    """The model's files, and the harness."""
    cmodel = job.share / "cmodel"
    files = [Path(name) for name in job.model_files]
    if not files:
        files = [*cmodel.glob(f"{job.cart}.c"), *sorted(cmodel.glob(f"{job.cart}_*.c")),
                 job.folder / "cart.c"]
        files[-1].write_text(f'#include "cart_desc.h"\nextern const cart_desc {job.cart}_desc;\n'
                             f"const cart_desc *const cartbench_cart = &{job.cart}_desc;\n")
    harness = compile_c(job.share / "sim/checks/formal/runtime/harness.c",
                        [cmodel, job.share / "sim"])
    return [harness, *(compile_c(path, [cmodel]) for path in files)]


@dataclass
class Ref:
    """An argument that is passed by pointer. The call updates it."""

    value: Word


class Functions:
    def __init__(self, aig: Aig, modules: list[Module]) -> None:
        self._program = Program(aig, modules)
        self.undefined = self._program.undefined  # "file:line: what", and when it happens

    def call(self, name: str, *arguments: Word | Ref) -> Word:
        contents: Contents = {}
        memory = self._program.memory
        passed = [memory.allocate(contents, "argument", each.value) if isinstance(each, Ref)
                  else each for each in arguments]
        result = Call(self._program, self._program.exported_function(name)).run(passed, contents)
        for ref, bits in zip((each for each in arguments if isinstance(each, Ref)),
                             contents.values(), strict=True):
            ref.value = bits[:-1]
        return result


def check_translation(job: Job, modules: list[Module]) -> int:
    """Holds the circuit against the natively compiled model, and returns on how many samples.

    Each line of the file that cartbench wrote is: state, in, lines, out, state after the clock."""
    aig = Aig()
    model = Functions(aig, modules)
    state, pins = Ref(words.free(aig, 8 * job.state_size)), words.free(aig, 64)
    inputs = state.value + pins
    outputs = {"drive": model.call("harness_drive", state, pins),
               "respond": model.call("harness_respond", state, pins)}
    model.call("harness_clock", state, pins)
    outputs["clock"] = state.value
    undefined = aig.any_of(model.undefined.values())

    samples = (job.folder / "samples.txt").read_text().split()
    width = 4 * len(samples[0])
    rows = [f"{int.from_bytes(bytes.fromhex(line), 'little'):0{width}b}"[::-1] for line in samples]
    columns = iter([int("".join(column), 2) for column in zip(*rows)])
    given = {variable: next(columns) for variable in inputs}
    cone = aig.cone([undefined, *(bit for word in outputs.values() for bit in word)])
    values = aig.simulate(cone, given, len(samples))
    # Padding that the C leaves unset is a free variable here, and has no value to be held to.
    unset = {node for node in cone if not aig.gates[node] and 2 * node not in given}
    for name, word in outputs.items():
        for bit in word:
            if (values[bit] ^ next(columns)) & ~values[undefined] and not (
                    unset & set(aig.cone([bit]))):
                raise Unsupported(f"the circuit made from the model's {name}() differs from the "
                                  "compiled model; if its source has changed, run make")
    return len(samples)
