#!/usr/bin/env bash
# Installs the given package, and then a clone whose checkout is removed, and uses each.
set -euo pipefail
package=$(realpath "$1")
if dpkg-query -W talik >/dev/null 2>&1; then
  echo "A talik package is installed, which this test would remove. Remove it first." >&2
  exit 2
fi
scratch=$(mktemp -d)
trap 'dpkg --purge talik >/dev/null 2>&1; rm -rf "$scratch"' EXIT
chmod 755 "$scratch"

dpkg --install "$package"
tests/package/as_new_user.sh /usr/bin/talik
dpkg --purge talik

git clone --quiet "file://$PWD" "$scratch/checkout"
make -s -C "$scratch/checkout" install PREFIX="$scratch/prefix" >/dev/null
rm -rf "$scratch/checkout"
tests/package/as_new_user.sh "$scratch/prefix/bin/talik"
echo "2 passed, 0 failed"
