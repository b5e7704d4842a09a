"""The same tools with less time spent on starting them, which the tests do thousands of times.

A short script for each goes first on the PATH. With PLAIN_TOOLS=1 it runs the tool as it is
installed, so both ways share the one library that is built for Verilator.
"""

import os
import shutil
import sys
from shlex import quote


def compiler(program, folder):
    return shutil.which("ld.lld") and f'exec {quote(program)} -fuse-ld=lld "$@"'


def python(program, folder):
    """The one that runs the tests. It keeps its bytecode, but not beside the sources."""
    bytecode = quote(str(folder / "bytecode"))
    return ('[ "$1" != -B ] || shift\n'
            f'exec {quote(sys.executable)} -X pycache_prefix={bytecode} "$@"')


def install(folder):
    if str(folder) in os.environ["PATH"].split(":"):
        return  # a worker of pytest-xdist
    folder.mkdir(parents=True, exist_ok=True)
    for name, shortcut in {"g++": compiler, "python3": python}.items():
        path, plain = folder / name, shutil.which(name)
        quick = plain and shortcut(plain, folder)
        if not quick:
            path.unlink(missing_ok=True)
            continue
        # The build cache knows a tool by its file's date, so this changes just when the tool does.
        text = (f"#!/bin/sh\n# {os.stat(plain).st_mtime}\n"
                f'[ -z "$PLAIN_TOOLS" ] || exec {quote(plain)} "$@"\n{quick}\n')
        if not path.exists() or path.read_text() != text:
            draft = folder / f"{name}.{os.getpid()}"
            draft.write_text(text)
            draft.chmod(0o755)
            draft.replace(path)
    os.environ["PATH"] = f"{folder}:{os.environ['PATH']}"
