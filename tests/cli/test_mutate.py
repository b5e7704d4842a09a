"""cartbench mutate, on a few mutants. `make mutate` plants 500 in each variant."""

import pytest
from conftest import ROOT

FEW = ("mutate", "--cart", "fe3", "--mutants", "60", "--timeout", "300", "--json")


def fates(done):
    return [mutant["fate"] for mutant in done.json["mutants"]]


@pytest.mark.long
def test_the_suite_kills_all_that_is_not_equivalent_at_any_j(cartbench):
    done = cartbench(*FEW, "-j1")
    assert done.status == 0, done
    assert done.json["killed"] + done.json["equivalent"] == 60 and done.json["killed"] > 45
    assert done.json["mutants"] == cartbench(*FEW, "-j3").json["mutants"]


@pytest.mark.long
def test_each_survivor_of_a_weak_suite_comes_with_a_vector_that_kills_it(cartbench, tmp_path):
    weak = [ROOT / "vectors/fe3" / name for name in ("registers.vec", "mode-flash.vec")]
    done = cartbench(*FEW, *weak)
    assert done.status == 1, done
    survivors = [mutant for mutant in done.json["mutants"] if mutant["fate"] == "survived"]
    assert len(survivors) > 3 and "undecided" not in fates(done)
    source = (ROOT / "rtl/fe3.v").read_text().splitlines()
    for mutant in survivors:
        assert mutant["file"] == "rtl/fe3.v"
        assert not source[mutant["line"] - 1].lstrip().startswith(("//", "module"))
        assert f"rtl/fe3.v:{mutant['line']}" in (tmp_path / mutant["vector"]).read_text()

    mended = cartbench(*FEW, *weak, *(mutant["vector"] for mutant in survivors))
    assert mended.status == 0, mended
    assert mended.json["equivalent"] == done.json["equivalent"]


def test_a_vector_that_fails_anyway_kills_nothing(cartbench, tmp_path):
    (tmp_path / "wrong.vec").write_text("cart fe3\nw A000 00\nr 9C02 01\n")
    done = cartbench(*FEW, "wrong.vec")
    assert done.status == 2 and "wrong.vec fails with no mutant planted" in done.err, done


def test_a_count_out_of_range_is_refused(cartbench):
    done = cartbench("mutate", "--cart", "fe3", "--mutants", "0")
    assert done.status == 2 and "--mutants takes 1 to" in done.err


@pytest.mark.long
def test_all_gives_each_variant_its_own_result(cartbench):
    done = cartbench("mutate", "--all", "--cart", "fe3", "--mutants", "3", "--json")
    assert done.status == 0 and done.json["verdict"] == "pass", done
    assert [(each["variant"], len(each["mutants"])) for each in done.json["variants"]] == [
        ("3.2", 3), ("super-rom-bug", 3)]
    done = cartbench("mutate", "--all", ROOT / "vectors/fe3/lock.vec")
    assert done.status == 2 and "takes no file" in done.err
