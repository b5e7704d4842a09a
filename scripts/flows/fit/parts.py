"""The parts' limits, from their data sheets. docs/fit.md lists them."""

from dataclasses import dataclass

from flows.common.job_files import Json


@dataclass(frozen=True)
class Fpga:
    title: str
    pins: int
    device: str
    package: str
    logic_cells: int
    block_rams: int

    @property
    def memory_bits(self) -> int:
        return self.block_rams * 4096 + self.logic_cells


@dataclass(frozen=True)
class Cpld:
    title: str
    pins: int
    input_only_pins: int
    jtag_pins: int  # of `pins`: using them turns JTAG off
    macrocells: int
    block_inputs: int
    most_terms: int  # that one macrocell can gather
    # XC9500XL: a macrocell lends its spare terms and goes on working. ATF150x: it lends its sum.
    lends_spare_terms: bool
    toggles: bool = True  # a register may be a T flip-flop


TERMS_TO_A_MACROCELL = 5

PARTS: dict[str, Fpga | Cpld] = {
    "ice40hx1k": Fpga("iCE40HX1K, TQ144", 96, "hx1k", "tq144", 1280, 16),
    "ice40hx8k": Fpga("iCE40HX8K, CT256", 206, "hx8k", "ct256", 7680, 32),
    "xc9536xl": Cpld("XC9536XL-10, VQ44", 34, 0, 0, 36, 54, 90, True),
    "xc9572xl": Cpld("XC9572XL-10, VQ44", 34, 0, 0, 72, 54, 90, True),
    "xc95144xl": Cpld("XC95144XL-10, TQ100", 81, 0, 0, 144, 54, 90, True),
    "xc95288xl": Cpld("XC95288XL-10, TQ144", 117, 0, 0, 288, 54, 90, True),
    "atf1502": Cpld("ATF1502AS-10, PLCC-44", 36, 4, 4, 32, 40, 40, False),
    "atf1504": Cpld("ATF1504AS-10, PLCC-44", 36, 4, 4, 64, 40, 40, False),
    "atf1508": Cpld("ATF1508AS-10, TQFP-100", 84, 4, 4, 128, 40, 40, False),
}


def part_of(job: Json) -> Fpga | Cpld:
    """As its fuse database has it, if the job has that."""
    if not (device := job.get("device")):
        return PARTS[job["part"]]
    return Cpld(device["title"], device["pins"], len(device["input_pins"]),
                len(device["jtag_pins"]),
                device["macrocells"], device["block_inputs"], 90 if device["is_xilinx"] else 40,
                device["is_xilinx"])
