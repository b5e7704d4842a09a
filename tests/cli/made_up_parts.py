"""Two parts that no maker has, one of each family, laid out like the real fuse databases.

Their macrocells have the real ones' options. Every fuse's place, every routing choice and every pin
is drawn from a seed, so nothing here comes from those databases. Run as a program, it writes them
into a folder.
"""

import json
import random
import sys
from pathlib import Path

ATF, ATF_PACKAGE = "ATF1599AS", "TQFP52"
XC, XC_PACKAGE = "XC9599XL", "VQ64"

ATF_CELL = {
    "pt1_mux": "sum flb", "pt2_mux": "xor sum", "pt3_mux": "sum ar", "pt4_mux": "clk_ce sum",
    "pt5_mux": "sum as_oe", "pt4_func": "clk ce", "pt5_func": "as oe", "gclr_mux": "GND GCLR",
    "gclk_mux": "GCLK3 GCLK1 GCLK2", "cas_mux": "sum GND", "xor_b_mux": "ff_qn VCC_pt12",
    "xor_invert": "off on", "storage": "dff latch", "d_mux": "comb fast", "o_mux": "comb sync",
    "fb_mux": "comb sync", "oe_mux": "GOE1 GND GOE2 GOE3 VCC_pt5 GOE4 GOE5 GOE6",
    "slew_rate": "slow fast", "output_driver": "open_drain push_pull", "low_power": "on off",
    "pt_power": "off on"}
# These share the fuse of another option.
ATF_SHARED = {"reset": ("xor_invert", "VCC GND"), "dfast_mux": ("o_mux", "pt2 pad")}
ATF_CONFIG = {"termination": "high_z bus_keeper", "pd1_pin_func": "user pd",
              "pd2_pin_func": "user pd", "reset_hysteresis": "small large",
              "arming_switch": "safe armed", "read_protection": "on off",
              "jtag_pin_func": "user jtag"}

XC_CELL = {
    "CE_MUX": "NONE PT3 PT2", "CLK_INV": "", "CLK_MUX": "PT FCLK2 FCLK0 FCLK1",
    "EXPORT_CHAIN_DIR": "UP DOWN", "IMPORT_DOWN_ALLOC": "EXPORT SUM",
    "IMPORT_UP_ALLOC": "EXPORT SUM", "INV": "", "IOB_GND": "", "IOB_SLEW": "SLOW FAST",
    "OE_INV": "", "OE_MUX": "PT FOE1 FOE0", "OUT_MUX": "COMB FF", "REG_INIT": "",
    "REG_MODE": "TFF DFF", "RST_MUX": "PT FSR", "SET_MUX": "PT FSR", "SUM_HP": "",
    **{f"PT[{n}].ALLOC": "NONE SPECIAL SUM EXPORT" for n in range(5)},
    **{f"PT[{n}].HP": "" for n in range(5)}}
XC_BLOCK = dict.fromkeys(["READ_PROT", "PULLUP_DISABLE", "ENABLE", "EXPORT_ENABLE"], "")
XC_GLOBAL = {"TERM_MODE": "FLOAT KEEPER", "FSR_INV": "",
             **{f"{net}_ENABLE": "" for net in ("FOE0", "FOE1", "FCLK0", "FCLK1", "FCLK2")}}
XC_DELAYS = {"IBUF_IMUX": 1000, "UIM_IMUX": 2000, "IMUX_D_HP": 3000, "IMUX_D_LP": 7000,
             "D_Q_COMB": 500, "OBUF_FAST": 1500, "OBUF_SLOW": 6500, "EXP_D": 700, "EXP_EXP": 200,
             "CLK_Q": 900, "SR_Q": 4000, "IMUX_PT_CLK": 2500, "IMUX_PT_CE": 2500,
             "IMUX_PT_SR": 2500, "IMUX_PT_OE": 5000, "IBUF_FCLK": 1200, "IBUF_FSR": 3000,
             "IBUF_FOE": 5000}


def deal(dice, signals, inputs, copies):
    """For each of a block's inputs, the signals that it can pick."""
    choices = [[] for _ in range(inputs)]
    for signal in signals:
        for choice in sorted(choices, key=lambda c: (len(c), dice.random()))[:copies]:
            choice.append(signal)
    return choices


def width(names):
    return max(len(names) - 1, 1).bit_length()


def atf_part():
    """Four blocks of 14 macrocells and 34 inputs."""
    dice, blocks, cells, inputs = random.Random(15), "ABCD", 14, 34
    term = cells + 2 * inputs
    terms_end = len(blocks) * cells * 5 * term
    spare = list(range(terms_end, terms_end + 2200))
    dice.shuffle(spare)

    def option(names):
        names = names.split() if isinstance(names, str) else names
        return {"fuses": [spare.pop() for _ in range(width(names))],
                "values": {name: number for number, name in enumerate(names)}}

    numbers = range(1, len(blocks) * cells + 1)
    pads = [f"M{n}" for n in numbers if n % 4] + ["C1", "C2", "E1", "R"]
    signals = [f"M{n}_PAD" for n in numbers] + [f"{pad}_PAD" for pad in pads[-4:]] + [
        f"MC{n}_FB" for n in numbers]
    part = {"ranges": {"reserved": [terms_end + 2200, terms_end + 2204]}, "blocks": {},
            "macrocells": {}, "switches": {}}
    for index, block in enumerate(blocks):
        members = [f"MC{n}" for n in numbers[index * cells:(index + 1) * cells]]
        switches = [f"UIM{index * inputs + n + 1}" for n in range(inputs)]
        lines = [f"{m}_FLB" for m in members] + [f"{s}_{p}" for s in switches for p in "PN"]
        dice.shuffle(lines)
        part["blocks"][block] = {"macrocells": members, "switches": switches,
                                 "pterm_points": {line: n for n, line in enumerate(lines)}}
        for switch, picks in zip(switches, deal(dice, signals, inputs, 3)):
            part["switches"][switch] = {"mux": option(["GND1", *picks])}
    for n in numbers:
        cell = part["macrocells"][f"MC{n}"] = {name: option(v) for name, v in ATF_CELL.items()}
        for name, (other, names) in ATF_SHARED.items():
            cell[name] = {"fuses": cell[other]["fuses"], "values": dict(zip(names.split(), (0, 1)))}
        cell["pterm_ranges"] = {f"PT{k + 1}": [((n - 1) * 5 + 4 - k) * term] for k in range(5)}
    part["globals"] = {
        "GCLR": {"invert": option("on off")},
        **{f"GCLK{n}": {"invert": option("off on"), "mux": option("M55_PAD C1_PAD C2_PAD")}
           for n in (1, 2, 3)},
        **{f"GOE{n}": {"invert": option("on off"), "mux": option(f"E1_PAD GND1 MC{n}_FB")}
           for n in range(1, 7)}}
    part["config"] = {name: option(values) for name, values in ATF_CONFIG.items()}
    part["config"]["pins"] = {
        **{f"CLK{n}": {"standby_wakeup": option("on off")} for n in (1, 2, 3)},
        **{pin: {"termination": option("pull_up high_z")} for pin in ("TMS", "TDI")}}
    part["user"] = []
    # Two packages of one size, as with the real PLCC and TQFP: 46 of 52 pins, in two orders.
    part["pins"] = {ATF_PACKAGE: {pad: str(n + 1) for n, pad in enumerate(pads)},
                    "PLCC52": {pad: str(52 - n) for n, pad in enumerate(pads)}}
    part["specials"] = {"CLR": "R", "CLK1": "C1", "CLK2": "C2", "CLK3": "M55", "TDI": "M50",
                        "TMS": "M51", "TCK": "M53", "TDO": "M54"}
    return part


def atf_flash(part):
    """The last words hold the fuses that lock the part, and the one that arms it."""
    def fuse(name):
        return part["config"][name]["fuses"][0]

    apart = {fuse("jtag_pin_func"): (0x200, 0), fuse("read_protection"): (0x200, 1),
             fuse("arming_switch"): (0x100, 0)}
    rows = [(n, *apart.get(n, (n % 100, n // 100))) for n in range(part["ranges"]["reserved"][0])]
    return "JED,SVF ROW,SVF COL\n" + "".join(f"{a},{b},{c}\n" for a, b, c in rows)


class XcPart:
    """Four blocks. An option is its places (row and B, the highest first) and its values."""

    def __init__(self):
        dice = random.Random(95)
        rows = list(range(41))
        dice.shuffle(rows)
        self.cell = {name: self.option([(rows.pop(), 0) for _ in range(width(v.split()))], v)
                     for name, v in XC_CELL.items()}
        self.block = {name: self.option([(100, n)], v)
                      for n, (name, v) in enumerate(XC_BLOCK.items())}
        self.globals = {name: self.option([(101, 5 + n)], v)
                        for n, (name, v) in enumerate(XC_GLOBAL.items())}
        self.sites = [f"C0B{block}MC{cell}" for block in range(4) for cell in range(18)]
        signals = [f"{kind}_{site}" for kind in ("IOB", "MC") for site in self.sites]
        self.inputs = [self.option([(42 + n, b) for b in (3, 11, 7, 16)],
                                   " ".join(["NONE", *picks]))
                       for n, picks in enumerate(deal(dice, signals, 54, 3))]
        self.pins = {site: n + 1 for n, site in enumerate(s for n, s in enumerate(self.sites)
                                                          if n % 4 != 3)}

    @staticmethod
    def option(places, names):
        return places, {name: n for n, name in enumerate(names.split() or ["off", "on"])}

    @staticmethod
    def table(name, options):
        lines = [f"bstile {name} {{"]
        for title, (places, values) in options.items():
            head = f"\t{title}: " + " ".join(f"R0.F{row}.B{b}" for row, b in places)
            lines += [head + " inv 0"] if "on" in values else [
                head, *(f"\t\t{bits:0{len(places)}b}: {value}" for value, bits in values.items())]
        return [*lines, "}"]

    def text(self):
        name, special = XC.lower(), dict(GCLK0=1, GCLK1=2, GCLK2=4, GOE0=5, GOE1=6, GSR=8)
        return "\n".join([
            "chip CHIP0 {", "\tblocks 4;",
            *(f"\tio_special {net} = {self.sites[n]};" for net, n in special.items()),
            *self.table("IMUX_BITS", {f"IM[{n}].MUX": o for n, o in enumerate(self.inputs)}), "}",
            "bond BOND0 {", *(f"\tpin P{pin} = IOB_{site};" for site, pin in self.pins.items()),
            "\tpin P64 = GND;", "}", f"// {name}--10", "speed SPEED0 {",
            *(f"\tDEL_{delay} : delay {ps}ps" for delay, ps in XC_DELAYS.items()),
            "\tSETUPHOLD_D_CLK : setup 2000ps hold 1000ps", "}",
            f"device {name} {{", "\tchip CHIP0;", f"\tbond {XC_PACKAGE.lower()} = BOND0;", "}",
            *self.table("MC_BITS", self.cell), *self.table("BLOCK_BITS", self.block),
            *self.table("GLOBAL_BITS", self.globals), ""])


def write(folder, atf=None):
    atf = atf or atf_part()
    files = {"prjbureau/database.json": json.dumps({ATF: atf}),
             f"prjbureau/fusemap/{ATF.lower()}_jed2svf.csv": atf_flash(atf),
             "prjcombine/databases/xc9500xl.txt": XcPart().text()}
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


if __name__ == "__main__":
    write(Path(sys.argv[1]))
