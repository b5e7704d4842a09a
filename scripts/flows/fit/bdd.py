"""Boolean functions as binary decision diagrams, and their sums of products.

A function is a number: 0, 1, or a node. A lower variable is nearer the root.
"""

from typing import NamedTuple

Cube = tuple[tuple[int, bool], ...]  # each variable with its level

LEAF = 1 << 60


class Cover(NamedTuple):
    cubes: tuple[Cube, ...]
    total: int


class Diagrams:
    def __init__(self) -> None:
        self.nodes = [(LEAF, 0, 0), (LEAF, 1, 1)]  # variable, low, high
        self.supports: list[int] = [0, 0]  # a bit to a variable
        self.numbers: dict[tuple[int, int, int], int] = {}
        self.choices: dict[tuple[int, int, int], int] = {}
        self.cofactors: dict[tuple[int, int, bool], int] = {}
        self.covers: dict[tuple[int, int], Cover] = {}
        self.too_few: dict[tuple[int, int], int] = {}

    def node(self, variable: int, low: int, high: int) -> int:
        if low == high:
            return low
        key = variable, low, high
        if key not in self.numbers:
            self.numbers[key] = len(self.nodes)
            self.nodes.append(key)
            self.supports.append(1 << variable | self.supports[low] | self.supports[high])
        return self.numbers[key]

    def variable(self, variable: int) -> int:
        return self.node(variable, 0, 1)

    def support(self, f: int) -> list[int]:
        found, rest = [], self.supports[f]
        while rest:
            found.append(rest.bit_length() - 1)
            rest ^= 1 << found[-1]
        return found

    def literal(self, f: int) -> int | None:
        """The variable that f is, or is the inverse of."""
        variable, low, high = self.nodes[f]
        return variable if low + high == 1 else None

    def split(self, f: int, variable: int) -> tuple[int, int]:
        top, low, high = self.nodes[f]
        return (low, high) if top == variable else (f, f)

    def choose(self, f: int, g: int, h: int) -> int:
        """f ? g : h"""
        if f < 2 or g == h:
            return g if f else h
        if g == 1 and h == 0:
            return f
        key = f, g, h
        if key not in self.choices:
            top = min(self.nodes[f][0], self.nodes[g][0], self.nodes[h][0])
            f0, f1 = self.split(f, top)
            g0, g1 = self.split(g, top)
            h0, h1 = self.split(h, top)
            self.choices[key] = self.node(top, self.choose(f0, g0, h0), self.choose(f1, g1, h1))
        return self.choices[key]

    def invert(self, f: int) -> int:
        return self.choose(f, 0, 1)

    def differ(self, f: int, g: int) -> int:
        return self.choose(f, self.invert(g), g)

    def given(self, f: int, variable: int, level: bool) -> int:
        if not self.supports[f] >> variable & 1:
            return f
        top, low, high = self.nodes[f]
        if top == variable:
            return high if level else low
        key = f, variable, level
        if key not in self.cofactors:
            self.cofactors[key] = self.node(top, self.given(low, variable, level),
                                            self.given(high, variable, level))
        return self.cofactors[key]

    def substitute(self, f: int, variable: int, g: int) -> int:
        return self.choose(g, self.given(f, variable, True), self.given(f, variable, False))

    def common_literals(self, f: int) -> Cube:
        """The narrowest single product that is true wherever f is."""
        common: dict[int, frozenset[tuple[int, bool]]] = {1: frozenset()}

        def visit(g: int) -> frozenset[tuple[int, bool]]:
            if g not in common:
                top, low, high = self.nodes[g]
                common[g] = (visit(low) & visit(high) if low and high
                             else visit(low or high) | {(top, bool(high))})
            return common[g]

        return tuple(sorted(visit(f))) if f else ()

    def product(self, cube: Cube) -> int:
        f = 1
        for variable, level in sorted(cube, reverse=True):
            f = self.node(variable, 0, f) if level else self.node(variable, f, 0)
        return f

    def cover(self, lower: int, upper: int, most: int) -> Cover | None:
        """Minato and Morreale's irredundant sum of prime products between two functions.

        None if it has more than `most` products: one polarity often has thousands.
        """
        if lower == 0:
            return Cover((), 0)
        key = lower, upper
        if key not in self.covers and most > self.too_few.get(key, 0):
            found = Cover(((),), 1) if upper == 1 else self.split_cover(lower, upper, most)
            if found:
                self.covers[key] = found
            else:
                self.too_few[key] = most
        found = self.covers.get(key)
        return found if found and len(found.cubes) <= most else None

    def split_cover(self, lower: int, upper: int, most: int) -> Cover | None:
        top = min(self.nodes[lower][0], self.nodes[upper][0])
        (l0, l1), (u0, u1) = self.split(lower, top), self.split(upper, top)
        low = self.cover(self.choose(u1, 0, l0), u0, most)
        high = low and self.cover(self.choose(u0, 0, l1), u1, most - len(low.cubes))
        if not low or not high:
            return None
        left = self.choose(self.choose(low.total, 0, l0), 1, self.choose(high.total, 0, l1))
        rest = self.cover(left, self.choose(u0, u1, 0) if left else 0,
                          most - len(low.cubes) - len(high.cubes))
        if not rest:
            return None
        return Cover((*(((top, False), *cube) for cube in low.cubes),
                      *(((top, True), *cube) for cube in high.cubes), *rest.cubes),
                     self.choose(rest.total, 1, self.node(top, low.total, high.total)))

    def products(self, f: int, most: int) -> tuple[Cube, ...] | None:
        found = self.cover(f, f, most)
        return found.cubes if found else None
