#!/bin/sh
# debian.sh ROOT SUITE COMMAND...: runs COMMAND in a copy of this tree, inside a fresh Debian that
# debootstrap makes in ROOT. The root is kept for the next time. DEBIAN_MIRROR chooses a mirror.
set -eu

# All mounts and processes live in namespaces of their own, so none outlasts this script.
if [ "${1:-}" != --inside ]; then
    [ $# -ge 3 ] || { echo "usage: $0 ROOT SUITE COMMAND..." >&2; exit 2; }
    [ "$(id -u)" = 0 ] || { echo "debootstrap and chroot need root" >&2; exit 2; }
    exec unshare --mount --pid --kill-child --mount-proc "$0" --inside "$@"
fi
root=$(realpath -m "$2")
suite=$3
shift 3
tree=$(realpath "$(dirname "$0")/../..")

if [ "$(cat "$root/etc/cartbench-root" 2>/dev/null)" != "$suite" ]; then
    if [ -n "$(ls -A "$root" 2>/dev/null)" ]; then
        echo "$root is not empty, and is not a root of $suite that this script completed" >&2
        exit 2
    fi
    echo "Making Debian $suite in $root"
    mkdir -p "$root"
    debootstrap --variant=minbase --include=make,ca-certificates "$suite" "$root" \
        ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"} >/dev/null
    # Installing a package must not start its services.
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
    chmod +x "$root/usr/sbin/policy-rc.d"
    echo "$suite" >"$root/etc/cartbench-root"
fi
cp -L /etc/resolv.conf /etc/hosts "$root/etc/"

# The root keeps the few devices that debootstrap made, and sees nothing of the host's /dev.
mount -t proc proc "$root/proc"
mount -t sysfs -o ro sysfs "$root/sys"
mount -t tmpfs tmpfs "$root/dev/shm"
mount -t devpts -o newinstance,ptmxmode=666 devpts "$root/dev/pts"

# A file gets a new date only if its contents changed, so a second run builds just what it must.
rsync -rlp --checksum --delete --exclude=/.git --exclude=/build --exclude=/out \
    --exclude=node_modules --exclude=__pycache__ "$tree/" "$root/cartbench/"

# This shell stays as process 1, to collect the processes whose parents have gone.
env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin \
    ${http_proxy:+"http_proxy=$http_proxy"} chroot "$root" env -C /cartbench "$@"
