"""VICE in warp mode, on the same workloads. It needs Commodore's ROMs, where it looks for them."""

import shutil
from dataclasses import dataclass

from flows.bench.peers import Speed
from flows.bench.subject import Subject, timed
from flows.common import tools

# BASIC has started the workload by then. It is timed apart, and left out.
START_CYCLES = 5_000_000
OPTIONS = ["-default", "-console", "-warp", "-sounddev", "dummy", "-drive8type", "0", "-debugcart",
           "-autostartprgmode", "1", "+autostart-delay-random"]
QUIT_STATUS, LIMIT_STATUS = 0, 1


@dataclass(frozen=True)
class Emulated:
    program: str
    options: list[str]
    flash_bytes: int  # the last option takes an image of this size, unless it is 0
    each_pass: str  # a checkpoint of VICE's monitor, which the workload's loop comes by


CARTS = {
    "fe3": Emulated("xvic", ["-memory", "none", "-cartfe"], 512 << 10, "break exec a000"),
    "ultimem": Emulated("xvic", ["-memory", "none", "-ultimem"], 8 << 20, "break exec a000"),
    "reu": Emulated("x64sc", ["-reu", "-reusize", "512"], 0, "watch store df01"),
}


def speed(cart: Subject, cycles: int) -> Speed | str:
    """Or why it cannot be measured."""
    emulated = CARTS[cart.name]
    if not shutil.which(emulated.program):
        return f"{emulated.program}, as it is not on the PATH"
    work = cart.folder / "vice"
    work.mkdir()
    (work / "flash.bin").write_bytes(b"\xff" * emulated.flash_bytes)
    (work / "monitor").write_text(f'{emulated.each_pass}\nignore 1 20\ncommand 1 "quit"\n')

    def status(limit: int, *options: str) -> int:
        return tools.attempt(
            [emulated.program, *OPTIONS, *emulated.options,
             *(["flash.bin"] if emulated.flash_bytes else []), *options,
             "-limitcycles", str(limit), str(cart.workload)], work).returncode

    # A workload that finds a wrong byte ends with another status.
    if (status(START_CYCLES, "-moncommands", "monitor"), status(START_CYCLES + cycles)) != (
            QUIT_STATUS, LIMIT_STATUS):
        return f"{emulated.program}, as it does not run the workload of {cart.name}; has it ROMs?"
    return lambda: cycles / max(timed(lambda: status(START_CYCLES + cycles))
                                - timed(lambda: status(START_CYCLES)), 1e-3)
