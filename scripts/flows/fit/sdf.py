"""The routed design's delays, from the SDF and JSON files that nextpnr writes."""

import re

from flows.common.job_files import Json
from flows.fit.delays import FlipFlop, Function, Graph, Node

# nextpnr leaves the pads out. These are the slow corner of IceStorm's HX tables, in nanoseconds.
PAD_IN, PAD_OUT = 1.2, 4.6

CLOCKS = {"CLK": "NEG_CLK", "RCLK": "NEG_CLK_R", "WCLK": "NEG_CLK_W"}  # and what inverts each
NAME = r"((?:\\.|[^\s\\()])+)"
TIMES = r"((?: \([-\d.:]*\))+)"


def plain(name: str) -> str:
    return re.sub(r"\\(.)", r"\1", name)


def slowest(times: str) -> list[float]:
    """The last of each triple. The file counts in picoseconds."""
    return [float(time) / 1000 for time in re.findall(r"([-\d.]+)\)", times)]


def look_up_table(cell: str, table: str, connected: list[int]) -> Function:
    """An input that is not connected is low."""
    unused = 15 - sum(1 << n for n in connected)

    def function(levels: dict[Node, bool]) -> bool | None:
        results = {bool(int(table, 2) >> row & 1) for row in range(16) if not row & unused
                   and all(levels.get(f"{cell}/I{n}", row >> n & 1) == row >> n & 1
                           for n in connected)}
        return results.pop() if len(results) == 1 else None

    return function


def read(text: str, cells: Json, io_cells: dict[int, str]) -> Graph:
    graph = Graph()
    for source, sink, times in re.findall(rf"\(INTERCONNECT {NAME} {NAME}{TIMES}", text):
        graph.add(plain(source), plain(sink), max(slowest(times)))
    for block in text.split("(CELLTYPE")[1:]:
        instance = re.search(rf"\(INSTANCE {NAME}", block)
        if not instance:
            continue
        cell = plain(instance[1])
        parameters = cells[cell]["parameters"]
        if table := parameters.get("LUT_INIT"):
            graph.functions[f"{cell}/O"] = look_up_table(
                cell, table, [n for n in range(4) if cells[cell]["connections"].get(f"I{n}")])
            graph.functions[f"{cell}/COUT"] = lambda _: None
        flip_flops = {clock: FlipFlop(f"{cell}/{clock}", "1" not in parameters.get(inverts, ""))
                      for clock, inverts in CLOCKS.items()}
        for source, sink, times in re.findall(rf"\(IOPATH {NAME} {NAME}{TIMES}", block):
            if source in flip_flops:
                flip_flops[source].outputs.append((f"{cell}/{plain(sink)}", max(slowest(times))))
            else:
                graph.add(f"{cell}/{plain(source)}", f"{cell}/{plain(sink)}", max(slowest(times)))
        for pin, clock, times in re.findall(
                rf"\(SETUPHOLD \(posedge {NAME}\) \(\w+ {NAME}\){TIMES}", block):
            is_reset = pin == "SR" and "1" in parameters.get("ASYNC_SR", "")
            if clock in flip_flops and not is_reset:
                setup, hold = slowest(times)
                flip_flops[clock].inputs.append((f"{cell}/{plain(pin)}", setup, hold))
        graph.flip_flops += [ff for ff in flip_flops.values() if ff.outputs or ff.inputs]
    for pad, cell in io_cells.items():
        graph.add(("in", pad), f"{cell}/D_IN_0", PAD_IN)
        graph.add(f"{cell}/D_OUT_0", ("out", pad), PAD_OUT)
        graph.add(f"{cell}/OUTPUT_ENABLE", ("drive", pad), PAD_OUT)
    return graph
