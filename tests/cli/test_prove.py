"""cartbench prove: it proves our cores, and nothing that is false or that it has not understood."""

import shlex
import shutil

import pytest

from conftest import ROOT

EQUAL = "the design's pins equal the model's"

CARTS = ["fe3", "ultimem", pytest.param("reu", marks=pytest.mark.long)]

# Each needs 28 or more bits to be just so.
IN_VERILOG = {
    "fe3": ("!(phi2 && sram);",
            "!(phi2 && sram) ||"
            " {mode_q, resource_q, data_i, addr_i, rw_i, blk2_ni} == 28'hB76AC3C;"),
    "ultimem": ("{bank, addr_i};",
                "{bank, addr_i} ^"
                " ({blk2_bank_q, ram_bank_q, addr_i} == {10'h2A7, 10'h15C, 13'h1234});"),
    "reu": ("if (!last_byte)  length_q",
            "if (!last_byte && {c64_addr_q, length_q} != 32'h12344321) length_q"),
}
IN_C = {
    "fe3": ("if (target == NOWHERE)",
            "if (target == NOWHERE || (fe3->mode == 0xB7 && fe3->resource == 0x6A && !read &&"
            " window == FE3_BLK2 && cart_data(in) == 0xC3 && cart_addr(in) == 0x4ABC))"),
    "ultimem": ("if (code == ULTIMEM_OFF)",
                "if (code == ULTIMEM_OFF || (ultimem_bank(um, 3) == 0x2A7 &&"
                " ultimem_bank(um, 0) == 0x15C && cart_addr(in) == 0x5234))"),
    "reu": ("reu->c64++;", "reu->c64 += reu->c64 != 0x1234 || reu->addr != 0x5ABCD;"),
}


def claims(done):
    return {claim["claim"]: claim for claim in done.json["proofs"][0]["claims"]}


@pytest.fixture
def planted_model(plant, tmp_path):
    """The options for one of our models, with one piece of its text replaced."""

    def options(cart, old, new):
        for header in (ROOT / "cmodel").glob(f"{cart}*.h"):
            shutil.copy(header, tmp_path)
        (tmp_path / "cart.c").write_text(
            f'#include "cart_desc.h"\nextern const cart_desc {cart}_desc;\n'
            f"const cart_desc *const cartbench_cart = &{cart}_desc;\n")
        files = [plant(f"cmodel/{cart}.c", old, new), *(ROOT / "cmodel").glob(f"{cart}_*.c"),
                 tmp_path / "cart.c"]
        return [word for path in files for word in ("--model", path)]

    return options


def assert_refuted_and_replayed(cartbench, tmp_path, done):
    assert done.status == 1, done
    assert claims(done)[EQUAL]["result"] == "failed" and claims(done)[EQUAL]["replayed"]
    mismatch = done.json["mismatch"]
    assert len((tmp_path / mismatch["vector"]).read_text().splitlines()) <= 25
    assert cartbench(*shlex.split(mismatch["rerun"])[1:]).status == 1
    assert cartbench("run", mismatch["vector"]).status == 0


@pytest.mark.parametrize("cart, properties", [
    ("fe3", {"never two chips", "never drives against the cpu", "protected ram is never written"}),
    ("ultimem", {"never two chips", "never drives against the cpu",
                 "protected ram is never written"}),
    ("reu", {"never drives against the cpu", "remaining work falls every two free cycles"}),
])
def test_our_core_is_proved_on_a_bus_that_can_do_everything(cartbench, cart, properties):
    done = cartbench("prove", "--cart", cart, "--json", "--timeout", "300")
    assert done.status == 0, done
    assert {EQUAL, *properties} <= set(claims(done))
    assert {claim["result"] for claim in claims(done).values()} == {"proved"}
    proof = done.json["proofs"][0]
    assert proof["compare"] == "pins" and proof["covers"] > 40 and not proof["unreached"]
    assert done.json["assumptions"]


@pytest.mark.parametrize("cart", CARTS)
def test_a_rare_bug_in_the_verilog_is_refuted(cartbench, plant, tmp_path, cart):
    design = plant(f"rtl/{cart}.v", *IN_VERILOG[cart])
    done = cartbench("prove", "--cart", cart, "--hdl", design, "--json", "--timeout", "300")
    assert_refuted_and_replayed(cartbench, tmp_path, done)
    if cart == "reu":
        assert claims(done)["remaining work falls every two free cycles"]["result"] == "failed"


@pytest.mark.parametrize("cart", CARTS)
def test_a_rare_bug_in_the_c_is_refuted(cartbench, planted_model, tmp_path, cart):
    done = cartbench("prove", *planted_model(cart, *IN_C[cart]), "--json", "--timeout", "300")
    assert_refuted_and_replayed(cartbench, tmp_path, done)


def test_the_safety_properties_can_fail(cartbench, plant, tmp_path):
    design = plant("rtl/fe3.v", "!(phi2 && sram);", "!(phi2 && (sram || flash));")
    design = plant(design, "register_access && rw_i && phi2", "register_access && phi2")
    design = plant(design, "(rw_i || !ram123_protected)", "1'b1")
    done = cartbench("prove", "--cart", "fe3", "--hdl", design, "--json", "--timeout", "300")
    assert done.status == 1, done
    for name in ["never two chips", "never drives against the cpu",
                 "protected ram is never written"]:
        assert claims(done)[name]["result"] == "failed"
        assert (tmp_path / claims(done)[name]["vector"]).exists()
    assert claims(done)["a window that is off reaches no chip"]["result"] != "failed"


def test_a_register_with_no_reset_is_refuted(cartbench, plant):
    design = plant("rtl/fe3.v", "resource_q <= 8'h00;", "resource_q[7:1] <= 7'h00;")
    done = cartbench("prove", "--cart", "fe3", "--hdl", design)
    assert done.status == 1 and "REFUTED" in done.out, done


def test_a_bug_too_deep_for_the_time_is_not_proved(cartbench, plant):
    design = plant("rtl/fe3.v", "assign sram_ce_no   = !(phi2 && sram);",
                   "reg [39:0] age_q = 40'd1;\n"
                   "always @(negedge phi2) age_q <= {age_q[38:0], age_q[39] ^ age_q[37] ^ age_q[20]"
                   " ^ age_q[18]};\n"
                   "assign sram_ce_no = !(phi2 && sram) || age_q == 40'h123456789A;")
    done = cartbench("prove", "--cart", "fe3", "--hdl", design, "--timeout", "2")
    assert done.status == 2 and "NOT PROVED" in done.out and "no answer within 2 s" in done.out


def test_a_model_that_cannot_be_translated_is_not_proved(cartbench, planted_model):
    model = planted_model("fe3", "unsigned a14 =", "__asm__ volatile(\"\");\nunsigned a14 =")
    done = cartbench("prove", *model, "--json")
    assert done.status == 2 and done.json["verdict"] == "error", done
    assert "fe3.c" in done.json["error"]


def test_undefined_behaviour_in_a_model_is_refuted(cartbench, planted_model):
    model = planted_model("fe3", "unsigned a14 =",
                          "int unused = 1 << (fe3->mode == 0xB7 && fe3->resource == 0x6A) * 40;\n"
                          "(void)unused;\nunsigned a14 =")
    done = cartbench("prove", *model, "--json")
    assert done.status == 1, done
    assert claims(done)["the model has no undefined behaviour"]["result"] == "failed"
    assert claims(done)[EQUAL]["result"] == "undecided"


@pytest.mark.long
def test_a_design_with_pads_is_proved_through_its_pin_map(cartbench):
    designs = ROOT / "tests" / "designs"
    done = cartbench("prove", "--cart", "ultimem", "--hdl", designs / "ultimem_pads.v",
                     "--hdl", ROOT / "rtl/ultimem.v", "--pins", designs / "ultimem_pads.pins")
    assert done.status == 0 and done.out.startswith("PROVED  ultimem 8m  (effects"), done


@pytest.mark.parametrize("args, words", [
    (["x.vec"], "prove takes no file"),
    (["--cart", "reu", "--all", "--size", "1M"], "--all or one variant"),
    (["--cart", "fe3", "--timeout", "0"], "--timeout takes 1 to"),
    (["--cart", "fe3", "--hdl", "none.v"], "none.v"),
])
def test_a_proof_that_cannot_start_is_refused(cartbench, args, words):
    done = cartbench("prove", *args)
    assert done.status == 2 and words in done.out + done.err, done
