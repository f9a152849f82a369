#!/usr/bin/env bash
# What a new user does first with the given command, in an empty folder and without root.
set -euo pipefail
if [ "$(id -u)" -eq 0 ]; then
  exec setpriv --reuid=65534 --regid=65534 --clear-groups bash -s -- "$@" <"$0"
fi
talik=$1
HOME=$(mktemp -d)
trap 'rm -rf "$HOME"' EXIT
cd "$HOME"
unset TALIK_MATERIALS

"$talik" init
"$talik" run case.yaml --set analysis.accuracy=none
"$talik" sweep case.yaml --vary temperature=-1,-2 --set analysis.accuracy=none
"$talik" report case.h5
"$talik" report case-sweep -o sweep.html
grep -q "actor of safety" case.html
grep -q "temperature" sweep.html
[ "$(grep -c ",collapse," case-sweep/summary.csv)" -eq 2 ]
