"""Reads the LLVM assembly that `clang -O0 -S -emit-llvm` writes for a 64-bit little-endian target.

A module is only indexed here. Each line is parsed when it is first reached, so a model may sit
beside code that could never be a circuit, such as its calls to snprintf.
"""

import re
from dataclasses import dataclass, field

from flows.common.errors import Unsupported

TOKEN = re.compile(r'[%@c]?"[^"]*"|[%@!#]?[-\w.$]+|\S')
POINTER_BITS = 64


@dataclass(frozen=True)
class Type:
    kind: str  # int, pointer, array, struct or void
    bits: int  # of a value; an aggregate is held as its image in memory
    size: int
    align: int
    members: tuple["Type", ...] = ()  # an array has one
    offsets: tuple[int, ...] = ()

    def member(self, index: int) -> tuple["Type", int]:
        """The type and byte offset of a field or element."""
        if self.kind == "array":
            return self.members[0], index * self.members[0].size
        return self.members[index], self.offsets[index]


VOID = Type("void", 0, 0, 1)
POINTER = Type("pointer", POINTER_BITS, 8, 8)


def integer(bits: int) -> Type:
    size = 1 << max(0, (bits - 1).bit_length() - 3)
    return Type("int", bits, size, size)


def structure(members: list[Type], packed: bool = False) -> Type:
    size, align, offsets = 0, 1, []
    for member in members:
        if not packed:
            if member.align > 8:
                raise Unsupported("a 128-bit field")  # its alignment depends on clang's version
            size += -size % member.align
            align = max(align, member.align)
        offsets.append(size)
        size += member.size
    size += -size % align
    return Type("struct", 8 * size, size, align, tuple(members), tuple(offsets))


@dataclass
class Function:
    module: "Module"
    name: str
    heading: str
    blocks: dict[str, list[str]] = field(default_factory=dict)  # in the order written


class Module:
    def __init__(self, text: str) -> None:
        self.functions: dict[str, Function] = {}
        self.variables: dict[str, str] = {}
        self.exported: set[str] = set()
        self.type_texts: dict[str, str] = {}
        self._metadata: dict[str, str] = {}
        lines = iter(text.splitlines())
        for line in lines:
            name, _, rest = line.partition(" = ")
            if line.startswith("define "):
                body = []
                while (inner := next(lines)) != "}":
                    body.append(inner)
                self._add_function(line, body)
            elif line.startswith("@") and not re.match(r"extern(al|_weak) ", rest):
                if name in ("@llvm.global_ctors", "@llvm.global_dtors"):
                    raise Unsupported("a constructor function")
                self.variables[name] = rest
                self._export(name, rest)
            elif line.startswith("%"):
                self.type_texts[name] = rest.removeprefix("type ")
            elif line.startswith("!"):
                self._metadata[name] = rest
            elif name == "target datalayout" and (rest[1] != "e" or "-p:32" in rest):
                raise Unsupported("a compiler target that is not 64-bit and little-endian")

    def _export(self, name: str, linkage: str) -> None:
        if not linkage.startswith(("internal ", "private ")):
            self.exported.add(name)

    def _add_function(self, heading: str, body: list[str]) -> None:
        name = next(token for token in TOKEN.findall(heading) if token[0] == "@")
        function = self.functions[name] = Function(self, name, heading)
        self._export(name, heading.removeprefix("define "))
        block: list[str] = []
        for line in body:
            if label := re.match(r'([-\w.$]+|"[^"]*"):', line):
                block = function.blocks["%" + label[1]] = []
            elif line.startswith(("    ", "  ]")):  # the cases of a switch
                block[-1] += line
            elif line.strip():
                block.append(line)

    def source_line(self, line: str) -> str:
        """"file:line" of an instruction, or "" if clang gave it none."""
        reference = re.search(r"!dbg (!\d+)", line)
        location = self._metadata[reference[1]] if reference else ""
        number = re.search(r"line: (\d+).*scope: (!\d+)", location)
        file = number and re.search(r"file: (!\d+)", self._metadata[number[2]])
        name = file and re.search(r'filename: "([^"]*)"', self._metadata[file[1]])
        if not name or not number:
            return ""
        return f"{unescape(name[1]).decode(errors='replace')}:{number[1]}"


def unescape(text: str) -> bytes:
    return re.sub(rb"\\(\\|[0-9A-F]{2})",
                  lambda m: b"\\" if m[1] == b"\\" else bytes([int(m[1], 16)]), text.encode())


class Cursor:
    """The tokens of one line."""

    def __init__(self, module: Module, line: str) -> None:
        self.module = module
        self._tokens: list[str] = TOKEN.findall(line)[::-1]

    def peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def take(self) -> str:
        if not self._tokens:
            raise Unsupported("a line of LLVM IR that ends early")
        return self._tokens.pop()

    def accept(self, token: str) -> bool:
        return self.peek() == token and bool(self.take())

    def expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self.accept(token):
                raise Unsupported(f"'{self.peek()}' in LLVM IR, in place of '{token}'")

    def accept_any(self, *tokens: str) -> set[str]:
        found = set()
        while self.peek() in tokens:
            found.add(self.take())
        return found

    def another(self) -> bool:
        """Takes a comma, unless only metadata follows it."""
        return self.accept(",") and not self.peek().startswith("!")

    def skip_brackets(self) -> None:
        self.expect("(")
        while not self.accept(")"):
            if self.peek() == "(":
                self.skip_brackets()
            else:
                self.take()

    def attributes(self) -> Type | None:
        """Skips a parameter's attributes. Returns the type that it is a copy of, if `byval`."""
        copied = None
        while True:
            if self.accept("byval"):
                self.expect("(")
                copied = self.type()
                self.expect(")")
            elif self.accept("align"):
                self.take()
            elif self.accept_any("sret", "dereferenceable"):
                self.skip_brackets()
            elif not self.accept_any("noundef", "zeroext", "signext", "noalias", "nonnull",
                                     "writable", "dead_on_unwind"):
                return copied

    def type(self) -> Type:
        first = self.take()
        # Named types are looked up last: behind a pointer they may be opaque, or recursive.
        result = self._literal_type(first)
        while self.peek() in ("*", "("):
            if self.peek() == "(":
                self.skip_brackets()  # a function type: a call needs only its result
            else:
                self.take()
                result = POINTER
        if result:
            return result
        if first in self.module.type_texts:
            return Cursor(self.module, self.module.type_texts[first]).type()
        raise Unsupported("a vector type" if first == "<" else f"the type '{first}'")

    def _literal_type(self, first: str) -> Type | None:
        if re.fullmatch(r"i\d+", first):
            return integer(int(first[1:]))
        if first == "[":
            count = int(self.take())
            self.expect("x")
            element = self.type()
            self.expect("]")
            size = count * element.size
            return Type("array", 8 * size, size, element.align, (element,))
        packed = first == "<" and self.accept("{")
        if packed or first == "{":
            members = []
            while not self.accept("}"):
                members.append(self.type())
                self.accept(",")
            if packed:
                self.expect(">")
            return structure(members, packed)
        return {"void": VOID, "ptr": POINTER}.get(first)
