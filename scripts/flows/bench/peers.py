"""What lockstep is measured against. Each peer is first shown to give the model's answers."""

import itertools
import shutil
import struct
from collections.abc import Callable
from pathlib import Path

from flows.bench.subject import Subject, run, timed
from flows.common.errors import CannotRun

Speed = Callable[[], float]  # one measurement, in cycles a second

# From cmodel/cart.h and cart_cycle.h.
RECORD = struct.Struct("<QQ16xQ8x")  # low, high, and the high phase's `out`
PHI2, READ, RESETS, CART_DRIVES, DATA = 1 << 32, 1 << 33, 1 << 34 | 1 << 48, 1 << 57, 0xFF << 16
IDLE = READ | 0x1000
ENABLES = 0x7F
POWER_ON_CYCLES = 8

# Each step is long enough for a design's own delays to run out.
REPLAY = """
module replay;
    reg [63:0] steps [0:%(words)d - 1];
    reg [63:0] in = 64'h%(idle)X;
    wire [63:0] out;
    reg check;
    integer i, wrong = 0;
    cartbench_top top(in, out, );
    initial begin
        check = $test$plusargs("check");
        $readmemh("steps.hex", steps);
        for (i = 0; i < %(words)d; i = i + 4) begin
            #2500 in = steps[i];
            #2500 in[32] = 1;
            #2500 in = steps[i + 1];
            #2500 in[32] = 0;
            if (check) if (out[6:0] !== steps[i + 2] && steps[i + 3]) wrong = wrong + 1;
        end
        $display("%%0d", wrong);
    end
endmodule
"""


def bare(cart: Subject, cycles: int) -> Speed:
    """Verilator's fastest settings, no tracing, one translation unit, linked statically."""
    work = cart.folder / "bare"
    run("verilator", "--cc", "-O3", "--x-assign", "fast", "--x-initial", "fast", "-Wno-fatal",
        "--prefix", "Vdut", "--timescale-override", "1ns/1ns", "--top-module", "cartbench_top",
        "--Mdir", work, cart.rtl, cart.wrapper, folder=cart.folder)
    has_eval = "Vdut___024root___eval(" in (work / "Vdut.cpp").read_text()
    (work / "design.inc").write_text(
        "".join(f'#include "{path.name}"\n' for path in sorted(work.glob("*.cpp")))
        + f"#define DESIGN_HAS_EVAL {int(has_eval)}\n#define DESIGN_WIRED_INPUTS {cart.wired}U\n")

    include = Path(run("verilator", "--getenv", "VERILATOR_ROOT", folder=work).strip()) / "include"
    compiler = ["g++", "-std=gnu++17", "-w", "-pthread", f"-I{include}", f"-I{include}/vltstd"]
    library = [cart.folder.parent / f"{name}.o" for name in ("verilated", "verilated_threads")]
    for path in library:  # none of it runs while the clock does
        if not path.exists():
            run(*compiler, "-c", include / f"{path.stem}.cpp", "-o", path, folder=work)
    run(*compiler, "-O3", "-static", "-I.", f"-I{cart.share}/cmodel", f"-I{cart.share}/sim",
        cart.share / "sim/dut/runtime/bare.cpp", *library, "-o", "bare", folder=work)

    if wrong := float(run(work / "bare", cart.recording, "check", folder=work)):
        raise CannotRun(f"{cart.name}: the bare design differs in {wrong:.0f} cycles")
    return lambda: cycles / float(run(work / "bare", cart.recording, folder=work))


def recorded(cart: Subject, count: int) -> list[tuple[int, int, int]]:
    """Each cycle's pins in PHI2 low and PHI2 high, and the enables and strobes that answer them."""
    with cart.recording.open("rb") as file:
        cycles = RECORD.iter_unpack(file.read(count * RECORD.size))
    return [(low & cart.wired,
             (high & ~DATA | low & DATA if high & CART_DRIVES else high) & cart.wired,
             out & ENABLES) for low, high, out in cycles]


def write_steps(cart: Subject, count: int, path: Path) -> None:
    """Four words a cycle: those of `recorded`, and whether the third counts."""
    reset = (IDLE | RESETS) & cart.wired
    rows = itertools.chain([(reset, reset | PHI2, 0, 0)] * POWER_ON_CYCLES,
                           ((*cycle, 1) for cycle in recorded(cart, count)))
    path.write_text("".join("%X %X %X %X\n" % row for row in rows))


def icarus_replay(cart: Subject, cycles: int) -> Speed:
    """A plain Verilog testbench that reads the pins from a file."""
    work = cart.folder / "icarus"
    work.mkdir()
    write_steps(cart, cycles, work / "steps.hex")
    (work / "replay.v").write_text(
        REPLAY % {"words": 4 * (cycles + POWER_ON_CYCLES), "idle": IDLE & cart.wired})
    run("iverilog", "-o", "replay.vvp", cart.rtl, cart.wrapper, "replay.v", folder=work)
    if wrong := int(run("vvp", "-n", "replay.vvp", "+check", folder=work)):
        raise CannotRun(f"{cart.name}: Icarus's replay differs in {wrong} cycles")
    return lambda: cycles / timed(lambda: run("vvp", "-n", "replay.vvp", folder=work))


def cocotb(cart: Subject, cycles: int) -> Speed | None:
    """cocotb_replay.py on Icarus, if cocotb 2 is on the PATH."""
    if not shutil.which("cocotb-config"):
        return None
    work = cart.folder / "cocotb"
    work.mkdir()

    def config(*words: str) -> str:
        return run("cocotb-config", *words, folder=work).strip()

    write_steps(cart, cycles, work / "steps.hex")
    run("iverilog", "-o", "top.vvp", "-s", "cartbench_top", cart.rtl, cart.wrapper, folder=work)
    vvp = ["vvp", "-M", config("--lib-dir"), "-m", config("--lib-name", "vpi", "icarus"), "top.vvp"]
    env = {"COCOTB_TOPLEVEL": "cartbench_top", "COCOTB_TEST_MODULES": "flows.bench.cocotb_replay",
           "PYTHONPATH": str(Path(__file__).parents[2]), "PYTHONDONTWRITEBYTECODE": "1",
           "LIBPYTHON_LOC": config("--libpython"), "PYGPI_PYTHON_BIN": config("--python-bin")}

    def measure() -> float:
        (work / "seconds").unlink(missing_ok=True)
        log = run(*vvp, folder=work, env=env)
        if not (work / "seconds").exists():
            raise CannotRun(f"{cart.name}: the cocotb test failed:\n{log[-1500:]}")
        return cycles / float((work / "seconds").read_text())

    return measure
