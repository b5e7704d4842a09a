"""Two's-complement arithmetic on words: tuples of literals, least significant first."""

from flows.formal.aig import FALSE, TRUE, Aig

Word = tuple[int, ...]


def constant(value: int, width: int) -> Word:
    return tuple(value >> bit & 1 for bit in range(width))


def known(word: Word) -> int | None:
    """The word's unsigned value, if every bit is a constant."""
    if word and max(word) > TRUE:
        return None
    return sum(bit << place for place, bit in enumerate(word))


def may_equal(word: Word, value: int) -> bool:
    return all(bit > TRUE or bit == value >> place & 1 for place, bit in enumerate(word))


def free(aig: Aig, width: int) -> Word:
    return tuple(aig.free() for _ in range(width))


def resize(word: Word, width: int, signed: bool = False) -> Word:
    return word[:width] + (word[-1] if signed else FALSE,) * (width - len(word))


def invert(word: Word) -> Word:
    return tuple(bit ^ 1 for bit in word)


def choose(aig: Aig, condition: int, then: Word, otherwise: Word) -> Word:
    if then == otherwise:
        return then
    return tuple(aig.choose(condition, a, b) for a, b in zip(then, otherwise, strict=True))


def equal(aig: Aig, a: Word, b: Word) -> int:
    return aig.all_of(aig.differ(x, y) ^ 1 for x, y in zip(a, b, strict=True))


def below(aig: Aig, a: Word, b: Word, signed: bool = False) -> int:
    if signed:
        a, b = a[:-1] + b[-1:], b[:-1] + a[-1:]
    result = FALSE
    for x, y in zip(a, b, strict=True):
        result = aig.choose(aig.differ(x, y), y, result)
    return result


def add(aig: Aig, a: Word, b: Word, carry: int = FALSE) -> Word:
    total = []
    for x, y in zip(a, b, strict=True):
        half = aig.differ(x, y)
        total.append(aig.differ(half, carry))
        carry = aig.either(aig.both(x, y), aig.both(half, carry))
    return tuple(total)


def subtract(aig: Aig, a: Word, b: Word) -> Word:
    return add(aig, a, invert(b), TRUE)


def negate_if(aig: Aig, condition: int, word: Word) -> Word:
    return choose(aig, condition, subtract(aig, constant(0, len(word)), word), word)


def multiply(aig: Aig, a: Word, b: Word) -> Word:
    if a.count(FALSE) > b.count(FALSE):
        a, b = b, a
    product = constant(0, len(a))
    for place, bit in enumerate(b):
        if bit != FALSE:
            row = tuple(aig.both(bit, x) for x in a[:len(a) - place])
            product = product[:place] + add(aig, product[place:], row)
    return product


def divide(aig: Aig, a: Word, b: Word, signed: bool) -> tuple[Word, Word]:
    """Quotient and remainder, rounded towards zero as in C."""
    if signed:
        whole, rest = divide(aig, negate_if(aig, a[-1], a), negate_if(aig, b[-1], b), False)
        return negate_if(aig, aig.differ(a[-1], b[-1]), whole), negate_if(aig, a[-1], rest)
    divisor = b + (FALSE,)
    whole, rest = (), constant(0, len(a))
    for bit in reversed(a):
        rest = (bit,) + rest
        fits = below(aig, rest, divisor) ^ 1
        rest = choose(aig, fits, subtract(aig, rest, divisor), rest)[:-1]
        whole = (fits,) + whole
    return whole, rest


def shift_right(aig: Aig, word: Word, count: Word, fill: int = FALSE) -> Word:
    for place, bit in enumerate(count):
        if bit != FALSE:
            distance = min(1 << place, len(word))
            word = choose(aig, bit, word[distance:] + (fill,) * distance, word)
    return word


def shift_left(aig: Aig, word: Word, count: Word) -> Word:
    return shift_right(aig, word[::-1], count)[::-1]


def count_ones(aig: Aig, word: Word) -> Word:
    total = constant(0, len(word).bit_length())
    for bit in word:
        total = add(aig, total, constant(0, len(total)), bit)
    return resize(total, len(word))


def trailing_zeros(aig: Aig, word: Word) -> Word:
    count = constant(len(word), len(word))
    for place in reversed(range(len(word))):
        count = choose(aig, word[place], constant(place, len(word)), count)
    return count
