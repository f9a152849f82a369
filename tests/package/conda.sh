#!/usr/bin/env bash
# Makes a fresh conda-forge environment from environment.yml, builds a copy of this checkout in it,
# and runs the benchmark and the README's commands. All is done without root, and beside Debian's
# own headers, of which none may be read.
set -euo pipefail

fail() {
  echo "$1" >&2
  exit 1
}

make_environment() {
  local tool
  tool=$(command -v micromamba || command -v mamba || command -v conda) ||
    fail "This test needs micromamba, mamba or conda on PATH."
  [ -e /usr/include/suitesparse/cholmod.h ] ||
    fail "This test needs Debian's headers too: scripts/install-packages.sh build"
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  mkdir "$scratch/checkout"
  tar -c --exclude=./build --exclude=./.git . | tar -x -C "$scratch/checkout"

  local as_user=(env -u MAKEFLAGS -u MAKELEVEL -u NO_INSTALL -u XDG_CACHE_HOME "HOME=$scratch"
    "MAMBA_ROOT_PREFIX=$scratch/conda" PATH=/usr/bin:/bin)
  if [ "$(id -u)" -eq 0 ]; then
    chown -R 65534:65534 "$scratch"
    as_user+=(setpriv --reuid=65534 --regid=65534 --clear-groups)
  fi
  cd "$scratch/checkout"
  "${as_user[@]}" "$tool" env create --yes --quiet --prefix "$scratch/env" --file environment.yml
  "${as_user[@]}" "$tool" run --prefix "$scratch/env" tests/package/conda.sh --inside
}

build_and_use() {
  [ "$(id -u)" -ne 0 ]
  make WERROR=-Werror demo
  ! grep ' /usr/' build/libraries/headers || fail "The build read these headers of Debian's."
  # The C library alone is the system's.
  ! ldd build/talik build/talik-figures.so build/libtalik.so | grep '=>' | grep -v "=> $CONDA_PREFIX/" |
    grep -Ev 'lib(c|m|dl|rt|pthread|resolv|util)\.so' || fail "talik loads these libraries of Debian's."
  grep -q "^$CONDA_PREFIX/" build/libraries/gmsh || fail "The mesher loads Debian's Gmsh."

  make -s install PREFIX="$CONDA_PREFIX" >/dev/null
  tests/package/as_typed.sh
  make -s uninstall PREFIX="$CONDA_PREFIX"
  pip install --quiet --no-index .
  tests/package/as_typed.sh
  echo "3 passed, 0 failed"
}

if [ "${1:-}" = --inside ]; then build_and_use; else make_environment; fi
