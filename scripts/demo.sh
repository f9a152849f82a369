#!/usr/bin/env bash
# Collapses the benchmark slope and shows the result. Ends with its proof beside the book's figure.
set -euo pipefail
build=$1
out=$build/demo
mkdir -p "$out"
"$build/talik" run examples/benchmark.yaml -o "$out/benchmark.h5"
"$build/talik" plot "$out/benchmark.h5" -o "$out/benchmark.png"
"$build/talik" report "$out/benchmark.h5" -o "$out/benchmark.html"
"$build/talik" run examples/benchmark.yaml --set analysis.accuracy=0.005 -o "$out/proved.h5" >/dev/null

key() {
  "$build/talik" info "$out/$1.h5" --json | sed -n "s/^ *\"$2\": \([^,]*\),*$/\1/p"
}

# The bounds are rounded outwards, so that what is printed is proved too.
LC_ALL=C awk -v mesh="$(key benchmark limit_load_factor)" -v lower="$(key proved proven_lower)" \
  -v upper="$(key proved proven_upper)" 'BEGIN {
  if (!(lower + 0 > 0 && upper + 0 > 0)) {
    print "The benchmark was not proved." >"/dev/stderr"
    exit 1
  }
  print "\nThe limit load factor of the benchmark slope"
  printf "  %-14.4f  on this mesh; the independent solver in tests/oracle gives 4.1195\n", mesh
  printf "  %.3f to %.3f  proved in this run, with analysis.accuracy=0.005\n",
    int(1000 * lower) / 1000, (int(1000 * upper) + 1) / 1000
  printf "  %-14s  in the book: the log-spiral upper bound in de Souza Neto, Perić and Owen (2008)\n",
    "4.045"
}'
