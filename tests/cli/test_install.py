"""make install, dist and deb, and what they carry."""

import os
import re
import shlex
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

import pytest
from conftest import ROOT

NOBODY = {"user": 65534, "group": 65534, "extra_groups": []} if os.getuid() == 0 else {}


def call(*command, status=0, env=None, **how):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False,
                          env={**os.environ, "MAKEFLAGS": "", "NO_INSTALL": "1", **(env or {})},
                          stdin=subprocess.DEVNULL, **how)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def make(*words, **how):
    return call("make", "-C", ROOT, *words, **how)


@pytest.fixture(scope="module")
def prefix():
    """Installed under a strict umask and then moved, in a folder that any user can enter."""
    with tempfile.TemporaryDirectory() as folder:
        top = Path(folder)
        top.chmod(0o755)
        make("install", f"DESTDIR={top}/stage", f"PREFIX={top}/my tools", umask=0o077)
        yield Path(shutil.move(f"{top}/stage{top}/my tools", top))


def test_an_ordinary_user_runs_it_anywhere_and_an_edit_is_seen(prefix):
    home = prefix.parent / "home"
    home.mkdir()
    home.chmod(0o777)
    (home / "cartbench").symlink_to(prefix / "bin/cartbench")

    def run(*words, status=0):
        return call("./cartbench", "run", *words, status=status, cwd=home, **NOBODY, env={
            "HOME": str(home), "TMPDIR": str(home), "XDG_CACHE_HOME": "", "CARTBENCH_CACHE": ""})

    assert "ram-banks.prg" in run("--suite", "--cart", "fe3", "--sim", "none")
    lock = (prefix / "share/cartbench/vectors/fe3/lock.vec", "--sim", "icarus")
    assert "cycles compared" in run(*lock)
    assert (home / ".cache/cartbench").is_dir()

    verilog = prefix / "share/cartbench/rtl/fe3.v"
    text, times = verilog.read_text(), verilog.stat()
    verilog.write_text(text.replace("locked_q <= 1'b1", "locked_q <= 1'b0"))
    os.utime(verilog, ns=(times.st_atime_ns, times.st_mtime_ns))
    try:
        assert "MISMATCH" in run(*lock, status=1)
    finally:
        verilog.write_text(text)


def test_every_file_that_the_program_names_is_installed(prefix):
    sources = [*ROOT.glob("sim/**/*.c"), *ROOT.glob("scripts/**/*.py")]
    pattern = r'(?:share_path\(|share_built_path\(|own_file\(\S+, |share / )"([^"]+)"'
    named = {name for path in sources for name in re.findall(pattern, path.read_text())}
    assert "sim/dut/runtime/design.cpp" in named
    named |= {f"scripts/{path.parent.name}" for path in ROOT.glob("scripts/*/__main__.py")}
    assert [name for name in named if not (prefix / "share/cartbench" / name).exists()] == []


def test_a_copy_installed_below_a_checkout_does_not_hide_its_edits(prefix, tmp_path):
    for folder in ("sim", "build/share"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "sim/tb_main.c").touch()
    (tmp_path / "build/share/cartbench").symlink_to(prefix / "share/cartbench")
    program = shutil.copy(prefix / "bin/cartbench", tmp_path / "build")
    assert f"{tmp_path}/rtl/fe3.v" in call(program, "run", "--cart", "fe3", status=2, cwd="/")


@pytest.mark.parametrize("compiler", [["cc", "-std=c11"], ["cc", "-static"], ["c++", "-xc++"]])
def test_the_example_embeds_a_model(prefix, tmp_path, compiler):
    flags = call("pkg-config", "--cflags", "--libs", "cartmodel",
                 env={"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")})
    call(*compiler, "-Wall", "-Wextra", "-Werror", prefix / "share/cartbench/examples/embed.c",
         *shlex.split(flags), "-o", tmp_path / "embed")
    assert call(tmp_path / "embed", env={"LD_LIBRARY_PATH": str(prefix / "lib")}) == (
        "ID $11; $2001 reads $42; SRAM $0A001 holds $42\n")


def complete(prefix, *words):
    script = """source "$0"; compopt() { echo "$2"; }
                COMP_WORDS=(cartbench "$@") COMP_CWORD=$#; _cartbench; echo "${COMPREPLY[@]}" """
    return call("bash", "-c", script, prefix / "share/bash-completion/completions/cartbench",
                *words).split()


def test_the_man_page_and_the_completion_have_every_command_and_option(prefix):
    program = prefix / "bin/cartbench"
    page = call("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/cartbench.1")
    assert "warning:" not in page
    commands = re.findall(r"^  (\w+) ", call(program, "--help"), re.M)
    assert "run" in commands and set(commands) <= set(complete(prefix, ""))
    for command in commands:
        options = re.findall(r"^  (?:-\w, )?(--[\w-]+)", call(program, command, "--help"), re.M)
        assert complete(prefix, command, "--") == options
        for word in (command, *options):
            assert re.search(rf"^ +(-\w, )?{word}\b", page, re.M), word


@pytest.mark.parametrize("words, offered", [
    (["ma"], ["map"]),
    (["run", "--cart", ""], ["fe3", "ultimem", "reu", "georam", "easyflash"]),
    (["run", "--hold", "no"], ["no-boot"]),
    (["run", "--sim", "=", "n"], ["netlist", "none"]),
    (["run", "--video", "="], ["pal", "ntsc"]),
    (["run", "--waive", "UM-SOFT"], ["UM-SOFT-RESET", "UM-SOFT-RESET-KEEP"]),
    (["run", "--hdl", ""], ["default"]),
    (["run", "-I", ""], ["dirnames"]),
    (["run", "--json", "vec"], ["default"]),
    (["run", "--cycles", ""], []),
])
def test_values_are_completed(prefix, words, offered):
    assert complete(prefix, *words) == offered


def test_a_new_install_leaves_no_old_vector_and_uninstall_only_what_is_not_ours(tmp_path):
    for name in ("share/cartbench/vectors/fe3/old.vec", "bin/other"):
        (tmp_path / "p" / name).parent.mkdir(parents=True)
        (tmp_path / "p" / name).touch()
    make("install", "PREFIX=~/p", env={"HOME": str(tmp_path)})
    assert (tmp_path / "p/bin/cartbench").exists() and not list(tmp_path.rglob("old.vec"))
    make("uninstall", f"PREFIX={tmp_path}/p")
    assert [path.name for path in tmp_path.rglob("*") if not path.is_dir()] == ["other"]


def test_the_package_holds_a_working_program(tmp_path):
    make("deb", f"DEB_DIR={tmp_path}")
    (package,) = tmp_path.glob("cartbench_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libcjson1", "verilator", "g++", "gtkwave"))
    call("dpkg-deb", "--extract", package, tmp_path)
    assert "prefix=/usr\n" in (tmp_path / "usr/lib/pkgconfig/cartmodel.pc").read_text()
    assert "runs passed" in call(tmp_path / "usr/bin/cartbench", "run", "--suite", "--cart",
                                 "ultimem", "--sim", "none", cwd=tmp_path)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_the_source_archive_has_one_top_folder_and_nothing_built():
    version = call(ROOT / "build/cartbench", "--version").split()[1]
    make("dist")
    with tarfile.open(ROOT / f"build/cartbench-{version}.tar.gz") as archive:
        names = [Path(name).parts for name in archive.getnames()]
    assert {name[0] for name in names} == {f"cartbench-{version}"}
    tops = {name[1] for name in names if name[1:]}
    assert {"Makefile", "rtl", "sim"} <= tops and "build" not in tops
