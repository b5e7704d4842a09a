"""That `cartbench bench` measures, and refuses a peer that does other work. No speed is tested."""

import os
import shutil

import pytest

QUICK = ["bench", "--cart", "fe3", "--cycles", "200k", "--rounds", 1]


@pytest.mark.long
def test_each_ratio_comes_from_its_two_speeds(cartbench):
    done = cartbench(*QUICK, "--json")
    assert done.status == 0, done
    fe3 = done.json["carts"]["fe3"]
    speed = {name: figure["median"] for name, figure in fe3["cycles_per_second"].items()}
    assert fe3["lockstep_vs_bare"] == pytest.approx(speed["lockstep"] / speed["bare"])
    assert fe3["one_thread_vs_bare"] == pytest.approx(speed["lockstep_one_thread"] / speed["bare"])
    assert fe3["icarus_vs_replay"] == pytest.approx(speed["icarus"] / speed["icarus_replay"])
    assert fe3["netlist_vs_bare"] == pytest.approx(speed["netlist"] / speed["bare"])
    assert fe3["busy"] > 0.5


@pytest.mark.long
@pytest.mark.parametrize("with_monitor, without, is_measured", [
    (0, 1, True), (1, 1, False), (0, 255, False)])
def test_an_emulator_counts_only_if_it_runs_the_workload(cartbench, tmp_path, with_monitor, without,
                                                         is_measured):
    emulator = tmp_path / "bin" / "xvic"
    emulator.parent.mkdir()
    emulator.write_text(f'#!/bin/sh\ncase "$*" in *-moncommands*) exit {with_monitor};; esac\n'
                        f"exit {without}\n")
    emulator.chmod(0o755)
    report = cartbench(*QUICK, "--json",
                       env={"PATH": f"{emulator.parent}:{os.environ['PATH']}"}).json
    assert ("model_vs_vice" in report["carts"]["fe3"]) == is_measured
    assert any("does not run the workload" in why for why in report["not_measured"]) != is_measured


def test_a_bare_design_that_answers_differently_is_refused(cartbench, plant, tmp_path):
    faulty = plant("rtl/fe3.v", "assign sram_ce_no ", "assign sram_ce_no = 1; wire unused ")
    wrapper = tmp_path / "bin" / "verilator"
    wrapper.parent.mkdir()
    wrapper.write_text(f"""#!/bin/bash
exec {shutil.which("verilator")} "${{@/*rtl\\/fe3.v/{faulty}}}"
""")
    wrapper.chmod(0o755)
    done = cartbench(*QUICK, env={"PATH": f"{wrapper.parent}:{os.environ['PATH']}"})
    assert done.status == 2 and "the bare design differs" in done.err, done


@pytest.mark.parametrize("words, why", [
    (["--cycles", "10"], "200k to 50M"), (["--rounds", "0"], "1 to 1000"), (["x.vec"], "no file")])
def test_bad_options_are_refused(cartbench, words, why):
    done = cartbench("bench", *words)
    assert done.status == 2 and why in done.err, done
