"""C's memory as a circuit.

A pointer is an ordinary word: an offset in its low half, and the number of an object in its high
half. Arithmetic never carries from one into the other, so a pointer cannot stray into a neighbour.
An access through a pointer that is not constant becomes a multiplexer over all that it may reach.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flows.common.errors import Unsupported
from flows.formal import words
from flows.formal.aig import FALSE, TRUE, Aig
from flows.formal.words import Word

HALF = 32
OBJECT_SIZE_MAX = 1 << 17

# Each live, writable object's bits, and then one more: whether it has been given a value.
Contents = dict[int, Word]


@dataclass
class Object:
    name: str
    size: Callable[[], int]
    constant: Callable[[], Word] | None = None  # both are late, as a global may never be used


class Memory:
    def __init__(self, aig: Aig, undefined: Callable[[int, str], None]) -> None:
        self._aig = aig
        self._undefined = undefined  # told each condition under which C gives no meaning
        self.objects: list[Object] = [Object("NULL", lambda: 0)]

    def add(self, item: Object) -> Word:
        self.objects.append(item)
        return words.constant(len(self.objects) - 1 << HALF, 2 * HALF)

    def allocate(self, contents: Contents, name: str, value: Word, written: bool = True) -> Word:
        if len(value) > 8 * OBJECT_SIZE_MAX:
            raise Unsupported(f"a variable of more than {OBJECT_SIZE_MAX} bytes")
        contents[len(self.objects)] = value + (int(written),)
        return self.add(Object(name, lambda: len(value) // 8))

    def candidates(self, pointer: Word) -> Iterator[tuple[int, int]]:
        """Each object that the pointer may point into, and the condition under which it does."""
        high = pointer[HALF:]
        number = words.known(high)
        for each in range(len(self.objects)) if number is None else [number]:
            if each < len(self.objects) and words.may_equal(high, each):
                condition = words.equal(self._aig, high, words.constant(each, HALF))
                if condition != FALSE:
                    yield each, condition

    def move(self, pointer: Word, index: Word, stride: int) -> Word:
        """The pointer, `index` (signed) times `stride` bytes further on."""
        wide = 4 * HALF
        step, start = words.known(index), words.known(pointer[:HALF])
        if step is not None and start is not None:
            offset = words.constant(start + (step - (index[-1] << len(index))) * stride, wide)
        else:
            distance = words.multiply(self._aig, words.resize(index, wide, signed=True),
                                      words.constant(stride, wide))
            offset = words.add(self._aig, words.resize(pointer[:HALF], wide), distance)
        self._undefined(self._aig.any_of(offset[HALF:]), "a pointer leaves its object")
        return offset[:HALF] + pointer[HALF:]

    def _extent(self, contents: Contents, number: int, writing: bool) -> int:
        item = self.objects[number]
        if writing and item.constant:
            raise Unsupported(f"a write to the global '{item.name}' "
                              "(all of a model's state must be in its state argument)")
        return item.size() if item.constant or number in contents else 0

    def _places(self, contents: Contents, pointer: Word, size: int, align: int,
                writing: bool = False) -> list[tuple[int, int, int]]:
        """The condition, object and bit offset of each valid access; any other is undefined."""
        places = []
        low = pointer[:HALF]
        fixed = words.known(low)
        for number, condition in self.candidates(pointer):
            try:
                offsets = range(0, self._extent(contents, number, writing) - size + 1, align)
            except Unsupported:
                if condition == TRUE:
                    raise
                continue  # only a candidate: the proof must show that it is never the one
            for offset in offsets if fixed is None else [fixed] * (fixed in offsets):
                if words.may_equal(low, offset):
                    here = words.equal(self._aig, low[::-1], words.constant(offset, HALF)[::-1])
                    places.append((self._aig.both(condition, here), number, 8 * offset))
        self._undefined(self._aig.any_of(place[0] for place in places) ^ 1,
                        "an access is out of bounds or misaligned")
        return [place for place in places if place[0] != FALSE]

    def load(self, contents: Contents, pointer: Word, size: int, align: int = 1) -> Word:
        result = None
        for condition, number, start in self._places(contents, pointer, size, align):
            constant = self.objects[number].constant
            bits = constant() if constant else contents[number]
            if not constant:
                self._undefined(self._aig.both(condition, bits[-1] ^ 1),
                                "a variable is read before it has a value")
            value = bits[start:start + 8 * size]
            result = words.choose(self._aig, condition, value, result or value)
        return result or words.constant(0, 8 * size)

    def store(self, contents: Contents, pointer: Word, value: Word, align: int = 1) -> None:
        places = self._places(contents, pointer, len(value) // 8, align, writing=True)
        for condition, number, start in places:
            old, end = contents[number], start + len(value)
            new = words.choose(self._aig, condition, value, old[start:end])
            written = TRUE if condition == TRUE else self._aig.either(condition, old[-1])
            contents[number] = old[:start] + new + old[end:-1] + (written,)
