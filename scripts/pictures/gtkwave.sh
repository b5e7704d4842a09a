#!/bin/sh
# Plants the README's fault in rtl/fe3.v, runs the test of all RAM banks, and saves a picture of
# GTKWave with the view that the run left: gtkwave.sh FILE.png
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
picture=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

sed 's/on_write = {RAM, n};/on_write = {RAM, n \& ~B2};/' "$root/rtl/fe3.v" >fe3.v
status=0
"$root/build/cartbench" run --cart fe3 --hdl fe3.v "$root/build/vectors/fe3/ram-banks.prg" >log ||
    status=$?
if [ "$status" != 1 ]; then
    echo "The planted fault gave no mismatch (exit status $status)." >&2
    exit 2
fi

# The screen has the size that the view asks for, and the picture keeps the signals and their waves.
# GTKWave gives no sign when it has drawn its window.
cat >picture.sh <<'END'
gtkwave out/*.gtkw >log 2>&1 &
sleep 5
import -window root -crop 1104x850+284+98 +repage screen.png
kill $!
END
HOME=$work NO_AT_BRIDGE=1 xvfb-run --auto-servernum --server-args='-screen 0 1400x950x24' sh picture.sh
pngquant --nofs --force --strip --output "$picture" 64 screen.png
