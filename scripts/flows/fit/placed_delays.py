"""The delays of a decoded fuse map, as a graph with a node for every product term."""

from flows.common.job_files import Json
from flows.fit.delays import FlipFlop, Function, Graph, Node

Inputs = list[tuple[Node, bool]]  # each with whether it is inverted


def product_of(inputs: Inputs, inverted: bool) -> Function:
    def given(levels: dict[Node, bool]) -> bool | None:
        if any(levels.get(node) == low for node, low in inputs):
            return inverted
        return not inverted if all(node in levels for node, _ in inputs) else None

    return given


class Builder:
    def __init__(self, logic: Json, ports: dict[int, int]) -> None:
        self.graph, self.ports = Graph(), ports
        self.ns = {name.removesuffix("_ps"): ps / 1000 for name, ps in logic["timing"].items()}
        # A pin that the part always drives is read back from its own driver.
        self.own = {cell["pad"] for cell in logic["cells"] if cell["pad"] >= 0 and (
            not cell["drive"]["products"] or cell["pad"] not in ports)}

    def source(self, kind: str, index: int) -> Node:
        if kind == "pad" and index in self.ports and index not in self.own:
            return "in", self.ports[index]
        return kind, index

    def total(self, cell: Json, role: str) -> Node:
        graph, node = self.graph, (role, cell["index"])
        terms: Inputs = []
        for number, product in enumerate(cell[role]["products"]):
            term, inputs = (role, cell["index"], number), []
            for kind, index, inverted, ps in product["literals"]:
                inputs.append((self.source(kind, index), inverted))
                graph.add(inputs[-1][0], term, ps / 1000)
            graph.functions[term] = product_of(inputs, False)
            graph.add(term, node, 0)
            terms.append((term, True))
        graph.functions[node] = product_of(terms, not cell[role]["inverted"])
        return node

    def join(self, sink: Node, delay: float, *sources: Node) -> Node:
        """With several sources, no one of them settles the sink."""
        for source in sources:
            self.graph.add(source, sink, delay)
        return sink

    def add_register(self, cell: Json, summed: Node) -> None:
        q, clock = ("register", cell["index"]), cell["clock"]
        data = self.total(cell, "bypass") if cell["bypassed"] else summed
        if not clock["products"]:
            self.join(q, self.ns["clear"], self.total(cell, "set"), self.total(cell, "reset"))
        elif cell["stores"] == "latch":
            self.join(q, self.ns["clock"], self.total(cell, "clock"), data)
        else:
            rising = clock["inverted"] == any(
                literal[2] for literal in clock["products"][0]["literals"][:1])
            self.graph.flip_flops.append(FlipFlop(
                self.total(cell, "clock"), rising, [(q, self.ns["clock"])],
                [(node, self.ns["setup"], self.ns["hold"])
                 for node in (data, self.total(cell, "enable"))]))

    def add(self, cell: Json) -> None:
        index, summed = cell["index"], self.total(cell, "logic")
        self.total(cell, "foldback")
        if cell["xor"]["products"]:
            summed = self.join(("summed", index), 0, summed, self.total(cell, "xor"))
        if cell["stores"]:
            self.add_register(cell, summed)
        values = self.join(("result", index), self.ns["result"], summed), ("register", index)
        self.join(("feedback", index), 0, values[cell["feedback_registered"]])
        self.join(("pad", index), cell["output_ps"] / 1000, values[cell["pin_registered"]])
        if (port := self.ports.get(cell["pad"])) is not None:
            self.join(("out", port), 0, ("pad", index))
            self.join(("drive", port), cell["drive_ps"] / 1000, self.total(cell, "drive"))


def graph_of(logic: Json, ports: dict[int, int]) -> Graph:
    """`ports` has the number in Pads.all of each of the part's pads that is in use."""
    builder = Builder(logic, ports)
    for cell in logic["cells"]:
        builder.add(cell)
    return builder.graph
