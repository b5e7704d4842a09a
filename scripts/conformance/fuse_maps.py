#!/usr/bin/env python3
"""Holds the reader of fuse maps to files that the makers' own tools wrote.

Exit status: 0 if every check that ran passed, 1 if not, 2 if it could not run.
A file that is not found, or whose fuse database is not, is reported as skipped, never as passed.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

# By fuse checksum: macrocells, product terms and registers, and each block's inputs where they are
# known. CIDER's are those of ISE's report; the rest were counted by another decoder than ours.
COUNTS = {"F78D": ([51, 128, 17], [16, 29, 29, 28]), "BE35": ([141, 385, 97], None),
          "725F": ([105, 624, 81], [44, 30, 34, 48, 49, 28, 46, 38])}
NAME = r"[\w$/<>.]*[\w>]"
SAMPLES = 1 << 17
STEPS = 40_000

Equations = dict[str, str]


class Chip:
    def __init__(self, cartbench: str, jed: Path, source: Path | None) -> None:
        self.argv = [cartbench, "fuses", str(jed), *([str(source)] if source else [])]
        self.report = json.loads(self.run("--json"))

    def run(self, *args: str) -> str:
        return subprocess.run([*self.argv, *args], capture_output=True, text=True, errors="replace",
                              check=False).stdout


def equations(text: str) -> Equations:
    """CUPL's, ISE's and ours are alike: ! is not, & and, # or, and a lone $ exclusive or."""
    text = re.sub(r"/\*.*?\*/|//[^\n]*|;Imported[^\n]*", "", text, flags=re.S)
    return {name: f"{sign}({value})" for statement in text.split(";")
            for sign, name, value in re.findall(rf"\A\s*(!?)({NAME})\s*=(.*)", statement, re.S)}


def evaluate(expression: str, level: Callable[[str], int]) -> int:
    """Each bit of a number is one sample. CUPL's exclusive or binds least."""
    tokens = re.findall(rf"'b'[01]|{NAME}|[!&#$()]", expression)[::-1]

    def operand() -> int:
        token = tokens.pop()
        if token == "(":
            value = chain("$#&")
            tokens.pop()
            return value
        return ~operand() if token == "!" else -int(token[3]) if token[0] == "'" else level(token)

    def chain(operators: str) -> int:
        if not operators:
            return operand()
        value = chain(operators[1:])
        while tokens and tokens[-1] == operators[0]:
            tokens.pop()
            other = chain(operators[1:])
            value = {"$": value ^ other, "#": value | other, "&": value & other}[operators[0]]
        return value

    return chain("$#&")


def truth_table(inputs: list[str], logic: Equations) -> Callable[[str], int]:
    """Every combination of up to 17 inputs."""
    levels = {name: int(("1" * (1 << n) + "0" * (1 << n)) * (SAMPLES >> n + 1), 2)
              for n, name in enumerate(inputs)}

    def level(name: str) -> int:
        if name not in levels:
            levels[name] = evaluate(logic[name], level) if name in logic else -1
        return levels[name]

    return level


def against_cupl(chip: Chip, source: Path) -> str | None:
    """For a source of plain equations. A missing enable is 1."""
    ours = chip.run("--equations", "-")
    pins = re.findall(r"^PIN \d+ = (\w+); /\* (input \*)?", ours, re.M)
    inputs = [name for name, is_input in pins if is_input]
    text = source.read_text(errors="replace")
    theirs = equations(text) | {name: f"!{name}_n"
                                for name in re.findall(r"(?im)^\s*pin +\d+ *= *!(\w+)", text)}
    tables = [truth_table(inputs, logic) for logic in (theirs, equations(ours))]
    outputs = [name for name in re.findall(r"(?im)^\s*pin +\d+ *= *(\w+)", text) if name in theirs]
    if not outputs or {*outputs} != {name for name, is_input in pins if not is_input}:
        return "it has other outputs than its source"
    return next((f"{name} differs" for output in outputs for name in (output, f"{output}.oe")
                 if (tables[0](name) ^ tables[1](name)) & (1 << SAMPLES) - 1), None)


def against_report(chip: Chip, report: Path) -> str | None:
    """ISE lists every term of every macrocell. The samples make each true in turn."""
    text = report.read_text(errors="replace")
    places = re.findall(r"^(\S+) +(?:\d+ +\d+ +)?(FB\d+_\d+) +(\d*) ", text, re.M)
    names = {f"{name}.PIN": f"pin{pin}" for name, _, pin in places}
    names |= {"Vcc": "'b'1", "Gnd": "'b'0"}
    theirs = equations(text[text.rindex("Mapped Logic"):].split("\n", 1)[1])
    driven = {name.split(".")[0] for name in theirs}
    names |= {name: site.lower() if name in driven else f"pin{pin}" for name, site, pin in places}
    ours = equations(chip.run("--equations", "-"))
    dice, compared = random.Random(1), set()
    for key, value in theirs.items():
        name, _, extension = key.partition(".")
        own = names[f"{name}.PIN" if extension == "OE" else name] + (
            extension and "." + extension.lower().replace("clk", "ck"))
        value = re.sub(NAME, lambda found: names[found[0]], value)
        sides = [value, ours.get(own, "'b'0")]
        terms = [re.findall(r"(!?)((?:pin|fb)\w+)", term) for side in sides
                 for term in re.split("[#$]", side.replace("!(", "("))]
        levels = {signal: dice.getrandbits(256 * len(terms))
                  for term in terms for _, signal in term}
        for number, term in enumerate(terms):
            for sign, signal in term:
                # One literal in eight is left to chance, which tries the term's near misses.
                held = (dice.getrandbits(256) | dice.getrandbits(256) | dice.getrandbits(256)
                        | (1 << 64) - 1) << 256 * number
                levels[signal] = levels[signal] & ~held | held * (not sign)
        if evaluate(sides[0], levels.__getitem__) != evaluate(sides[1], levels.__getitem__):
            return f"{key} differs"
        compared.add(own)
    extra = [name for name in ours if name not in compared and not re.fullmatch(r"pin\d+", name)]
    return f"{extra[0]} is not in the report" if extra else None


def against_svf(chip: Chip, svf: Path) -> str | None:
    """Every command but the waits and the changes of state, of which ATMISP has a few more."""
    ours, theirs = (re.findall(r"^S[ID]R[^;]*", text.replace("\r", ""), re.M)
                    for text in (chip.run("--svf", "-"), svf.read_text(errors="replace")))
    return None if ours == theirs else "the commands differ"


def against_verilog(chip: Chip, source: Path, ucf: Path) -> str | None:
    """The Burstcart's CIA under Icarus: one pin changes at a time, and it is mostly selected."""
    pins = {name.replace("<", "[").replace(">", "]"): pin for name, pin
            in re.findall(r'NET "(\S+)" +LOC = +"S:PIN(\d+)"', ucf.read_text())}
    verilog = chip.run("--verilog", "-")
    used = {pin: way for way, pin in re.findall(r"(input|output|inout) wire pin(\d+)", verilog)}
    buses = {"A": [f"a[{pins.get(f'A[{n}]', 127)}]" for n in range(15, -1, -1)],
             "D": [f"a[{pins[f'D[{n}]']}]" for n in range(7, -1, -1)],
             **{name: [f"a[{pin}]"] for name, pin in pins.items() if "[" not in name}}
    selected = sum((0xFD90 >> n & 1) << int(pins[f"A[{n}]"]) for n in range(4, 16))
    address = sum(1 << int(pins[f"A[{n}]"]) for n in range(4, 16))
    free = [pin for name, pin in pins.items() if used.get(pin, "output") != "output"
            and name != "RESET_n" and not address >> int(pin) & 1] + [pins["E_CLK"]] * 12
    bench = f"""module bench; reg [127:0] level = 128'd{selected}; wire [127:0] a, b;
        localparam [{8 * len(free) - 1}:0] FREE = {{{", ".join(f"8'd{pin}" for pin in free)}}};
        assign (weak0, weak1) a = level, b = level;
        cia source({", ".join(f".{bus}({{{', '.join(on)}}})" for bus, on in buses.items())});
        fuse_map chip({", ".join(f".pin{pin}(b[{pin}])" for pin in used)});
        integer n, pick, wrong = 0, driven = 0;
        initial begin
            for (n = 0; n < {STEPS}; n = n + 1) begin
                pick = FREE[8 * ($unsigned($random) % {len(free)}) +: 8];
                if (n % 999 < 2) level[{pins["RESET_n"]}] = n % 999;
                else if (n % 7 == 0) level[{pins["A[4]"]}] = n % 21 == 0;
                else level[pick] = !level[pick];
                #1 wrong = wrong + (a !== b); driven = driven + (a !== level);
            end
            $display("%0d %0d", wrong, driven);
        end endmodule"""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bench.v").write_text(verilog + bench + "\n")
        subprocess.run(["iverilog", "-s", "bench", "bench.v", str(source.resolve())], cwd=folder,
                       check=True)
        wrong, driven = subprocess.check_output(["vvp", "a.out"], cwd=folder, text=True).split()
    return None if wrong == "0" and driven != "0" else f"{wrong} of {STEPS} steps differ"


def beside(jed: Path, suffix: str) -> Path | None:
    return next((path for path in jed.parent.iterdir()
                 if path.name.lower() == jed.stem.lower() + suffix), None)


def check(cartbench: str, corpus: Path, jed: Path) -> dict[str, str | None]:
    """What is wrong, if anything, under the name of each check that this file has the means for."""
    source = beside(jed, ".pld")
    chip = Chip(cartbench, jed, source)
    if "error" in chip.report:
        unknown = re.search("database is not at|are not known", chip.report["error"])
        return {} if unknown else {"reading": chip.report["error"]}
    report, resources = chip.report, chip.report["resources"]
    found = {"every fuse has a meaning": "; ".join(report["warnings"]) or None}
    if (vectors := report["test_vectors"])["run"]:
        found[f"its own {vectors['checks']} checks"] = "; ".join(vectors["first_failures"]) or None
    if known := COUNTS.get(report["checksum"]):
        counts = [resources[name]["used"] for name in ("macrocells", "product_terms", "flip_flops")]
        inputs = [block["inputs"]["used"] for block in report["blocks"]]
        agree = (counts, known[1] and inputs) == known
        found["its counts"] = None if agree else f"{counts} {inputs}"
    if source and not resources["flip_flops"]["used"]:
        found["its CUPL source"] = against_cupl(chip, source)
    if svf := beside(jed, ".svf"):
        found["ATMISP's SVF"] = against_svf(chip, svf)
    if listing := next(corpus.rglob(f"{jed.stem}.rpt"), None):
        found["ISE's equations"] = against_report(chip, listing)
    if (ucf := beside(jed, ".ucf")) and (verilog := jed.with_name("ciasdr.v")).exists():
        found["its Verilog"] = against_verilog(chip, verilog, ucf)
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cartbench", default="build/cartbench")
    parser.add_argument("--corpus", type=Path, help="a folder with the files anywhere below")
    parser.add_argument("--roms", help="not used")
    args = parser.parse_args()
    results = {jed: check(args.cartbench, args.corpus, jed)
               for jed in (sorted(args.corpus.rglob("*.[jJ][eE][dD]")) if args.corpus else [])}
    for jed, found in results.items():
        wrong = [f"{name}: {why}" for name, why in found.items() if why]
        print("SKIP" if not found else "FAIL" if wrong else "PASS", jed.relative_to(args.corpus),
              f"({', '.join(wrong or found) or 'its fuses are not known'})")
    failed = sum(any(found.values()) for found in results.values())
    ran = sum(map(bool, results.values()))
    print("fuse maps:", f"{ran - failed} of {ran} pass" if ran else "skipped, as none was found")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
