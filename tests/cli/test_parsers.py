"""A short, seeded run of each libFuzzer target. `make fuzz-parsers` is the long one."""

import re
import subprocess

import pytest

from conftest import ROOT

TARGETS = sorted(path.stem[len("fuzz_"):] for path in (ROOT / "tests/fuzz").glob("fuzz_*.c"))


def fuzz(program, folder):
    return subprocess.run(["scripts/fuzz-parser.sh", program, folder, "-seed=1", "-runs=2000"],
                          cwd=ROOT, capture_output=True, text=True, errors="replace", check=False)


@pytest.mark.parametrize("name", TARGETS)
def test_the_parser_survives(name, tmp_path):
    done = fuzz(f"build/fuzz/{name}", tmp_path)
    assert done.returncode == 0, done.stdout
    assert int(re.search(r"(\d+) inputs", done.stdout)[1]) >= 2000
    assert list(tmp_path.glob("corpus/seed-*"))


def test_a_missing_length_check_is_found(plant, tmp_path):
    source = plant("sim/formats/prg.c", "if (size < CONTAINER_HEADER)", "if (size < 8)")
    subprocess.run(["clang", "-D_GNU_SOURCE", "-Isim", "-Icmodel", "-o", tmp_path / "p00",
                    "-fsanitize=fuzzer,address,undefined", source,
                    *(f"build/fuzz/{name}" for name in
                      ("tests/fuzz/fuzz_p00.o", "tests/fuzz/entry.o", "used.a"))],
                   cwd=ROOT, check=True)
    done = fuzz(tmp_path / "p00", tmp_path)
    assert done.returncode == 1 and "heap-buffer-overflow" in done.stdout
    assert list(tmp_path.glob("crash-*"))
