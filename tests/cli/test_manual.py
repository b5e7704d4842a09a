"""The manual's links lead somewhere, it covers every option, and what it shows is what runs."""

import re
import shutil
import subprocess
import sys

import pytest

from conftest import ROOT

PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("course/**/*.md"),
         *ROOT.glob("vectors/*/RULES.md")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def dead_links(page):
    dead = []
    for link in re.findall(r"\]\(([^):\s]+)\)", page.read_text()):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            dead.append(link)
    return dead


def test_every_link_leads_somewhere():
    assert {str(page): dead for page in PAGES if (dead := dead_links(page))} == {}


def test_a_dead_link_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# The top\n[a](page.md#the-top) [b](#bottom) [c](gone.md)\n")
    assert dead_links(page) == ["#bottom", "gone.md"]


def test_every_option_is_in_the_manual(cartbench):
    text = "".join(page.read_text() for page in PAGES)
    commands = re.findall(r"^  (\w+) ", cartbench("--help").out, re.M)
    spellings = {found for command in commands for found in re.findall(
        r"^  (?:(-\w), )?(--[\w-]+)", cartbench(command, "--help").out, re.M)}
    assert len(spellings) > 40
    assert [name for letter, name in spellings
            if not re.search(rf"({name}|`{letter or name})(?![\w-])", text)] == []


@pytest.mark.parametrize("page", ["README.md", "docs/running.md"])
def test_the_manual_shows_what_the_readmes_fault_gives(cartbench, tmp_path, page):
    readme = (ROOT / "README.md").read_text()
    script = re.search(r"^sed -i '(.*)' rtl/fe3.v$", readme, re.M)[1]
    faulty = subprocess.check_output(["sed", script, ROOT / "rtl/fe3.v"])
    (tmp_path / "fe3.v").write_bytes(faulty)
    done = cartbench("run", ROOT / "build/vectors/fe3/ram-banks.prg", "--cart", "fe3",
                     "--hdl", "fe3.v", "--compare", "pins")
    shown = re.findall(r"^(?:MISMATCH|[ >] \d+ ).*", (ROOT / page).read_text(), re.M)
    assert done.status == 1 and len(shown) > 3 and set(shown) <= set(done.out.splitlines()), done


def stale_diagrams(drawn, kept):
    names = {path.relative_to(root) for root in (drawn, kept)
             for folder in ("docs", "course") for path in (root / folder).rglob("*.svg")}
    return sorted(str(name) for name in names
                  if not ((drawn / name).exists() and (kept / name).exists()
                          and (drawn / name).read_text() == (kept / name).read_text()))


def test_the_diagrams_are_those_of_todays_runs(tmp_path):
    drawn, edited = tmp_path / "drawn", tmp_path / "edited"
    subprocess.run([sys.executable, ROOT / "scripts/pictures/diagrams.py", drawn], check=True)
    assert stale_diagrams(drawn, ROOT) == [], "run `make diagrams`"

    shutil.copytree(drawn, edited)
    changed, missing = "docs/pictures/fe3-map.svg", "docs/pictures/reu-swap-stall.svg"
    (edited / changed).write_text((drawn / changed).read_text().replace("bank 2", "bank 3"))
    (edited / missing).unlink()
    assert stale_diagrams(drawn, edited) == [changed, missing]


def test_every_picture_is_shown():
    text = "".join(page.read_text() for page in PAGES)
    assert [path.name for path in (ROOT / "docs/pictures").iterdir()
            if f"pictures/{path.name})" not in text] == []


@pytest.mark.parametrize("line", re.search(
    r"```sh\n(.*?)```", (ROOT / "docs/commands.md").read_text(), re.S)[1].splitlines())
@pytest.mark.long
def test_the_examples_of_the_commands_page_run(cartbench, line):
    done = cartbench(*line.split()[1:])
    assert done.status == 0, done
