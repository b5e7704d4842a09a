#!/bin/sh
# conda.sh PREFIX COMMAND...: runs COMMAND with conda-forge's Verilator, Icarus and Yosys first on
# the PATH. They are installed in PREFIX unless they are there. Remove it to get newer ones.
set -eu

[ $# -ge 2 ] || { echo "usage: $0 PREFIX COMMAND..." >&2; exit 2; }
prefix=$(realpath -m "$1")
shift

if [ ! -x "$prefix/bin/verilator" ] || [ ! -x "$prefix/bin/iverilog" ] || [ ! -x "$prefix/bin/yosys" ]; then
    if [ -n "$(ls -A "$prefix" 2>/dev/null)" ]; then
        echo "$prefix is not empty, but lacks one of verilator, iverilog and yosys" >&2
        exit 2
    fi
    conda=$(command -v micromamba || command -v mamba || command -v conda) ||
        { echo "This needs micromamba, mamba or conda on the PATH" >&2; exit 2; }
    echo "Installing conda-forge's verilator, iverilog and yosys in $prefix"
    "$conda" create -y -q -p "$prefix" --override-channels -c conda-forge verilator iverilog yosys
fi

# The prefix has a Python, a Perl and a make of its own, which must not hide the system's.
mkdir -p "$prefix/cartbench-bin"
for tool in verilator verilator_coverage iverilog iverilog-vpi vvp yosys yosys-abc; do
    ln -sf "../bin/$tool" "$prefix/cartbench-bin/$tool"
done
PATH=$prefix/cartbench-bin:$PATH
verilator --version
iverilog -V 2>/dev/null | sed -n 1p
yosys -V | cut -d ' ' -f 1-2
exec "$@"
