"""Runs a C function on wires in place of numbers, which leaves its circuit behind.

Both arms of a branch are followed, and their variables are merged by multiplexers where they meet.
The IR is unoptimized, so nothing is executed speculatively, and an operation without a defined
result is undefined behaviour in the C itself. Each is recorded with the condition that reaches it,
for the proof to rule out. Whatever is not listed here is refused.
"""

from collections import Counter
from dataclasses import dataclass

from flows.common.errors import Unsupported
from flows.formal import llvm_arithmetic, words
from flows.formal.aig import FALSE, TRUE
from flows.formal.llvm_memory import HALF, Contents
from flows.formal.llvm_program import Program
from flows.formal.llvm_syntax import Cursor, Function
from flows.formal.words import Word

CALL_DEPTH_MAX = 40
TURNS_MAX = 4096  # of a loop whose course is fixed
OPEN_TURNS_MAX = 256  # of one that depends on the pins or the state

# The argument of llvm.ubsantrap, in clang's numbering.
TRAPS = {0: "a signed addition overflows", 1: "unreachable code is reached",
         3: "a division has no result", 8: "a built-in is given zero",
         10: "a bool is neither 0 nor 1", 12: "a signed multiplication overflows",
         13: "a negation overflows", 18: "an index is out of bounds",
         20: "a shift is out of range", 21: "a signed subtraction overflows"}


class Located(Unsupported):
    """Already names its line."""


@dataclass
class Path:
    """One way of reaching a point of a function."""

    guard: int  # from the function's entry
    names: dict[str, Word]
    contents: Contents
    came_from: str = ""


class Call:
    def __init__(self, program: Program, function: Function, depth: int = 0) -> None:
        if depth > CALL_DEPTH_MAX:
            raise Unsupported(f"recursion in '{function.name[1:]}'")
        self.program, self.aig, self.memory = program, program.aig, program.memory
        self.function, self.depth = function, depth
        self.waiting: dict[str, list[Path]] = {}
        self.returned: list[Path] = []
        self.block = self.line = ""

    def run(self, arguments: list[Word], contents: Contents) -> Word:
        """Updates `contents`, and returns the function's result."""
        program = self.program
        outer_guard, outer_where = program.guard, program.where
        program.where = self._where
        order = {label: place for place, label in enumerate(self.function.blocks)}
        turns: Counter[str] = Counter()
        try:
            self.waiting[next(iter(order))] = [self._enter(arguments, dict(contents))]
            while self.waiting:
                # Clang writes a loop's exit after its body, so paths wait here for each other.
                self.block = min(self.waiting, key=order.__getitem__)
                path = self._merge([self._phis(each) for each in self.waiting.pop(self.block)])
                turns[self.block] += 1
                if turns[self.block] > (TURNS_MAX if path.guard == TRUE else OPEN_TURNS_MAX):
                    raise Unsupported("a loop without a small, constant bound")
                program.guard = self.aig.both(outer_guard, path.guard)
                for self.line in self.function.blocks[self.block]:
                    self._instruction(path)
        except Located:
            raise
        except Unsupported as error:
            raise Located(f"{self._where()}: cannot translate {error}") from None
        program.guard, program.where = outer_guard, outer_where
        if not self.returned:
            raise Unsupported(f"'{self.function.name[1:]}', which never returns")
        for path in self.returned:
            path.contents = {number: path.contents[number] for number in contents}
        result = self._merge(self.returned)
        contents.update(result.contents)
        return result.names["result"]

    def _where(self) -> str:
        return self.function.module.source_line(self.line) or f"{self.function.name[1:]}()"

    def _enter(self, arguments: list[Word], contents: Contents) -> Path:
        cursor = Cursor(self.function.module, self.function.heading.split(self.function.name)[1])
        names = {}
        cursor.expect("(")
        for argument in arguments:
            kind, copied = cursor.type(), cursor.attributes()
            if kind.bits != len(argument):
                raise Unsupported("a call that does not match the function's parameters")
            if copied:
                image = self.memory.load(contents, argument, copied.size)
                argument = self.memory.allocate(contents, "argument", image)
            names[cursor.take()] = argument
            cursor.accept(",")
        cursor.expect(")")
        return Path(TRUE, names, contents)

    def _phis(self, path: Path) -> Path:
        chosen = {}
        for line in self.function.blocks[self.block]:
            if " = phi " not in line:
                break
            cursor = Cursor(self.function.module, line)
            name = cursor.take()
            cursor.expect("=", "phi")
            kind = cursor.type()
            arm = next(arm for arm in line.split("[ ") if f", {path.came_from} ]" in arm)
            chosen[name] = self.program.value(Cursor(cursor.module, arm), kind, path.names)
        return Path(path.guard, path.names | chosen, dict(path.contents))

    def _merge(self, paths: list[Path]) -> Path:
        merged = paths.pop()
        for path in reversed(paths):
            # What only one path has does not dominate this block, so it cannot be used again.
            merged = Path(
                self.aig.either(path.guard, merged.guard),
                {name: words.choose(self.aig, path.guard, value, merged.names[name])
                 for name, value in path.names.items() if name in merged.names},
                {number: words.choose(self.aig, path.guard, value, merged.contents[number])
                 for number, value in path.contents.items() if number in merged.contents})
        return merged

    def _instruction(self, path: Path) -> None:
        cursor = Cursor(self.function.module, self.line)
        name = cursor.take() if cursor.peek()[0] == "%" else ""
        cursor.accept("=")
        opcode = cursor.take()
        if opcode in ("br", "switch", "ret", "unreachable"):
            self._leave(opcode, cursor, path)
        elif opcode in ("alloca", "load", "store"):
            path.names[name] = self._access(opcode, cursor, path)
        elif opcode == "call":
            path.names[name] = self._call(cursor, path)
        elif opcode != "phi":
            path.names[name] = self._compute(opcode, cursor, path.names)

    def _compute(self, opcode: str, cursor: Cursor, names: dict[str, Word]) -> Word:
        program = self.program
        if opcode in llvm_arithmetic.BINARY or opcode == "icmp":
            flags = cursor.accept_any("nsw", "nuw", "exact")
            predicate = cursor.take() if opcode == "icmp" else ""
            kind = cursor.type()
            a = program.value(cursor, kind, names)
            cursor.expect(",")
            b = program.value(cursor, kind, names)
            if not predicate:
                result, undefined = llvm_arithmetic.binary(self.aig, opcode, flags, a, b)
                program.undefined_if(undefined, f"'{opcode}' has no defined result")
                return result
            if kind.kind == "pointer" and predicate not in ("eq", "ne"):
                program.undefined_if(words.equal(self.aig, a[HALF:], b[HALF:]) ^ 1,
                                     "pointers to different objects are compared")
            return (llvm_arithmetic.compare(self.aig, predicate, a, b),)
        if opcode in ("zext", "sext", "trunc"):
            value = program.operand(cursor, names)
            cursor.expect("to")
            return words.resize(value, cursor.type().bits, opcode == "sext")
        if opcode == "select":
            (condition,), then, otherwise = [
                program.operand(cursor, names) for turn in range(3) if not turn or cursor.another()]
            return words.choose(self.aig, condition, then, otherwise)
        if opcode == "extractvalue":
            kind = cursor.type()
            value = program.value(cursor, kind, names)
            while cursor.another():
                kind, offset = kind.member(int(cursor.take()))
                value = value[8 * offset:8 * offset + kind.bits]
            return value
        if opcode == "getelementptr":
            cursor.accept_any("inbounds", "nuw")
            return program.element(cursor, names)
        if opcode == "bitcast":
            return program.bitcast(cursor, names)
        raise Unsupported(f"the LLVM instruction '{opcode}'")

    def _access(self, opcode: str, cursor: Cursor, path: Path) -> Word:
        if cursor.peek() in ("volatile", "atomic"):
            raise Unsupported(f"an access that is {cursor.peek()}")
        kind = cursor.type()
        if opcode == "alloca":
            if cursor.another() and cursor.peek() != "align":
                raise Unsupported("an array of variable length")
            # A struct may be copied with its padding unset. Such bits take any value.
            return self.memory.allocate(path.contents, "local", words.free(self.aig, 8 * kind.size),
                                        written=kind.kind in ("array", "struct"))
        value = self.program.value(cursor, kind, path.names) if opcode == "store" else ()
        cursor.expect(",")
        pointer = self.program.operand(cursor, path.names)
        cursor.expect(",", "align")
        align, size = min(int(cursor.take()), kind.align), (kind.bits + 7) // 8
        if opcode == "load":
            return self.memory.load(path.contents, pointer, size, align)[:kind.bits]
        self.memory.store(path.contents, pointer, words.resize(value, 8 * size), align)
        return ()

    def _call(self, cursor: Cursor, path: Path) -> Word:
        cursor.attributes()
        kind = cursor.type()
        callee = cursor.peek()
        if callee == "asm":
            raise Unsupported("inline assembly")
        target = self.program.value(cursor, kind, path.names)
        arguments = []
        cursor.expect("(")
        while not cursor.accept(")"):
            argument_kind = cursor.type()
            cursor.attributes()
            arguments.append(self.program.value(cursor, argument_kind, path.names))
            cursor.accept(",")
        if callee.startswith("@llvm."):
            return self._intrinsic(callee.removeprefix("@llvm."), arguments, path)
        return self._dispatch(target, arguments, kind.bits, path)

    def _dispatch(self, target: Word, arguments: list[Word], bits: int, path: Path) -> Word:
        """Calls each function that the pointer may stand for."""
        guard, outcomes = self.program.guard, []
        for number, condition in list(self.memory.candidates(target)):
            if function := self.program.functions.get(number):
                self.program.guard = self.aig.both(guard, condition)
                contents = dict(path.contents)
                result = Call(self.program, function, self.depth + 1).run(arguments, contents)
                outcomes.append(Path(condition, {"result": result}, contents))
            elif condition == TRUE:
                raise Unsupported(f"a call to '{self.memory.objects[number].name}', "
                                  "which none of the model's files defines")
        self.program.guard = guard
        if not outcomes or any(len(each.names["result"]) != bits for each in outcomes):
            raise Unsupported("a call through a pointer of the wrong type")
        merged = self._merge(outcomes)
        self.program.undefined_if(merged.guard ^ 1, "a call goes to no function")
        path.contents = merged.contents
        return merged.names["result"]

    def _intrinsic(self, name: str, arguments: list[Word], path: Path) -> Word:
        stem = name.split(".")[0]
        if stem in ("trap", "ubsantrap"):
            what = TRAPS.get(words.known(arguments[0]) or 0) if arguments else None
            self.program.undefined_if(TRUE, what or "the program traps")
            return ()
        if stem not in ("memcpy", "memmove", "memset"):
            result, undefined = llvm_arithmetic.intrinsic(self.aig, name, arguments)
            self.program.undefined_if(undefined, f"'{stem}' has no defined result")
            return result
        target, source, size = arguments[0], arguments[1], words.known(arguments[2])
        if size is None:
            raise Unsupported(f"a {stem} of variable length")
        if stem == "memcpy":  # a struct may be assigned to itself, but not to part of itself
            gap = words.subtract(self.aig, target, source)
            gap = words.negate_if(self.aig, gap[-1], gap)
            near = words.below(self.aig, gap, words.constant(size, len(gap)))
            self.program.undefined_if(self.aig.both(near, self.aig.any_of(gap)), "memcpy overlaps")
        if size:
            image = source * size if stem == "memset" else self.memory.load(
                path.contents, source, size)
            self.memory.store(path.contents, target, image)
        return ()

    def _leave(self, opcode: str, cursor: Cursor, path: Path) -> None:
        if opcode == "unreachable":
            self.program.undefined_if(TRUE, "unreachable code is reached")
        elif opcode == "ret":
            result = () if cursor.accept("void") else self.program.operand(cursor, path.names)
            self.returned.append(Path(path.guard, {"result": result}, path.contents))
        else:
            arms = [arm for arm in self._arms(opcode, cursor, path) if arm[0] != FALSE]
            # If the other arm traps, it is proved never to be taken: this one needs no guard.
            going_on = [label for _, label in arms
                        if not self.function.blocks[label][-1].startswith("  unreachable")]
            for condition, label in arms:
                guard = path.guard if going_on == [label] else self.aig.both(path.guard, condition)
                if guard != FALSE:
                    self.waiting.setdefault(label, []).append(
                        Path(guard, path.names, path.contents, self.block))

    def _arms(self, opcode: str, cursor: Cursor, path: Path) -> list[tuple[int, str]]:
        def label() -> str:
            cursor.accept(",")
            cursor.expect("label")
            return cursor.take()

        if cursor.peek() == "label":
            return [(TRUE, label())]
        value = self.program.operand(cursor, path.names)
        if opcode == "br":
            return [(value[0], label()), (value[0] ^ 1, label())]
        default, arms = label(), []
        cursor.expect("[")
        while not cursor.accept("]"):
            case = self.program.operand(cursor, path.names)
            arms.append((words.equal(self.aig, value, case), label()))
        return [*arms, (self.aig.any_of(condition for condition, _ in arms) ^ 1, default)]
