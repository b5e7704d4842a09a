"""--html of several runs, in a browser."""

import re
import shutil

import pytest
from selenium.webdriver import Keys

from browser import page_fixture  # noqa: F401
from conftest import ROOT
from report_pages import data_of, faulty_fixture, report_fixture  # noqa: F401


def listed(page):
    return page.texts("#runs tr:not([hidden]) a")


def test_a_suite_lists_its_runs_and_rule_coverage(page, report, faulty, tmp_path):
    folder = tmp_path / "suite"
    folder.mkdir()
    for name in ("lock", "mode-super-ram", "address"):
        shutil.copy(ROOT / "vectors" / "fe3" / f"{name}.vec", folder)
    page.open(report("suite", *faulty, status=1))
    assert page.text("#headline") == "1 of 3 runs passed"
    assert [row[0] for row in page.rows("#runs tr")] == ["FAIL", "FAIL", "PASS"]
    assert "address.vec" in page.text("#run-headline")
    (cause, count, words), = page.rows("#causes tr")
    assert (cause, count) == ("FE3-SUPERRAM", "2") and "suite/mode-super-ram.vec" in words
    assert "FE3-DIP3" in page.texts("#coverage .missed code")
    assert "FE3-LOCK" in page.texts("#coverage tr:not(.missed) code")
    assert re.match(r"Final Expansion 3: \d+ of 32 rules", page.texts("#coverage summary")[0])
    page.assert_readable_everywhere()

    page.click("#findings button")
    assert page.value("#filter") == "FE3-SUPERRAM"
    assert listed(page)[:2] == ["suite/address.vec", "suite/mode-super-ram.vec"]
    for typed, runs, words in [("fe3-lock pass", ["suite/lock.vec"], "1 of 3 runs"),
                               ("FE3-DIP3", [], "No run matches."),
                               ("mode-super", ["suite/mode-super-ram.vec"], "1 of 3 runs")]:
        page.retype("#filter", typed)
        assert (listed(page), page.text("#filtered")) == (runs, words)
    page.tab_to("#runs a")
    page.press(Keys.ENTER)
    assert "mode-super-ram.vec" in page.text("#run-headline")
    assert "mem_addr" in page.text("#fault")


def test_the_list_and_a_run_follow_the_browser_s_history(page, report, tmp_path):
    def opened():
        return page.shown("#run") and page.in_view("#run-title") and page.text("#run-headline")

    for name in "abc":
        (tmp_path / f"{name}.vec").write_text("cart fe3\nidle 4\nr 9C02 55\n")
    page.open(report(".", "--sim", "none", status=1))
    for _ in range(2):
        page.click("#runs tr:nth-child(2) a")
        assert "b.vec" in opened() and page.cycle == 4
        page.click("#to-results")
        assert not opened() and page.in_view("#runs [aria-current] a")
    page.press(Keys.ENTER, Keys.ARROW_LEFT)
    assert page.cycle == 3
    page.click("#runs tr:nth-child(3) a")
    page.back()
    assert not opened() and page.in_view("#runs [aria-current] a")
    page.back()
    assert "b.vec" in opened() and page.cycle == 3
    page.run("location.hash = 'run=4'")
    page.until(lambda: page.text("#astray") == "This page has no run 4: it holds 3 runs.")
    assert not opened()


@pytest.mark.long
def test_a_failure_whose_trace_does_not_fit_is_no_dead_end(page, report, cartbench, tmp_path):
    """Every counter of the REU changes in every cycle of a transfer, so these are the densest."""
    for number in range(10, 50):
        (tmp_path / f"{number}.vec").write_text(
            "cart reu 16M\nramp host 0 10000 1 7 3 0\nw DF01 90\nidle 2000\ndma -\n")
    assert report("10.vec", "--sim", "none", status=1).stat().st_size < 2_000_000
    path = report(".", "--sim", "none", status=1)
    assert path.stat().st_size < 2_000_000
    runs = data_of(path)["runs"]
    assert len(runs) == 40 and "detail" in runs[0] and "detail" not in runs[-1]

    page.open(f"{path.as_uri()}#run=40")
    assert len(listed(page)) == 40
    assert "49.vec:5" in page.text("#run-headline") and not page.shown("#viewer")
    assert "did not fit" in page.text("#no-trace")
    (tmp_path / "49.vec").unlink()
    page.save("#save-vector", tmp_path)
    done = cartbench(*page.text("#repeat").split()[1:])
    assert done.status == 1 and "49.vec:5" in done.out
