"""Fixtures for tests that run build/cartbench as a user would."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
os.environ.setdefault("CARTBENCH_CACHE", str(ROOT / "build" / "cache"))


class Result:
    def __init__(self, done):
        self.status = done.returncode
        self.out = done.stdout
        self.err = done.stderr

    @property
    def json(self):
        return json.loads(self.out)

    def __repr__(self):
        return f"exit {self.status}\n{self.out}\n{self.err}"


@pytest.fixture
def cartbench(tmp_path):
    """Runs cartbench with these arguments, in the test's own folder."""

    def run(*args, env=None, program=ROOT / "build" / "cartbench"):
        return Result(subprocess.run(
            [str(program), *map(str, args)], cwd=tmp_path, env={**os.environ, **(env or {})},
            stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
            timeout=600, check=False))

    return run


@pytest.fixture
def assemble(tmp_path):
    """Makes p.prg, which loads at $1800, from 6502 source."""

    def build(source):
        (tmp_path / "p.s").write_text(f".word $1800\n.org $1800\n{source}\n")
        subprocess.run(["ca65", "p.s"], cwd=tmp_path, check=True)
        subprocess.run(["ld65", "-C", ROOT / "vectors/program.cfg", "-o", "p.prg", "p.o"],
                       cwd=tmp_path, check=True)
        return "p.prg"

    return build


@pytest.fixture
def plant(tmp_path):
    """Copies a file of the checkout into the test's folder, with one piece of text replaced."""

    def copy(source, old, new):
        text = (ROOT / source).read_text()
        assert text.count(old) == 1, f"{source} must hold {old!r} exactly once"
        path = tmp_path / Path(source).name
        path.write_text(text.replace(old, new))
        return path

    return copy
