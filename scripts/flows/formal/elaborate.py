"""Has Yosys turn a design into gates."""

import shutil
from pathlib import Path

from flows.common import tools, yosys
from flows.common.errors import Unsupported
from flows.formal.netlist import Netlist

TOP = "cartbench_top"
TO_GATES = "memory_collect; memory_map; techmap t:$eqx t:$nex %u t:$tribuf %u %n"


def run(folder: Path, script: str) -> None:
    """A design that Yosys refuses is still valid, as a simulator has already read it."""
    done = yosys.attempt(folder, script)
    if done.returncode < 0:
        tools.output(done)
    if done.returncode:
        raise Unsupported(f"Yosys stopped: {(done.stdout + done.stderr).strip()[-1000:]}")


def read_design(folder: Path, rtlil: Path, changes: str = "") -> Netlist:
    shutil.copyfile(rtlil, folder / "input.il")
    run(folder, f"read_rtlil input.il\n{changes}\n{TO_GATES}; write_json gates.json")
    return Netlist(yosys.modules(folder / "gates.json")[TOP])


def read_module(folder: Path, verilog: Path) -> Netlist:
    shutil.copyfile(verilog, folder / "input.v")
    run(folder, f"read_verilog input.v; hierarchy -check -top {verilog.stem}; proc -norom; "
                f"flatten; {TO_GATES}; write_json gates.json")
    return Netlist(yosys.modules(folder / "gates.json")[verilog.stem])
