"""LLVM's integer operations. Each also tells under which condition it has no defined result."""

from collections.abc import Callable

from flows.common.errors import Unsupported
from flows.formal import words
from flows.formal.aig import FALSE, Aig
from flows.formal.llvm_syntax import integer, structure
from flows.formal.words import Word

WRAPPING: dict[str, Callable[[Aig, Word, Word], Word]] = {
    "add": words.add, "sub": words.subtract, "mul": words.multiply}
BINARY = {*WRAPPING, "and", "or", "xor", "shl", "lshr", "ashr", "udiv", "sdiv", "urem", "srem"}


def overflows(aig: Aig, name: str, a: Word, b: Word, signed: bool) -> int:
    wide = 2 * len(a) if name == "mul" else len(a) + 1
    exact = WRAPPING[name](aig, words.resize(a, wide, signed), words.resize(b, wide, signed))
    return words.equal(aig, exact, words.resize(exact[:len(a)], wide, signed)) ^ 1


def binary(aig: Aig, name: str, flags: set[str], a: Word, b: Word) -> tuple[Word, int]:
    width = len(a)
    if name in WRAPPING:
        return WRAPPING[name](aig, a, b), aig.any_of(
            overflows(aig, name, a, b, flag == "nsw") for flag in sorted(flags))
    if flags:
        raise Unsupported(f"'{name} {' '.join(sorted(flags))}' in LLVM IR")
    if name in ("and", "or", "xor"):
        gate = {"and": aig.both, "or": aig.either, "xor": aig.differ}[name]
        return tuple(map(gate, a, b)), FALSE
    if name in ("shl", "lshr", "ashr"):
        too_far = words.below(aig, b, words.constant(width, width)) ^ 1
        if name == "shl":
            return words.shift_left(aig, a, b), too_far
        return words.shift_right(aig, a, b, a[-1] if name == "ashr" else FALSE), too_far
    signed = name[0] == "s"
    undefined = aig.any_of(b) ^ 1
    if signed:
        lowest = words.equal(aig, a, words.constant(1 << width - 1, width))
        undefined = aig.either(undefined, aig.both(lowest, aig.all_of(b)))
    return words.divide(aig, a, b, signed)[name.endswith("rem")], undefined


def compare(aig: Aig, predicate: str, a: Word, b: Word) -> int:
    if predicate in ("eq", "ne"):
        return words.equal(aig, a, b) ^ (predicate == "ne")
    relation = predicate[1:]
    if predicate[0] not in "us" or relation not in ("lt", "ge", "gt", "le"):
        raise Unsupported(f"the comparison '{predicate}'")
    if relation in ("gt", "le"):
        a, b = b, a
    return words.below(aig, a, b, predicate[0] == "s") ^ (relation in ("ge", "le"))


def intrinsic(aig: Aig, name: str, arguments: list[Word]) -> tuple[Word, int]:
    """`name` is the part after "llvm.", such as "ctpop.i32"."""
    stem = name.rpartition(".")[0]
    if stem[1:].removesuffix(".with.overflow") in WRAPPING and stem[0] in "us":
        a, b = arguments
        pair = structure([integer(len(a)), integer(1)])
        value = words.resize(WRAPPING[stem[1:4]](aig, a, b), 8 * pair.offsets[1])
        flag = overflows(aig, stem[1:4], a, b, stem[0] == "s")
        return words.resize(value + (flag,), pair.bits), FALSE
    if stem in ("cttz", "ctlz"):
        word, (zero_is_undefined,) = arguments
        return (words.trailing_zeros(aig, word if stem == "cttz" else word[::-1]),
                aig.both(zero_is_undefined, aig.any_of(word) ^ 1))
    if stem == "ctpop":
        return words.count_ones(aig, arguments[0]), FALSE
    if stem == "bswap":
        starts = reversed(range(0, len(arguments[0]), 8))
        return tuple(bit for start in starts for bit in arguments[0][start:start + 8]), FALSE
    if stem == "expect":
        return arguments[0], FALSE
    raise Unsupported(f"the built-in 'llvm.{name}'")
