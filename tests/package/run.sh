#!/usr/bin/env bash
# Installs talik in each of three ways, and uses it as an ordinary user: from the given package, by
# `make install` from a clone that is then removed, and by pip from a git URL.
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
PATH=/usr/bin:/bin tests/package/as_typed.sh
/usr/bin/python3 -c "import talik" # as root, which leaves compiled files
dpkg --purge talik
[ ! -e /usr/lib/python3/dist-packages/talik ]

git clone --quiet "file://$PWD" "$scratch/checkout"
make -s -C "$scratch/checkout" install PREFIX="$scratch/prefix" >/dev/null
rm -rf "$scratch/checkout"
tests/package/as_new_user.sh "$scratch/prefix/bin/talik"
PATH=$scratch/prefix/bin:/usr/bin:/bin PYTHONPATH=$(echo "$scratch"/prefix/lib/python*/site-packages) \
  tests/package/as_typed.sh

git clone --quiet --bare "file://$PWD" "$scratch/talik.git"
chown -R 65534:65534 "$scratch/talik.git"
PATH=/usr/bin:/bin tests/package/as_typed.sh "file://$scratch/talik.git"
echo "3 passed, 0 failed"
