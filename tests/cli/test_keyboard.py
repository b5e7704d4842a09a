"""--type, --screen, --expect and --roms, and the KERNAL calls of the start-up ROM."""

from pathlib import Path

import pytest

OPEN_ROMS = Path("/usr/share/open-roms")

both_machines = pytest.mark.parametrize("cart", ["fe3", "reu"])
needs_open_roms = pytest.mark.skipif(not OPEN_ROMS.is_dir(), reason="open-roms is not installed")

GREETER = """
        ldx #0
ask:    lda prompt,x
        jsr $FFD2
        inx
        cpx #6
        bne ask
        ldx #0
read:   jsr $FFCF
        sta name,x
        inx
        cmp #13
        bne read
        ldx #0
answer: lda hello,x
        jsr $FFD2
        inx
        cmp #'#'
        bne answer
        rts
prompt: .byte "NAME? "
hello:  .byte 13, "HELLO, "
name:   .res 90, '#'
"""

# Saves eight bytes, loads them elsewhere, and prints them and the drive's status.
SAVE_AND_LOAD = """
        ldy #1
        jsr name_file
        lda #<text
        sta $FB
        lda #>text
        sta $FC
        lda #$FB
        ldx #<copy
        ldy #>copy
        jsr $FFD8
        bcs failed
        ldy #0
        jsr name_file
        lda #0
        ldx #<copy
        ldy #>copy
        jsr $FFD5
        bcs failed
        cpx #<(copy + 8)
        bne failed
        ldx #0
print:  lda copy,x
        jsr $FFD2
        inx
        cpx #8
        bne print
        ldy #15
        jsr name_file
        lda #0
        jsr $FFBD
        jsr $FFC0
        ldx #1
        jsr $FFC6
status: jsr $FFCF
        jsr $FFD2
        jsr $FFB7
        beq status
        jsr $FFCC
        lda #1
        jmp $FFC3
failed: pha
        lda #'E'
        jsr $FFD2
        pla
        ora #'0'
        jmp $FFD2
name_file:
        lda #1
        ldx #8
        jsr $FFBA
        lda #5
        ldx #<text
        ldy #>text
        jmp $FFBD
text:   .byte "ROUND TO"
copy:   .res 8, '-'
"""


# Loads the file A at its own address and verifies it. Stores the status, or prints the error.
LOAD_AND_VERIFY = """
        lda #1
        ldx #8
        tay
        jsr $FFBA
        ldx #<name
        ldy #>name
        jsr $FFBD
        lda #0
        jsr $FFD5
        bcs failed
        lda #1
        sta $B9
        jsr $FFD5
        jsr $FFB7
        cmp #$40
        beq :+
failed: ora #'0'
        jmp $FFD2
:       sta $1D00
        rts
name:   .byte "A"
"""


@pytest.fixture
def run(cartbench):
    return lambda cart, *args: cartbench("run", "--cart", cart, "--sim", "none", *args)


@pytest.mark.parametrize("cart, free", [("fe3", 3583), ("reu", 38911)])
def test_screen_shows_the_start_up_rom(run, cart, free):
    result = run(cart, "--cycles", "300k", "--screen")
    assert result.status == 0 and f"{free} BYTES FREE" in result.out, result


@both_machines
def test_a_typed_line_reaches_the_program_without_its_prompt(run, assemble, cart):
    name = "Ada, who has a name that runs on over the row"
    result = run(cart, assemble(GREETER), "--type", f"{name}x{{DEL}}\\n",
                 "--expect", f"hello, {name} #")
    assert result.status == 0, result


def test_the_echo_of_typed_text_is_not_an_answer(run):
    result = run("fe3", "--type", "hello\\n", "--expect", "hello", "--cycles", "2M", "--screen")
    assert result.status == 1 and "HELLO" in result.out, result


def test_a_key_that_is_never_asked_for_is_reported(run, assemble):
    result = run("fe3", assemble("jmp *"), "--type", "a", "--cycles", "500k", "--json")
    assert result.status == 1 and "{NOW}" in result.json["reason"], result


def test_an_unknown_key_is_refused(run):
    result = run("fe3", "--type", "a{F9}")
    assert result.status == 2 and "{F9}" in result.err, result


@both_machines
@pytest.mark.parametrize("source, reason", [
    ("rts", "returned to READY"), ("nop\nbrk", "BRK AT $1801"), (".byte 2", "jammed at $1800")])
def test_a_program_that_ends_without_a_verdict_fails_early(run, assemble, cart, source, reason):
    result = run(cart, assemble(source), "--json")
    assert result.status == 1 and reason in result.json["reason"], result
    assert result.json["cycles"] < 1_000_000


@both_machines
def test_a_file_is_saved_and_loaded_over_the_serial_bus(run, assemble, cart, tmp_path):
    (tmp_path / "disk").mkdir()
    result = run(cart, assemble(SAVE_AND_LOAD), "--disk", "disk",
                 "--expect", "ROUND TO00, OK,00,00")
    assert result.status == 0, result


@both_machines
@pytest.mark.parametrize("video", ["pal", "ntsc"])
def test_a_file_of_several_blocks_loads_at_its_own_address(run, assemble, cart, video, tmp_path):
    (tmp_path / "disk").mkdir()
    (tmp_path / "disk" / "a").write_bytes(b"\x00\x19" + bytes(range(256)) * 4)
    result = run(cart, assemble(LOAD_AND_VERIFY), "--disk", "disk", "--video", video,
                 "--expect-mem", "1D00=40", "--expect-mem", "1CFF=FF", "--expect-mem", "1901=01")
    assert result.status == 0, result


@both_machines
def test_a_missing_file_is_error_4(run, assemble, cart, tmp_path):
    (tmp_path / "disk").mkdir()
    result = run(cart, assemble(LOAD_AND_VERIFY), "--disk", "disk", "--expect", " 4 ")
    assert result.status == 0, result


@both_machines
def test_a_missing_drive_is_error_5(run, assemble, cart):
    result = run(cart, assemble(SAVE_AND_LOAD), "--expect", " E5 ")
    assert result.status == 0, result


def test_a_folder_without_roms_is_refused(run, tmp_path):
    result = run("fe3", "--roms", tmp_path)
    assert result.status == 2 and "no VIC-20 KERNAL" in result.err, result


@needs_open_roms
@pytest.mark.parametrize("line, status", [('print "hello"', 0), ("rem hello", 1)])
def test_open_roms_answers_a_typed_line(run, line, status):
    result = run("reu", "--roms", OPEN_ROMS, "--type", line + "\\n", "--expect", "hello",
                 "--cycles", "4M")
    assert result.status == status, result


@needs_open_roms
def test_open_roms_runs_a_basic_program(run, tmp_path):
    (tmp_path / "p.prg").write_bytes(b'\x01\x08\x0d\x08\x0a\x00\x99"IT 1"\x00\x00\x00')
    result = run("reu", "p.prg", "--roms", OPEN_ROMS, "--expect", "IT 1")
    assert result.status == 0, result
