#!/usr/bin/env bash
# Packs the tree installed under BUILD/deb/debian/talik: deb.sh BUILD VERSION
set -euo pipefail
build=$(realpath "$1") version=$2
tree=$build/deb/debian/talik
architecture=$(dpkg --print-architecture)

install -D -m 644 LICENSE "$tree/usr/share/doc/talik/copyright"
gzip -9n "$tree/usr/share/man/man1/talik.1"
cd "$build/deb"
touch debian/control
linked=$(dpkg-shlibdeps -O "$tree/usr/bin/talik" "$tree/usr/lib/libtalik.so.0" \
  "$tree/usr/lib/talik/talik-figures.so" 2>/dev/null)
# The mesher loads Gmsh by its name, so the linker does not know of it.
linked+=", $(dpkg-query -S "$(realpath "$(<"$build/libraries/gmsh")")" | cut -d: -f1)"

install -d -m 755 "$tree/DEBIAN"
echo "activate-noawait ldconfig" >"$tree/DEBIAN/triggers"
# Python may leave compiled files beside the package, which dpkg does not know of.
install -m 755 /dev/stdin "$tree/DEBIAN/prerm" <<END
#!/bin/sh
rm -rf /usr/lib/python3/dist-packages/talik/__pycache__
END
cat >"$tree/DEBIAN/control" <<END
Package: talik
Version: $version
Architecture: $architecture
Maintainer: ${DEB_MAINTAINER:-The talik developers}
Section: science
Priority: optional
Installed-Size: $(du -sk "$tree/usr" | cut -f1)
Depends: ${linked#shlibs:Depends=}, libudunits2-data, fonts-dejavu-core
Recommends: python3, python3-numpy
Suggests: fonts-noto-cjk, gmsh, paraview, python3-h5py, python3-pandas
Description: stability of frozen ground
 Finds the collapse load and the factor of safety of frozen and thawing slopes
 by finite elements, and checks frozen walls, gravel islands and ice scour.
 Holds the command, the C library with its header, and the Python package.
END
dpkg-deb --root-owner-group --build "$tree" "$build/talik_${version}_$architecture.deb"
