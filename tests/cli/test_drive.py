"""--disk and --disk-write, from a simulated program down to the user's files."""

import random
import subprocess
import time

import pytest

from conftest import ROOT, eventually

NOISE = random.Random(9).randbytes(700)
PROGRAM = b"\x00\x20" + NOISE  # three sectors, at $2000
D64_DIRECTORY = 0x16600

# Saves $C000-$C0FF as @:A, then as @:B, for ever.
SAVER = bytes.fromhex("0014 A901 A208 A001 20BAFF A903 A22E A014 20BDFF A900 85FB A9C0 85FC"
                      "A9FB A200 A0C1 20D8FF AD3014 4903 8D3014 4C0014") + b"@:A"


@pytest.fixture
def wedge(cartbench, tmp_path):
    """Plays steps at our firmware's wedge, with these options."""

    def run(steps, *options):
        (tmp_path / "steps.scn").write_text("cart fe3\nfirmware\ntype {F7}\n" + steps, "utf-8")
        result = cartbench("run", "steps.scn", "--sim", "none", "--cycles", "40M", *options)
        assert result.status == 0, result

    return run


def tool(*words, cwd):
    return subprocess.run(words, cwd=cwd, capture_output=True, text=True, errors="replace",
                          check=False)


def make_image(folder, name):
    (folder / "noise").write_bytes(PROGRAM)
    assert tool("cc1541", "-m", "-f", "noise", "-w", "noise", name, cwd=folder).returncode == 0
    return folder / name


def files_in(image):
    folder = image.parent / "extracted"
    folder.mkdir(exist_ok=True)
    assert tool("cbmconvert", "-N", "-d", image, cwd=folder).returncode == 0
    return {path.stem: (path.read_bytes(), path.unlink())[0] for path in list(folder.iterdir())}


def is_valid(image):
    copy = image.with_name("copy.d64")
    copy.write_bytes(image.read_bytes())
    return tool("cc1541", "-m", "-V", copy, cwd=image.parent).returncode == 0


def tree(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


COPY_NOISE = 'enter %NOISE\nexpect $2000 TO $22BC\nenter ←COPY,$2000,$22BC\nexpect 00, OK\n'


@pytest.mark.parametrize("name", ["x.d64", "x.d71", "x.d81"])
def test_images_pass_both_ways_between_the_drive_and_other_tools(wedge, tmp_path, name):
    image = make_image(tmp_path, name)
    wedge(COPY_NOISE, "--disk", name, "--disk-write")
    assert files_in(image) == {"noise": PROGRAM, "copy": PROGRAM}
    assert '3    "copy"' in tool("cc1541", "-m", name, cwd=tmp_path).stdout
    assert name != "x.d64" or is_valid(image)


@pytest.mark.parametrize("disk", ["card", "card/x.d64"])
def test_without_disk_write_changes_last_only_for_the_run(wedge, tmp_path, disk):
    (tmp_path / "card").mkdir()
    make_image(tmp_path / "card", "x.d64")
    before = tree(tmp_path / "card")
    wedge(COPY_NOISE + 'enter @S:NOISE\npower SHIFT\nenter $\nexpect "COPY"\nlacks NOISE',
          "--disk", disk)
    assert tree(tmp_path / "card") == before


def test_a_program_cannot_leave_the_folder(wedge, tmp_path):
    card, outside = tmp_path / "top/card", tmp_path / "top/out"
    card.mkdir(parents=True)
    outside.mkdir()
    for path in (tmp_path / "top/s.prg", outside / "s.prg"):
        path.write_bytes(PROGRAM)
    (card / "dir").symlink_to(outside)
    (card / "link.prg").symlink_to(outside / "s.prg")
    (card / "new.prg").symlink_to(outside / "new.prg")
    before = tree(tmp_path / "top")
    refused = ("%../S", "%/../:S", "%/←/OUT/:S", "%LINK", "%/DIR/:S", "@CD:DIR", "@CD//../OUT")
    kept_inside = ("../A", "/../:B", "@:LINK", "NEW")
    wedge("".join(f"enter {line}\nexpect ,FILE NOT FOUND\n" for line in refused) +
          "enter @CD:..\nenter @CD:←\nenter @S:*\nexpect SCRATCHED,00\n"
          "enter @MD:../D\nexpect 33,SYNTAX\n" +
          "".join(f"enter ←{name}\nexpect 00, OK\n" for name in kept_inside),
          "--disk", card, "--disk-write")
    after = tree(tmp_path / "top")
    added = after.keys() - before.keys()
    assert len(added) == 4 and {path.parent for path in added} == {card}
    assert all(after[path] == contents for path, contents in before.items())


def test_containers_are_read_and_count_up_when_names_collide(wedge, tmp_path):
    (tmp_path / "card").mkdir()
    for letter in "psur":
        header = b"C64File\0" + letter.upper().encode().ljust(18, b"\0")
        (tmp_path / f"card/a_b.{letter}00").write_bytes(header + PROGRAM)
    wedge('enter $\nexpect 3 "P" PRG 3 "R" REL 3 "S" SEQ 3 "U" USR\n'
          "enter @C:A/B=P\nexpect 00, OK", "--disk", "card", "--disk-write")
    assert (tmp_path / "card/a_b.p01").read_bytes() == b"C64File\0A/B".ljust(26, b"\0") + PROGRAM


def test_each_disk_is_a_partition(wedge, tmp_path):
    make_image(tmp_path, "x.d64")
    (tmp_path / "my card").mkdir()
    wedge("enter @C2:N=1:NOISE\nexpect 00, OK", "--disk", "x.d64", "--disk", "my card",
          "--disk-write")
    assert (tmp_path / "my card/n.prg").read_bytes() == PROGRAM


def test_a_file_found_only_by_hiding_its_suffix_is_noted(cartbench, tmp_path):
    (tmp_path / "card").mkdir()
    (tmp_path / "card/game.prg").write_bytes(PROGRAM)

    def load(name, text, *options):
        result = cartbench("run", "--cart", "fe3", "--firmware", "--sim", "none", "--disk", "card",
                           "--type", f"{{F7}}%{name}\\n", "--expect", text, *options)
        assert result.status == 0, result
        return result

    assert "note: game.prg was found only because" in load("GAME", "TO $22BC").out
    assert load("GAME", "TO $22BC", "--json").json["drive_note"].startswith("game.prg")
    assert "game.prg" not in load("GAME.PRG", "TO $22BC").out
    assert "game.prg" not in load("GAME", "TO $22BC", "--disk-suffixes", "hidden").out
    load("GAME", "62,FILE NOT FOUND", "--disk-suffixes", "shown")
    load("GAME", "?NO DRIVE 8", "--disk-number", "9")


def test_a_looping_chain_is_a_dos_error(wedge, tmp_path):
    image = make_image(tmp_path, "x.d64")
    data = bytearray(image.read_bytes())
    assert data[D64_DIRECTORY + 3:D64_DIRECTORY + 5] == b"\1\0"
    data[0:2] = b"\1\0"
    data[D64_DIRECTORY:D64_DIRECTORY + 2] = b"\x12\1"
    image.write_bytes(data)
    wedge("enter /NOISE\nexpect 67,ILLEGAL TRACK OR SECTOR,01,00\n"
          'enter $\nexpect "NOISE" PRG\nexpect 67,ILLEGAL TRACK OR SECTOR,18,01\n'
          "enter ←NEW\nexpect 67,", "--disk", image, "--disk-write")
    assert image.read_bytes() == data


def test_a_run_killed_midway_leaves_the_image_whole(tmp_path):
    image = make_image(tmp_path, "x.d64")
    (tmp_path / "saver.prg").write_bytes(SAVER)
    command = [ROOT / "build/cartbench", "run", "saver.prg", "--cart", "fe3", "--sim", "none",
               "--disk", image, "--disk-write"]
    for delay in (0, 0.001, 0.003, 0.01, 0.03):
        first = image.stat().st_mtime_ns
        with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as child:
            while image.stat().st_mtime_ns == first and child.poll() is None:
                assert image.stat().st_size == 174848
            time.sleep(delay)
            child.kill()
        assert child.returncode < 0 and is_valid(image)
        assert eventually(lambda: not list(tmp_path.glob("*.part")), 20)
        files = files_in(image)
        assert files.pop("noise") == PROGRAM
        assert {len(contents) for contents in files.values()} == {258}

    damaged = bytearray(image.read_bytes())
    damaged[D64_DIRECTORY + 2] = 0  # a file whose entry was lost, as a torn write might leave it
    image.write_bytes(damaged)
    assert not is_valid(image)


@pytest.mark.parametrize("options, words", [
    (("--disk", "gone"), "gone: No such file"),
    (("--disk", "short.d64"), "short.d64: not a disk image"),
    (("--disk-number", "9"), "need a --disk"),
    (("--disk-write",), "--disk-write needs a --disk"),
])
def test_a_wrong_disk_is_refused(cartbench, tmp_path, options, words):
    (tmp_path / "short.d64").write_bytes(NOISE)
    result = cartbench("run", "--cart", "fe3", *options)
    assert result.status == 2 and words in result.err
