"""The translator from C to circuits, against gcc's code for the same C."""

import ctypes
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

# The package is not installed where Python looks.
sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))

from flows.common.errors import Unsupported  # noqa: E402
from flows.formal import words  # noqa: E402
from flows.formal.aig import Aig  # noqa: E402
from flows.formal.c_model import Functions, compile_c  # noqa: E402

SAMPLES = Path(__file__).with_name("samples.c")
NAMES = re.findall(r"^uint64_t (\w+)\(uint64_t a", SAMPLES.read_text(), re.MULTILINE)
EDGES = [0, 1, 0x7F, 0x80, 0xFF, 0x8000, 0xFFFF, 1 << 31, 1 << 63, (1 << 63) - 1, (1 << 64) - 1]


def as_circuit(module, name, cases):
    """The result for each pair of arguments, and the undefined behaviour that each meets."""
    aig = Aig()
    functions = Functions(aig, [module])
    a, b = words.free(aig, 64), words.free(aig, 64)
    result = functions.call(name, a, b)
    given = {bit: sum(((x | y << 64) >> place & 1) << lane for lane, (x, y) in enumerate(cases))
             for place, bit in enumerate(a + b)}
    values = aig.simulate(aig.cone([*result, *functions.undefined.values()]), given, len(cases))
    lanes = range(len(cases))
    return ([sum((values[bit] >> lane & 1) << n for n, bit in enumerate(result)) for lane in lanes],
            [[why for why, when in functions.undefined.items() if values[when] >> lane & 1]
             for lane in lanes])


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    library = tmp_path_factory.mktemp("native") / "samples.so"
    subprocess.run(["gcc", "-O2", "-shared", "-fPIC", "-o", library, SAMPLES], check=True)
    return ctypes.CDLL(str(library)), compile_c(SAMPLES)


@pytest.mark.parametrize("name", NAMES)
def test_circuit_equals_native_code(compiled, name):
    native = getattr(compiled[0], name)
    native.argtypes, native.restype = [ctypes.c_uint64] * 2, ctypes.c_uint64
    generator = random.Random(name)
    cases = [(a, b) for a in EDGES for b in EDGES]
    cases += [(generator.getrandbits(64), generator.getrandbits(64)) for _ in range(1000)]
    results, undefined = as_circuit(compiled[1], name, cases)
    assert results == [native(*case) for case in cases]
    assert not any(undefined)


def one_function(tmp_path, body):
    path = tmp_path / "one.c"
    path.write_text("#include <string.h>\nunsigned long outside(void), counter;\n"
                    f"unsigned long f(unsigned long a, unsigned long b) {{\n{body}\n}}\n")
    return compile_c(path)


@pytest.mark.parametrize("body, harmless, harmful, what", [
    ("return 1u << a;", 31, 32, "shift is out of range"),
    ("return (int)a << 24;", 127, 128, "shift is out of range"),
    ("return (int)a + 1;", 0x7FFFFFFE, 0x7FFFFFFF, "signed addition overflows"),
    ("return (int)a - 1;", 0x80000001, 0x80000000, "signed subtraction overflows"),
    ("return (int)a * 2;", 0x3FFFFFFF, 0x40000000, "signed multiplication overflows"),
    ("return 9 / (unsigned char)a;", 1, 0, "division has no result"),
    ("return (int)a / -1;", 1, 0x80000000, "division has no result"),
    ("struct { char x[4], y; } s = {0}; return s.x[a];", 3, 4, "index is out of bounds"),
    ("char x[4] = {0}, *p = x; return p[a];", 3, 4, "out of bounds"),
    ("char x[4] = {0}, *p = x; return p[a];", 3, 1 << 32, "leaves its object"),
    ("int x[2] = {0}; return *(int *)((char *)x + a);", 4, 2, "misaligned"),
    ("int x = 1, *p = a ? &x : 0; return *p;", 1, 0, "out of bounds"),
    ("int x; if (a) x = 1; return x;", 1, 0, "read before it has a value"),
    ("if (a) return 1;", 1, 0, "read before it has a value"),
    ("_Bool x; memcpy(&x, &a, 1); return x;", 1, 2, "neither 0 nor 1"),
    ("char x[8] = {0}; memcpy(x + (a & 3), x, 2); return 0;", 2, 1, "overlaps"),
    ("return __builtin_ctz(a);", 1, 0, "given zero"),
    ("if (a) __builtin_unreachable(); return 0;", 0, 1, "unreachable"),
])
def test_undefined_behaviour_is_recorded_exactly_where_it_happens(
        tmp_path, body, harmless, harmful, what):
    _, (never, met) = as_circuit(one_function(tmp_path, body), "f", [(harmless, 0), (harmful, 0)])
    assert not never
    assert what in met[0] and re.search(r"one\.c:[45]: ", met[0])


@pytest.mark.parametrize("body, what", [
    ("return (double)a * 1.5;", "instruction 'uitofp'"),
    ("return outside();", "a call to 'outside'"),
    ("return counter++;", "a write to the global 'counter'"),
    ("static int n; return n += a;", "a write to the global"),
    ("while (a & 1) a ^= b; return a;", "a loop without"),
    ("return a ? f(a >> 1 ^ b, b) : 0;", "recursion"),
    ("volatile int x = 1; return x;", "volatile"),
    ('__asm__("nop"); return 0;', "inline assembly"),
    ("return (unsigned long)&a;", "instruction 'ptrtoint'"),
    ("char x[8]; memset(x, 0, a & 7); return 0;", "variable length"),
])
def test_whatever_is_not_known_is_refused(tmp_path, body, what):
    with pytest.raises(Unsupported, match=r"one\.c:4: cannot translate .*" + what):
        as_circuit(one_function(tmp_path, body), "f", [(0, 0)])
