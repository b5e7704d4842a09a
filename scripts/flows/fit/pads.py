"""The chip's pins, and the cartridge's signal on each, from what sim/hdl/wiring.c writes.

Each port bit is a pin, except that a core with our port names gets the pads of a wrapper: data_i,
data_o and data_oe_o become one tristate bus, and dma_no an open-drain line.
"""

import re
from dataclasses import dataclass, field

from flows.common.job_files import Json


def spelled(item: Json, name: str | None = None) -> str:
    return (name or item["name"]) + (f"[{item['index']}]" if "index" in item else "")


@dataclass
class Pad:
    name: str
    direction: str
    feeds: list[int]  # the port bits that read it
    # Verilog, over the words of sim/hdl/chip_wrapper.h
    value: str
    driven: str
    tied: bool | None = None
    clock_ratio: int = 0
    ports: list[int] = field(default_factory=list)  # the port bits whose board it has
    signals: list[Json] = field(default_factory=list)  # each with its own "inverted"


class Pads:
    def __init__(self, job: Json) -> None:
        self.settings = [f"{name} {job[name]}" for name in ("cart", "compare", "settle", "memory")
                         if job.get(name)]
        self.transceivers: dict[str, Json] = job.get("transceivers", {})
        self.controls = {term["from"] for each in self.transceivers.values()
                         for term in each.values()}  # port bits
        self.ports: list[Json] = job["ports"]
        self.signals = {signal["bit"]: signal for signal in job["signals"]}
        self.all: list[Pad] = []
        self.merged: set[int] = set()  # port bits
        for signal in self.signals.values():
            self.merge(signal)
        for number, port in enumerate(self.ports):
            if number not in self.merged or (number in self.controls and not self.pad_of(number)):
                self.keep(number, port)

    def pad_of(self, number: int) -> list[int]:
        """The pad that has this port bit's level, if there is one."""
        return [n for n, pad in enumerate(self.all) if number in (*pad.ports, *pad.feeds)]

    def is_core_port(self, signal: Json) -> bool:
        port = self.ports[signal["from"]]
        return bool(signal["link"] == "port" and not signal["inverted"]
                    and port["name"] == signal["port"] and port["direction"] != "inout")

    def merge(self, signal: Json) -> None:
        if signal["is_input"] or not self.is_core_port(signal):
            return
        enable = self.signals.get(signal["enable"])
        value, driven = f"port_value[{signal['from']}]", f"port_driven[{signal['from']}]"
        if self.ports[signal["from"]].get("open_collector"):
            return
        if signal["open_drain"]:
            value, driven = "1'b0", f"{driven} & !{value}"
        elif enable and self.is_core_port(enable):
            driven += f" & port_value[{enable['from']}]"
            self.merged.add(enable["from"])
        else:
            return
        partner = self.signals.get(signal["partner"])
        feeds = [partner["from"]] if partner and self.is_core_port(partner) else []
        self.merged.update([signal["from"], *feeds])
        self.all.append(Pad(spelled(signal, signal["port"][:-1].rstrip("_")),
                            "inout" if feeds else "output", feeds, value, driven,
                            ports=[signal["from"]],
                            signals=[signal, partner] if partner and feeds else [signal]))

    def keep(self, number: int, port: Json) -> None:
        signals = [signal for signal in self.signals.values() if not signal["is_input"]
                   and signal["link"] == "port" and signal["from"] == number
                   and number not in self.merged]
        if source := self.signals.get(port["source"]):
            signals.append({**source, "inverted": port["inverted"] != source["active_low"]})
        self.all.append(Pad(spelled(port), port["direction"],
                            [] if port["direction"] == "output" else [number],
                            f"port_value[{number}]", f"port_driven[{number}]",
                            port["inverted"] if port["tied"] else None,
                            port.get("clock_ratio", 0), [number], signals))

    def carrying(self, *names: str) -> list[int]:
        """The pads with a signal whose whole name matches one of these regular expressions."""
        return [number for number, pad in enumerate(self.all)
                if any(re.fullmatch("|".join(names), signal["name"]) for signal in pad.signals)]

    def clocks(self) -> list[int]:
        return self.carrying("phi2") + [n for n, pad in enumerate(self.all) if pad.clock_ratio]

    def logic_module(self) -> str:
        """The design with the same three words as its wrapper, but with one bit to a pad."""
        last, bits = len(self.all) - 1, len(self.ports) - 1
        lines = [f"module chip_logic(input [{last}:0] level, output [{last}:0] value, driven);",
                 f"wire [{bits}:0] port_level, port_value, port_driven;",
                 "cartbench_top wrapped(port_level, port_value, port_driven);"]
        for number, pad in enumerate(self.all):
            lines += [f"assign port_level[{bit}] = level[{number}];" for bit in pad.feeds]
            lines.append(f"assign value[{number}] = {pad.value}, driven[{number}] = {pad.driven};")
        return "\n".join([*lines, "endmodule", ""])

    def identifiers(self) -> list[str]:
        """A plain Verilog name for each pad."""
        names = ["pin_" + re.sub(r"\W+", "_", pad.name, flags=re.A).strip("_") for pad in self.all]
        return [name if names.count(name) == 1 else f"{name}_{number}"
                for number, name in enumerate(names)]

    def in_own_names(self, text: str) -> str:
        """A note about the netlist, with the design's names in place of those."""
        names = dict(zip(self.identifiers(), (pad.name for pad in self.all)))
        return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), text)

    def netlist_header(self, module: str) -> str:
        """In the old style, which lets the body declare a port again as a wire or a register."""
        names = self.identifiers()
        return f"module {module} (\n    " + ",\n    ".join(names) + ");\n" + "".join(
            f"{pad.direction} {name};\n" for pad, name in zip(self.all, names))

    def board_lines(self, names: list[str]) -> list[str]:
        """What the design's own pin map says of the board, under these names for the pads."""
        lines = []
        for pad, name in zip(self.all, names):
            for port in (self.ports[number] for number in pad.ports):
                lines += [f"{port['pull']} {name}"] if "pull" in port else []
                lines += [f"open-collector {name}"] if port.get("open_collector") else []
        for bus, terms in self.transceivers.items():
            lines.append(f"transceiver {bus}" + "".join(
                f" {role} {'!' * term['inverted']}{names[self.pad_of(term['from'])[0]]}"
                for role, term in terms.items()))
        return lines

    def netlist_pin_map(self, names: list[str] | None = None) -> str:
        """Connects a module with that header, or with these names for the pads, to the bench."""
        lines, names = [*self.settings], names or self.identifiers()
        for pad, name in zip(self.all, names):
            bits = {signal["bit"] for signal in pad.signals}
            # One line connects both directions of an inout.
            lines += [f"{spelled(signal)} {'!' * signal['inverted']}{name}"
                      for signal in pad.signals
                      if signal["is_input"] or signal["partner"] not in bits]
            if pad.clock_ratio:
                inverted = self.ports[pad.feeds[0]]["inverted"]
                lines.append(f"clock {'!' * inverted}{name} {pad.clock_ratio}")
            elif pad.tied is not None:
                lines.append(f"tie {name} {pad.tied:d}")
            elif not pad.signals and not self.controls.intersection(pad.ports):
                lines.append(f"ignore {name}")
        for signal in self.signals.values():
            if signal["link"] == "absent":
                lines.append(f"absent {spelled(signal)}")
            elif signal["link"] == "constant":
                lines.append(f"{spelled(signal)} {signal['inverted']:d}")
        return "\n".join([*lines, *self.board_lines(names), ""])
