"""The quick ways through a bus cycle, folded and unrolled, give what its six steps give."""

import os
import subprocess
from pathlib import Path

import pytest
from designs import ROOT, mismatch, passed, write

MODEL = ("--model", ROOT / "examples" / "banked_ram.c")
CYCLES = 200

# Each in Verilog and in Python, on the two bytes of a shift register.
OPERATIONS = [
    ("a + b", lambda a, b: a + b),
    ("a - b", lambda a, b: a - b),
    ("a * b", lambda a, b: a * b),
    ("~a ^ (b & {8{a[0]}}) | 8'h11", lambda a, b: ~a ^ (b if a & 1 else 0) | 0x11),
    ("a << b[2:0]", lambda a, b: a << b % 8),
    ("a >> b[2:0]", lambda a, b: a >> b % 8),
    ("x[b[2:0]+:8]", lambda a, b: (a << 8 | b) >> b % 8),
    ("{a < b, a >= b, a > b, a <= b}", lambda a, b: bits(a < b, a >= b, a > b, a <= b)),
    ("{$signed(a) < $signed(b), $signed(a[3:0]) >= $signed(b)}",
     lambda a, b: bits(signed(a, 8) < signed(b, 8), signed(a % 16, 4) >= signed(b, 8))),
    ("{a[1:0] == b[1:0], {a[7], b[1:0]} != 3'd5}",
     lambda a, b: bits(a % 4 == b % 4, (a >> 7, b % 4) != (1, 1))),
    ("{&a[1:0], |{a[2], b[1:0]}, ^a, ~^b}",
     lambda a, b: bits(a % 4 == 3, a & 4 or b % 4, odd(a), not odd(b))),
    ("{a[1:0] && b[1:0], a[1:0] || b[0], !a[1:0]}",
     lambda a, b: bits(a % 4 and b % 4, a % 4 or b % 2, not a % 4)),
    ("$signed(a[3:0]) + $signed(b)", lambda a, b: signed(a % 16, 4) + b),
    ("a[0] ? b : {a[3:0], a[7:4]}", lambda a, b: b if a & 1 else a << 4 | a >> 4),
]

# A cartridge that selects its SRAM unasked unless a sum of those comes out right. `late` has a
# clock that another register makes, and `early` one that rises with PHI2.
DESIGN = """\
module banked(input phi2, reset_ni, rw_i, blk5_ni, io3_ni, input [1:0] data_i,
              output reg [14:13] mem_addr_o, output sram_ce_no, mem_oe_no, mem_we_no);
    always @(negedge phi2 or negedge reset_ni)
        if (!reset_ni) mem_addr_o <= 0; else if (!io3_ni && !rw_i) mem_addr_o <= data_i;
    assign mem_oe_no = !rw_i;
    assign mem_we_no = !(phi2 && !rw_i);

    reg [15:0] x, sum;
    reg [7:0] count, result, start = 8'h5A;
    reg late = 0, early = 0, was_reset = 0;
    wire [7:0] a = x[15:8], b = x[7:0];
    always @* case (count[3:0]) %s default: result = start; endcase
    always @(posedge count[0]) late <= x[3];
    always @(posedge phi2) {early, was_reset} <= {x[5], was_reset || !reset_ni};
    always @(negedge phi2 or negedge reset_ni)
        if (!reset_ni) {x, sum, count} <= {16'hACE1, 16'd0, 8'd0};
        else begin
            x <= {x[14:0], x[15] ^ x[13] ^ x[12] ^ x[10]};
            sum <= {sum[14:0], sum[15]} + {late && count > 0, early, result};
            count <= count + (count < 255);
            start <= start + was_reset;
        end
    %s
    assign sram_ce_no = !(phi2 && (!blk5_ni || (count == %d && sum != %d)));
endmodule
"""


def bits(*levels):
    return int("".join("01"[bool(level)] for level in levels), 2)


def signed(value, width):
    return value - (value >> width - 1 << width)


def odd(value):
    return bin(value).count("1") % 2


def right_sum():
    x, total, late = 0xACE1, 0, 0
    for count in range(CYCLES):
        kind = count % 16
        result = OPERATIONS[kind][1](x >> 8, x % 256) if kind < len(OPERATIONS) else 0x5A + count
        added = late << 9 | (x >> 5 & 1) << 8 | result % 256
        total = ((total << 1 | total >> 15) + added) % 65536
        x = (x << 1 | odd(x & 0xB400)) % 65536
        late = x >> 3 & 1 if count % 2 == 0 else late
    return total


def design(tmp_path, total, extra=""):
    arms = " ".join(f"{n}: result = {text};" for n, (text, _) in enumerate(OPERATIONS))
    return ("--hdl", write(tmp_path, "banked.v", DESIGN % (arms, extra, CYCLES, total)))


def is_folded(total):
    cache = Path(os.environ["CARTBENCH_CACHE"])
    return any(f"16'b{total:016b}" in path.read_text()
               for path in cache.glob("builds/netlist-*/folded.v"))


@pytest.fixture
def program(assemble):
    """A run of a program gets the optimized build."""
    return (assemble("jmp *"), "--cycles", "100k", "--expect-timeout", *MODEL, "--json")


@pytest.mark.parametrize("sim", ["verilator", "netlist"])
def test_every_operator_and_clock_gives_the_right_sum(cartbench, tmp_path, program, sim):
    passed(cartbench("run", *program, *design(tmp_path, right_sum()), "--sim", sim))
    assert sim != "netlist" or is_folded(right_sum())


@pytest.mark.parametrize("sim", ["verilator", "netlist"])
def test_a_wrong_sum_fails_in_its_cycle_with_waves(cartbench, tmp_path, program, sim):
    done = cartbench("run", *program, *design(tmp_path, right_sum() ^ 1), "--sim", sim)
    assert (mismatch(done)["cycle"], mismatch(done)["signal"]) == (CYCLES, "sram_ce_n")
    waves = subprocess.run(["fst2vcd", next((tmp_path / "out").glob("*.fst"))], check=True,
                           capture_output=True, text=True).stdout
    assert f"b{right_sum():016b} " in waves


def test_a_parallel_case_ors_its_choices_in_the_netlist(cartbench, tmp_path, program):
    words = design(tmp_path, 0, """reg [1:0] picked;
        always @* (* parallel_case *) case (1'b1)
            count[7]: picked = count[4:3]; count[6]: picked = count[3:2]; default: picked = 0;
        endcase""")
    words[1].write_text(words[1].read_text().replace("sum != 0", "picked == 3"))
    assert mismatch(cartbench("run", *program, *words, "--sim", "netlist"))["cycle"] == CYCLES


def test_a_netlist_with_a_latch_runs_as_gates(cartbench, tmp_path, program):
    total = right_sum() ^ 2
    words = design(tmp_path, total, "reg held; always @* if (!phi2) held = count[0];")
    words[1].write_text(words[1].read_text().replace("sum != ", "!held && sum != "))
    assert mismatch(cartbench("run", *program, *words, "--sim", "netlist"))["cycle"] == CYCLES
    assert not is_folded(total)


@pytest.mark.parametrize("loop", [
    "wire ring = !(ring && !rw_i);",
    "reg one = 0, two = 0; wire ring = one ^ two ^ (count == 9);"
    " always @(posedge ring) one <= !one; always @(negedge ring) two <= !two;"])
def test_an_unrolled_design_that_oscillates_is_stopped(cartbench, tmp_path, assemble, loop):
    words = design(tmp_path, 0, loop)
    words[1].write_text(words[1].read_text().replace("sum != 0", "ring"))
    done = cartbench("run", assemble("sta $1000\njmp *"), "--cycles", 2 * CYCLES, *MODEL, *words)
    assert done.status == 2 and "the design oscillates" in done.out + done.err, done
