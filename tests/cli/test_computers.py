"""Programs that go on from an interrupt, memory layouts, power-on RAM and other flash chips."""

import pytest

from conftest import ROOT
from test_keyboard import OPEN_ROMS, needs_open_roms

VERDICT = {"fe3": "$910F", "ultimem": "$910F", "reu": "$D7FF"}


@pytest.fixture
def run(cartbench):
    return lambda cart, *args: cartbench("run", "--cart", cart, "--sim", "none", *args)


def hooking(vector, start, handler):
    """Returns to READY at once, and leaves `handler` behind."""
    return f"""
        sei
        lda #<handler
        sta {vector}
        lda #>handler
        sta {vector}+1
        {start}
        cli
        rts
handler: {handler}
left:   .byte 60
"""


def after_60(cart, leave):
    return f"dec left\n bne :+\n lda #0\n sta {VERDICT[cart]}\n: {leave}"


def pokes(*pairs):
    return "".join(f"lda #${value:02X}\n sta ${addr:04X}\n" for addr, value in pairs)


COPY_THE_ROMS = """
        ldx #$A0
        ldy #0
        sty $FB
page:   stx $FC
:       lda ($FB),y
        sta ($FB),y
        iny
        bne :-
        inx
        cpx #$C0
        bne :+
        ldx #$E0
:       txa
        bne page
        lda #$35
        sta 1
"""

# Two chained timers give the first NMI only after a second.
SLOW_NMI = pokes((0xDD04, 0), (0xDD05, 0x40), (0xDD06, 60), (0xDD07, 0), (0xDD0D, 0x82),
                 (0xDD0F, 0x51), (0xDD0E, 0x11))


@pytest.mark.parametrize("cart, source", [
    ("fe3", hooking("$0314", "", after_60("fe3", "jmp $EABF"))),
    ("reu", hooking("$0314", "", after_60("reu", "jmp $EA31"))),
    ("ultimem", hooking("$0318", pokes((0x911B, 0x40), (0x9114, 0), (0x9115, 0x40), (0x911E, 0xC0)),
                        after_60("ultimem", "bit $9114\n rti"))),
    ("reu", hooking("$0318", SLOW_NMI, "lda #0\n sta $D7FF")),
    ("reu", COPY_THE_ROMS + hooking("$FFFE", "", after_60("reu", "jmp $FF48"))),
], ids=["irq", "c64-irq", "nmi", "slow-nmi", "kernal-in-ram"])
def test_a_program_that_goes_on_from_an_interrupt_gives_its_verdict(run, assemble, cart, source):
    result = run(cart, assemble(source), "--json")
    assert result.status == 0 and result.json["cycles"] > 900_000, result


def test_one_that_gives_no_verdict_runs_to_its_limit(run, assemble):
    result = run("fe3", assemble(hooking("$0314", "", "jmp $EABF")), "--cycles", "3M", "--json")
    assert (result.status, result.json["cycles"]) == (1, 3_000_000)
    assert "returned to READY and left an interrupt handler" in result.json["reason"]


def test_a_vector_that_still_leads_into_the_kernal_is_no_handler(run, assemble):
    result = run("fe3", assemble(pokes((0x0318, 0xC7)) + "rts"), "--json")
    assert result.status == 1 and result.json["cycles"] < 1_000_000, result


WINDOWS = {"ram1": 0x0400, "ram2": 0x0800, "ram3": 0x0C00, "blk1": 0x2000, "blk2": 0x4000,
           "blk3": 0x6000, "io2": 0x9800, "io3": 0x9E00, "blk5": 0xA000}


def probing(ram):
    """Passes if just these windows keep a byte, each a byte of its own."""
    source = pokes(*((addr, 0x51 + n) for n, addr in enumerate(WINDOWS.values())))
    for n, (name, addr) in enumerate(WINDOWS.items()):
        source += f"lda ${addr:04X}\n cmp #{0x51 + n}\n {'bne' if name in ram else 'beq'} bad\n"
    return source + "lda #0\n .byte $2C\nbad: lda #1\n sta $910F"


@pytest.mark.parametrize("cart", ["fe3", "ultimem"])
@pytest.mark.parametrize("layout, ram", [
    ("none", ""), ("3k", "ram1 ram2 ram3"), ("8K", "blk1"), ("16k", "blk1 blk2"),
    ("24k", "blk1 blk2 blk3"), ("blk5", "blk5"), ("0,2+A0", "ram1 ram2 ram3 blk2 blk5"),
    ("all", "ram1 ram2 ram3 blk1 blk2 blk3 blk5")])
def test_memory_gives_just_that_layout(run, assemble, cart, layout, ram):
    result = run(cart, assemble(probing(ram)), "--memory", layout)
    assert result.status == 0, result


def test_an_ultimem_has_ram_for_the_io_windows(run, assemble):
    program = assemble(probing("io2 io3"))
    assert run("ultimem", program, "--memory", "io2,io3").status == 0
    assert run("ultimem", program, "--memory", "io2").status == 1


def test_the_computer_counts_that_memory_with_no_program(run):
    assert run("fe3", "--memory", "16k", "--expect", "19967 BYTES FREE").status == 0


@needs_open_roms
def test_basic_is_moved_to_the_start_of_basic(run, tmp_path):
    (tmp_path / "p.prg").write_bytes(
        b'\x01\x40\x0c\x40\x0a\x00\x99"ONE"\x00\x17\x40\x14\x00\x99"TWO"\x00\x00\x00')
    result = run("reu", "p.prg", "--roms", OPEN_ROMS, "--expect", "ONE TWO")
    assert result.status == 0, result


@pytest.mark.parametrize("cart, options, words", [
    ("fe3", ["--memory", "blk4"], "not 'blk4'"),
    ("fe3", ["--memory", ","], "not ''"),
    ("fe3", ["--memory", "io2"], "fe3 cannot give RAM at io2"),
    ("ultimem", ["--memory", "ram1"], "without RAM at ram2 too"),
    ("reu", ["--memory", "8k"], "is for a VIC-20"),
    ("fe3", ["--memory", "3k", "high.prg"], "high.prg: it loads at $2000, where --memory gives no"),
    ("fe3", ["--memory", "3k", "idle.vec"], "--memory does not apply"),
    ("reu", ["--flash-chip", "mx29f040"], "reu has no flash"),
    ("ultimem", ["--flash-chip", "sst39sf040"], "holds 512K, and ultimem 8m takes a chip of 8192K"),
    ("fe3", ["--flash-chip", "27c256"], "sst39sf040"),
    ("reu", ["--size", "2000K"], "no variant or size '2000K'"),
])
def test_what_cannot_be_had_is_refused(run, tmp_path, cart, options, words):
    (tmp_path / "high.prg").write_bytes(b"\xff\x1f\xea\x60")
    (tmp_path / "idle.vec").write_text("idle 1\n")
    result = run(cart, *options)
    assert result.status == 2 and words in result.err, result


@pytest.mark.parametrize("size", ["2M", "2048K", "2048k", "2048", "2048KiB", "2MB", "2 MiB"])
def test_a_size_has_many_spellings(run, size):
    assert run("reu", "--size", size, "--cycles", 1, "--json").json["variant"].upper() == "2M"


@pytest.mark.parametrize("cart", ["ultimem", "reu"])
def test_the_seed_chooses_what_internal_ram_holds(run, cart):
    def byte(seed, addr):
        result = run(cart, "--seed", seed, "--cycles", 1, "--expect-mem", f"{addr:X}=5A", "--json")
        return result.json["reason"][-1]

    colour_ram = 0xD900 if cart == "reu" else 0x9500
    samples = [[byte(seed, colour_ram + n) for n in range(6)] for seed in (1, 1, 2)]
    assert samples[0] == samples[1] != samples[2]


# On an FE3 in Flash mode, BLK1, BLK2 and BLK3 are the chip's $0000, $2000 and $4000.
AMD_UNLOCK, SST_UNLOCK = "w 2555 AA\nw 22AA 55\nw 2555", "w 7555 AA\nw 4AAA 55\nw 7555"


@pytest.mark.parametrize("chip, unlock, ids", [
    ("am29f040b", AMD_UNLOCK, "01 A4"), ("MX29F040", AMD_UNLOCK, "C2 A4"),
    ("mx29f040c", SST_UNLOCK, "C2 A4"), ("m29f040b", AMD_UNLOCK, "20 E2"),
    ("a29040b", AMD_UNLOCK, "37 86"), ("sst39sf040", SST_UNLOCK, "BF B7"),
    ("sst39sf040", AMD_UNLOCK, "FF FF")])
def test_the_chosen_flash_chip_answers(run, tmp_path, chip, unlock, ids):
    (tmp_path / "id.vec").write_text(
        f"w A000 00\nw 9C02 20\n{unlock} 90\nr 2000 {ids[:2]}\nr 2001 {ids[3:]}\n")
    result = run("fe3", "id.vec", "--flash-chip", chip)
    assert result.status == 0, result


def test_the_chip_stays_through_a_power_cut(run, tmp_path):
    (tmp_path / "s.scn").write_text(
        "limit 50M\nfirmware\nfile FE3FIRMWARE = image\ntype {F6}\npower\n"
        "type {F6}{F5}\nexpect VENDOR C2 DEVICE A4\n")
    (tmp_path / "image").write_bytes((ROOT / "build/firmware/fe3firmware").read_bytes())
    result = run("fe3", "s.scn", "--flash-chip", "mx29f040")
    assert result.status == 0, result
