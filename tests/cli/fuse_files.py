"""Fuse maps set one option at a time, by the families' documents, without cartbench's writer."""

import re

from made_up_parts import ATF, XC, XC_PACKAGE, XcPart, atf_part


def checksum(fuses):
    return sum(bit << n % 8 for n, bit in enumerate(fuses)) & 0xFFFF


def jedec(header, fuses, pin_count, vectors=()):
    """A vector is a dictionary of pins and their states."""
    lines = ["\x02" + header, f"QF{len(fuses)}", f"QP{pin_count}", "F0",
             "L0\n" + "\n".join("".join(map(str, fuses[n:n + 80]))
                                for n in range(0, len(fuses), 80)),
             f"C{checksum(fuses):04X}",
             *(f"V{n + 1} " + "".join(vector.get(pin + 1, "N") for pin in range(pin_count))
               for n, vector in enumerate(vectors)), "\x03"]
    body = "*\n".join(lines)
    return body + f"{sum(body.encode()) & 0xFFFF:04X}\n"


def fuses_of(text):
    fuses = [0] * int(re.search(r"QF(\d+)", text)[1])
    for first, bits in re.findall(r"\*\s*L(\d+)\s([01\s]*)", text):
        bits = "".join(bits.split())
        fuses[int(first):int(first) + len(bits)] = map(int, bits)
    return fuses


def flipped(text, fuse):
    """The same file with one fuse changed, and the fuse checksum made right again."""
    fuses = fuses_of(text)
    fuses[fuse] ^= 1
    return re.sub(r"\*\s*C[0-9A-F]{4}\*", f"*\nL{fuse} {fuses[fuse]}*\nC{checksum(fuses):04X}*",
                  text[:text.index("\x03") + 1]) + "0000\n"


class AtfFuses:
    """Macrocells count from 1. A literal is the database's name, after a ! if inverted."""

    def __init__(self, part=None, name=ATF, package="TQFP52"):
        self.part, self.name, self.package = part or atf_part(), name, package
        first, end = self.part["ranges"]["reserved"]
        self.fuses, self.routed = [1] * first + [0] * (end - first), {}
        for cell in range(1, len(self.part["macrocells"]) + 1):
            self.cell(cell, pt_power="on", cas_mux="GND", xor_invert="on", xor_b_mux="VCC_pt12",
                      oe_mux="GND", pt5_func="as", pt4_func="clk", gclk_mux="GCLK1", gclr_mux="GND",
                      d_mux="comb", o_mux="comb", fb_mux="comb", storage="dff", low_power="off",
                      slew_rate="slow", output_driver="push_pull",
                      **{f"pt{n}_mux": "sum" for n in range(1, 6)})
            for start, *_ in self.part["macrocells"][f"MC{cell}"]["pterm_ranges"].values():
                self.fuses[start:start + self.width] = [0] * self.width
        for switch in self.part["switches"].values():
            self.put(switch["mux"], "GND1")
        for name, net in self.part["globals"].items():
            self.net(name, invert="off", **({"mux": "GND1" if "OE" in name else "C1_PAD"}
                                            if "mux" in net else {}))
        self.config(arming_switch="armed", jtag_pin_func="jtag", read_protection="off",
                    pd1_pin_func="user", pd2_pin_func="user")

    @property
    def width(self):
        return len(self.part["blocks"]["A"]["pterm_points"])

    def put(self, option, value):
        for place, fuse in enumerate(option["fuses"]):
            self.fuses[fuse] = option["values"][value] >> place & 1

    def cell(self, number, **options):
        for name, value in options.items():
            if name in self.part["macrocells"][f"MC{number}"]:
                self.put(self.part["macrocells"][f"MC{number}"][name], value)

    def net(self, name, **options):
        for option, value in options.items():
            self.put(self.part["globals"][name][option], value)

    def config(self, **options):
        for name, value in options.items():
            self.put(self.part["config"][name], value)

    def term(self, number, term, *literals):
        block = next(b for b in self.part["blocks"].values() if f"MC{number}" in b["macrocells"])
        start = self.part["macrocells"][f"MC{number}"]["pterm_ranges"][f"PT{term}"][0]
        self.fuses[start:start + self.width] = [1] * self.width
        for literal in literals:
            line = signal = literal.lstrip("!")
            if not signal.endswith("_FLB"):
                switch = next(s for s in block["switches"] if self.routed.get(s, signal) == signal
                              and signal in self.part["switches"][s]["mux"]["values"])
                self.routed[switch] = signal
                self.put(self.part["switches"][switch]["mux"], signal)
                line = switch + ("_N" if literal[0] == "!" else "_P")
            self.fuses[start + block["pterm_points"][line]] = 0

    def pin(self, pad):
        return int(self.part["pins"][self.package][pad])

    def text(self, vectors=()):
        return jedec(f"JEDEC file for: {self.name}\n", self.fuses, int(self.package[4:]), vectors)


class XcFuses:
    """Macrocells count from 0, through all four blocks."""

    def __init__(self):
        self.part, self.fuses, self.routed = XcPart(), [0] * (4 * 108 * 108), {}
        for block in range(4):
            self.block(block, ENABLE="on")

    def blow(self, block, row, column, bit, level):
        before = column * 32 + block * 8 if column < 9 else 288 + (column - 9) * 24 + block * 6
        self.fuses[row * 432 + before + bit] = level

    def put(self, option, value, block, place=0):
        places, values = option
        for n, (row, b) in enumerate(reversed(places)):
            self.blow(block, row, (b + place) % 9, 6 + (b + place) // 9, values[value] >> n & 1)

    def cell(self, number, **options):
        for name, value in options.items():
            self.put(self.part.cell[name], value, *divmod(number, 18))

    def block(self, number, **options):
        for name, value in options.items():
            self.put(self.part.block[name], value, number)

    def config(self, **options):
        for name, value in options.items():
            self.put(self.part.globals[name], value, 0)

    def term(self, number, term, use, *literals):
        block, place = divmod(number, 18)
        self.cell(number, **{f"PT[{term}].ALLOC": use})
        for literal in literals:
            signal = literal.lstrip("!")
            line = next(n for n, (_, values) in enumerate(self.part.inputs)
                        if signal in values and self.routed.get((block, n), signal) == signal)
            self.routed[block, line] = signal
            self.put(self.part.inputs[line], signal, block)
            self.blow(block, 2 * line + (literal[0] != "!"), term + 5 * (place % 3), place // 3, 1)

    def pin(self, number):
        return self.part.pins[self.part.sites[number]]

    def text(self, vectors=()):
        return jedec(f"*\nN DEVICE {XC}-10-{XC_PACKAGE}", self.fuses, 64, vectors)
