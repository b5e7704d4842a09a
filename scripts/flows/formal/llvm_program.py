"""Links LLVM modules, and gives the value of their constants and globals."""

from collections.abc import Callable, Mapping
from functools import cache

from flows.common.errors import CannotRun, Unsupported
from flows.formal import words
from flows.formal.aig import FALSE, TRUE, Aig
from flows.formal.llvm_memory import OBJECT_SIZE_MAX, Memory, Object
from flows.formal.llvm_syntax import Cursor, Function, Module, Type, unescape
from flows.formal.words import Word

CLOSERS = {"[": "]", "{": "}"}


class Program:
    def __init__(self, aig: Aig, modules: list[Module]) -> None:
        self.aig = aig
        self.memory = Memory(aig, self.undefined_if)
        self.functions: dict[int, Function] = {}  # by object number
        # Where execution stands, and what has been found to be undefined on the way.
        self.guard = TRUE
        self.where: Callable[[], str] = lambda: ""
        self.undefined: dict[str, int] = {}
        self._addresses: dict[tuple[Module | None, str], Word] = {}
        self._exporters: dict[str, Module] = {}
        for module in modules:
            for name in module.exported:
                if self._exporters.setdefault(name, module) is not module:
                    raise CannotRun(f"the C model defines '{name[1:]}' twice")

    def undefined_if(self, condition: int, what: str) -> None:
        condition = self.aig.both(self.guard, condition)
        if condition != FALSE:
            key = f"{self.where()}: {what}"
            self.undefined[key] = self.aig.either(self.undefined.get(key, FALSE), condition)

    def exported_function(self, name: str) -> Function:
        return self._exporters["@" + name].functions["@" + name]

    def address(self, module: Module, name: str) -> Word:
        defined = name in module.functions or name in module.variables
        home = module if defined else self._exporters.get(name)
        if (home, name) not in self._addresses:
            if home and name in home.functions:
                self.functions[len(self.memory.objects)] = home.functions[name]
            self._addresses[home, name] = self.memory.add(self._global(home, name))
        return self._addresses[home, name]

    def _global(self, module: Module | None, name: str) -> Object:
        if module and name in module.functions:
            return Object(name[1:], lambda: 0)

        @cache
        def value() -> Word:
            if not module:
                raise Unsupported(f"'{name[1:]}', which none of the model's files defines")
            cursor = Cursor(module, module.variables[name])
            cursor.accept_any("private", "internal", "dso_local", "hidden", "unnamed_addr",
                              "local_unnamed_addr")
            if not cursor.accept_any("constant", "global"):
                raise Unsupported(f"the {cursor.peek()} global '{name[1:]}'")
            kind = cursor.type()
            if kind.size > OBJECT_SIZE_MAX:
                raise Unsupported(f"'{name[1:]}', of more than {OBJECT_SIZE_MAX} bytes")
            return words.resize(self.value(cursor, kind, {}), 8 * kind.size)

        return Object(name[1:], lambda: len(value()) // 8, value)

    def operand(self, cursor: Cursor, names: Mapping[str, Word]) -> Word:
        """Reads a type and a value."""
        return self.value(cursor, cursor.type(), names)

    def value(self, cursor: Cursor, kind: Type, names: Mapping[str, Word]) -> Word:
        token = cursor.take()
        if token[0] == "%":
            return names[token]
        if token[0] == "@":
            return self.address(cursor.module, token)
        if token.lstrip("-").isdigit():
            return words.constant(int(token), kind.bits)
        if token in ("null", "zeroinitializer", "false", "true"):
            return words.constant(token == "true", kind.bits)
        if token == "undef":  # padding
            return words.free(self.aig, kind.bits)
        if token.startswith('c"'):
            return words.constant(int.from_bytes(unescape(token[2:-1]), "little"), kind.bits)
        if token == "<" and cursor.accept("{"):
            image = self._aggregate(cursor, kind, "}", names)
            cursor.expect(">")
            return image
        if token in CLOSERS:
            return self._aggregate(cursor, kind, CLOSERS[token], names)
        if token in ("getelementptr", "bitcast"):
            cursor.accept_any("inbounds", "nuw")
            cursor.expect("(")
            result = (self.bitcast if token == "bitcast" else self.element)(cursor, names)
            cursor.expect(")")
            return result
        raise Unsupported(f"the constant '{token}' in LLVM IR")

    def _aggregate(self, cursor: Cursor, kind: Type, closer: str,
                   names: Mapping[str, Word]) -> Word:
        image = [FALSE] * kind.bits
        index = 0
        while not cursor.accept(closer):
            start = 8 * kind.member(index)[1]
            member = self.operand(cursor, names)
            image[start:start + len(member)] = member
            cursor.accept(",")
            index += 1
        return tuple(image)

    def bitcast(self, cursor: Cursor, names: Mapping[str, Word]) -> Word:
        value = self.operand(cursor, names)
        cursor.expect("to")
        if cursor.type().kind != "pointer":
            raise Unsupported("a bitcast to other than a pointer")
        return value

    def element(self, cursor: Cursor, names: Mapping[str, Word]) -> Word:
        """getelementptr"""
        kind = cursor.type()
        cursor.expect(",")
        pointer = self.operand(cursor, names)
        kind = Type("array", 0, 0, 1, (kind,))  # the first index steps over whole objects
        while cursor.another():
            index = self.operand(cursor, names)
            if kind.kind == "array":
                kind = kind.members[0]
                pointer = self.memory.move(pointer, index, kind.size)
            else:
                kind, offset = kind.member(words.known(index) or 0)
                pointer = self.memory.move(pointer, words.constant(1, 2), offset)
        return pointer
