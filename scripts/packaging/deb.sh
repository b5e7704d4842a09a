#!/bin/sh
# Builds $DEB_DIR/cartbench_VERSION_ARCH.deb from a built checkout. mk/install.mk sets the
# environment.
set -eu
umask 022

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/cartbench
doc=$tree/usr/share/doc/cartbench
architecture=$(dpkg --print-architecture)
package=${DEB_DIR:-build}/cartbench_${VERSION}_$architecture.deb

DESTDIR=$tree PREFIX=/usr scripts/packaging/install.sh
strip --remove-section=.comment "$tree/usr/bin/cartbench" "$tree/usr/lib/libcartmodel.so.$SOVERSION"
strip --strip-debug "$tree/usr/lib/libcartmodel.a"
gzip -9n "$tree/usr/share/man/man1/cartbench.1"
mkdir -p "$doc" "$tree/DEBIAN"
install -m 644 LICENSE "$doc/copyright"
ln -s ../../cartbench/README.md ../../cartbench/docs "$doc"
{
    printf 'cartbench (%s) unstable; urgency=medium\n\n  * Version %s.\n\n' "$VERSION" "$VERSION"
    echo " -- $(sed -n 's/^Maintainer: //p' scripts/packaging/control)  $(date -R -r Makefile)"
} | gzip -9n >"$doc/changelog.gz"

# dpkg-shlibdeps wants to stand in a source package.
printf 'Source: cartbench\n\nPackage: cartbench\nArchitecture: any\n' >"$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O "$tree/usr/bin/cartbench")
{
    sed "s/@LIBRARIES@/${libraries#*=}/" scripts/packaging/control
    echo "Version: $VERSION"
    echo "Architecture: $architecture"
    echo "Installed-Size: $(du -sk "$tree" | cut -f 1)"
} >"$tree/DEBIAN/control"
echo "libcartmodel $SOVERSION cartbench (>= $VERSION)" >"$tree/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$tree/DEBIAN/triggers"
(cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

dpkg-deb --root-owner-group -Zxz -z3 --build "$tree" "$package.part" >/dev/null
mv "$package.part" "$package"
echo "Built $package. Install it with: sudo apt-get install $(realpath "$package")"
