"""Designs, tools and caches that go wrong end in a clear error or a failure, never in a pass."""

import os
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from designs import ICARUS, ROOT, VECTORS, hdl, mismatch, passed, write

REGISTERS = VECTORS / "fe3/registers.vec"
ANCHOR = "    assign mem_addr_o ="

# One design for all, as each is set off by a value of its own in $9C03.
TROUBLE = """
    integer even = 0;
    wire loop = resource_q == 8'h12 ? !loop : 1'b0;
    always @(posedge phi2) begin
        while (resource_q == 8'h11 && even != 1) even = even * 2 + {30'd0, data_i[0], 1'b0};
        if (resource_q == 8'h13) $finish;
        if (resource_q == 8'h14) $stop;
        if (resource_q == 8'h15) $display("hello %0d %b", even, loop);
    end
"""


@pytest.fixture(scope="module")
def troubled(tmp_path_factory):
    text = (ROOT / "rtl/fe3.v").read_text().replace(ANCHOR, TROUBLE + ANCHOR)
    return write(tmp_path_factory.mktemp("design"), "fe3.v", text)


@pytest.mark.parametrize("sim", ["verilator", "icarus"])
def test_hanging_oscillating_and_finishing(cartbench, troubled, tmp_path, sim):
    def run(value):
        vector = write(tmp_path, "t.vec", f"cart fe3\nw A000 0\nw 9C03 {value}\nidle 4\n")
        return cartbench("run", vector, *hdl(troubled), "--sim", sim, "--compare", "pins", "--json",
                         env={"CARTBENCH_HANG_SECONDS": "1"})

    for value, words in ((11, "hangs"), (12, "oscillates"), (13, "$finish"), (14, "$stop")):
        result = run(value)
        assert result.status == 2 and words in result.json["error"], result
    result = run(15)
    assert "hello" in result.err
    passed(result)


@pytest.mark.parametrize("old, new, signal", [
    ("addr_i[0] ? resource_q : mode_q", "(addr_i[0] ? resource_q : mode_q) ^ 1'bx", "data"),
    ("!(phi2 && flash);", "phi2 && flash ? 1'b0 : 1'bz;", "flash_ce_n"),
])
def test_x_or_z_on_a_pin_that_matters_fails(cartbench, plant, old, new, signal):
    found = mismatch(cartbench("run", REGISTERS, *hdl(plant("rtl/fe3.v", old, new)), *ICARUS,
                               "--json"))
    assert (found["kind"], found["signal"]) == ("unknown", signal)
    assert ("floats" if "'bz" in new else "X or Z") in found["text"]


def test_x_where_no_chip_looks_passes(cartbench, plant):
    design = plant("rtl/fe3.v", "{bank, quarter};", "flash || sram ? {bank, quarter} : 6'bx;")
    passed(cartbench("run", REGISTERS, *hdl(design), *ICARUS, "--json"))


def test_a_missing_reset_shows(cartbench, plant, tmp_path):
    design = plant("rtl/fe3.v", "assign data_o    = addr_i[0] ? resource_q : mode_q;", """
        reg [7:0] unreset;
        always @(negedge phi2) if (data_oe_o) unreset <= 0;
        assign data_o = (addr_i[0] ? resource_q : mode_q) | unreset;""")
    vector = write(tmp_path, "t.vec", "cart fe3\nw A000 0\nr 9C02 00\n")

    def run(*more):
        return mismatch(cartbench("run", vector, *hdl(design), "--json", *more))

    first, again, other = (run("--seed", seed)["actual"] for seed in (1, 1, 2))
    assert first == again != other
    assert run(*ICARUS)["kind"] == "unknown"


@pytest.mark.parametrize("name, text, sim", [
    ("bad.v", "module m(input a);\n\n  assign = ;\nendmodule\n", "verilator"),
    ("bad.v", "module m(input a);\n\n  assign = ;\nendmodule\n", "icarus"),
    ("bad.v", "module m(input a);\n\n  no_such u(a);\nendmodule\n", "verilator"),
    ("bad.vhd", "entity m is\n\n  port (a : in nothing);\nend;\n", "verilator"),
])
def test_a_compile_error_names_the_users_line(cartbench, tmp_path, name, text, sim):
    write(tmp_path, name, text)
    result = cartbench("run", REGISTERS, "--hdl", name, "--sim", sim)
    assert result.status == 2 and f"{name}:3" in result.err, result


def test_cupl_is_named(cartbench, tmp_path):
    result = cartbench("run", REGISTERS, *hdl(write(tmp_path, "FE3.PLD", "Name FE3;")))
    assert result.status == 2 and "CUPL" in result.err


@pytest.mark.parametrize("tool, package, more", [
    ("verilator", "verilator", ()), ("g++", "g++", ()), ("iverilog", "iverilog", ICARUS),
    ("vvp", "iverilog", ICARUS), ("yosys", "yosys", ("--sim", "netlist")),
    ("ghdl", "ghdl", hdl("fe3.vhd"))])
def test_a_missing_tool_is_named_with_its_package(cartbench, tmp_path, tool, package, more):
    folder = tmp_path / "bin"
    folder.mkdir()
    for name in ("verilator", "verilator_bin", "perl", "sh", "iverilog", "vvp", "yosys", "cc", "as",
                 "ld", "g++"):
        if name != tool and shutil.which(name):
            (folder / name).symlink_to(shutil.which(name))
    result = cartbench("run", REGISTERS, *more, env={"PATH": str(folder)})
    assert result.status == 2 and f"{tool} is not installed" in result.err, result
    assert f"apt-get install {package}" in result.err


def test_the_cache_goes_by_content(cartbench, plant, tmp_path):
    design = plant("rtl/fe3.v", "addr_i[0] ? resource_q", '\n`include "a.vh"\n ? resource_q')
    header = write(tmp_path, "a.vh", "addr_i[0]")

    def run(*more):
        return cartbench("run", REGISTERS, *hdl(design), *more)

    assert "building" in run().err
    design.touch()
    assert (run().status, run().err) == (0, "")
    assert run(*ICARUS).status == 0
    stamp = header.stat()
    header.write_text("addr_i[1]")
    os.utime(header, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert run().status == run(*ICARUS).status == 1


def test_runs_may_share_a_cold_cache(cartbench, tmp_path):
    def run(_):
        return cartbench("run", REGISTERS, *ICARUS, env={"CARTBENCH_CACHE": str(tmp_path / "c")})

    with ThreadPoolExecutor(4) as pool:
        assert [result.status for result in pool.map(run, range(4))] == [0] * 4
    assert len(list((tmp_path / "c/builds").glob("icarus-*/design.vvp"))) == 1


def test_a_killed_build_leaves_nothing_that_is_taken_for_whole(cartbench, tmp_path):
    """The compiler's stand-in writes half a file and waits there, once, to be killed."""
    stall = write(tmp_path, "bin/iverilog", f"""#!/bin/sh
        case "$*" in *design.vvp*) if mkdir '{tmp_path}/stalled' 2>/dev/null; then
            for word; do case $word in -o*) echo half > "${{word#-o}}";; esac; done
            touch '{tmp_path}/written'; exec sleep 60
        fi;; esac
        exec '{shutil.which("iverilog")}' "$@"\n""")
    stall.chmod(0o755)
    (tmp_path / "include").symlink_to(
        os.path.join(os.path.dirname(os.path.realpath(shutil.which("iverilog"))), "../include"))
    env = {"CARTBENCH_CACHE": str(tmp_path / "c"), "PATH": f"{stall.parent}:{os.environ['PATH']}",
           "TMPDIR": str(tmp_path)}
    with subprocess.Popen([ROOT / "build/cartbench", "run", REGISTERS, *ICARUS], cwd=tmp_path,
                          env={**os.environ, **env}, start_new_session=True) as doomed:
        while not (tmp_path / "written").exists() and doomed.poll() is None:
            time.sleep(0.02)
        os.killpg(doomed.pid, signal.SIGKILL)
    assert doomed.returncode == -signal.SIGKILL
    assert cartbench("run", REGISTERS, *ICARUS, env=env).status == 0
