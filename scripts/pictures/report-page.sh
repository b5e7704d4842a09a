#!/bin/sh
# Plants a fault in rtl/fe3.v (chip address line A18 stuck low), runs the test of all RAM banks, and
# saves a picture of the report page: report-page.sh FILE.png
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
picture=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

sed "s/mem_addr_o = {bank, quarter}/mem_addr_o = {1'b0, bank[2:0], quarter}/" "$root/rtl/fe3.v" >fe3.v
cp "$root/build/vectors/fe3/ram-banks.prg" .
# Twice, so that the time on the page is not that of building the design.
for _ in 1 2; do
    status=0
    "$root/build/cartbench" run --cart fe3 --hdl fe3.v ram-banks.prg --html report.html >log ||
        status=$?
done
if [ "$status" != 1 ]; then
    echo "The planted fault gave no mismatch (exit status $status)." >&2
    exit 2
fi

set -- --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --host-resolver-rules='MAP * ~NOTFOUND' \
    --user-data-dir=profile --hide-scrollbars --window-size=1280,760
[ "$(id -u)" != 0 ] || set -- "$@" --no-sandbox
"${CHROMIUM:-chromium}" "$@" --screenshot=page.png "file://$work/report.html" 2>log
pngquant --nofs --force --strip --output "$picture" 128 page.png
