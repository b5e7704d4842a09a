"""The comparison that `make conformance` makes between the two firmwares must be able to fail."""

import importlib

import pytest

from conftest import ROOT


@pytest.fixture
def card(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts/conformance")
    return importlib.import_module("owner_card")


def memory_with(game):
    memory = bytearray(0x10000)
    memory[0x1201:0x11FF + len(game)] = game[2:]
    memory[0x2B:0x2F] = b"\x01\x12" + (0x11FF + len(game)).to_bytes(2, "little")
    return memory


@pytest.mark.parametrize("address, words", [
    (0x1205, "the program"), (0x2D, "BASIC's pointers"), (0xFE, "the FE3's registers"),
    (0x0331, "the KERNAL's vectors")])
def test_one_wrong_byte_fails_a_game(card, address, words):
    game = card.program(["REM ONE"])
    entry, original = card.Entry("A", ROOT, 0, 1, game=game), memory_with(game)
    assert card.compare(entry, original, original) > len(game)
    ours = original.copy()
    ours[address] ^= 1
    with pytest.raises(card.Failure, match=words):
        card.compare(entry, original, ours)


def test_another_game_is_not_taken_for_the_one_chosen(card):
    one, two = card.program(["REM ONE"]), card.program(["REM TWO"])
    assert card.holds(memory_with(one), one) and not card.holds(memory_with(two), one)
