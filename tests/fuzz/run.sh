#!/usr/bin/env bash
# Seeds each named fuzzer from the project's own files and runs it: run.sh BUILD SECONDS NAME...
# The corpus stays in BUILD for the next run, and so does any input that breaks a parser.
set -euo pipefail
build=$1 seconds=$2

# UDUNITS' parser loses the few bytes of its last tokens on a malformed unit. The sanitized
# test_units checks that talik frees what it gets from that library.
echo 'leak:libudunits2' >"$build/leaks.txt"
export LSAN_OPTIONS=suppressions=$build/leaks.txt:print_suppressions=0

seed_msh() {
  local version flags
  for version in msh22 msh41; do
    for flags in "-order 1" "-bin -save_parametric" "-save_all"; do
      # shellcheck disable=SC2086 # the flags are several words
      gmsh meshes/plain-slope.geo -setnumber size 40 -format $version $flags -save \
        -o "$1/$version${flags// /}.msh" >/dev/null
    done
  done
}

seed_csv() {
  find examples -name '*.csv' -exec cp {} "$1" \;
  printf 'Date;T (°F)\n15.03.2024;28,5\n16 Mar 2024;27\n2024-03-17 06:00;\n' >"$1/dated.csv"
  printf 'B1\n\nTime,0,0.5,T_100cm\n2024-03-14,1,2,-99.9\n2024-03-15,1,2,3\n\nMean,1\n' >"$1/wide.csv"
  printf 'Elevation (m),2024-03-15,2024-04-15\n20,1,2\n19,-1,\n' >"$1/across.csv"
  printf '# Year Month Day Hour T2m\n2024 3 1 0 -1\n2024 3 1 6 -2\n2024 3 2 0 -2\n' >"$1/parts.csv"
  printf 'line,x,y,z,lat,lon\n,m,m,ft\nA,0,0,5,60,9\nA,3,4,6,60,9.1\nA,9,9,6,61,9\n' >"$1/map.csv"
  printf 'time,T\n2044-02-29,-1\n2044-02-30,-2\n(Clock set)\n2044-03-01,-3\n' >"$1/model.csv"
  printf 'date,T\n2044-01-31,-9\n2044-02-01,-2\n2044-03-16,3\n2044-04-01,4\n' >"$1/months.csv"
  printf 'x,y,Total head (ft H2O)\n0,1,2\n3,1,2\n0,0,2\n' >"$1/heads.csv"
}

seed_xlsx() {
  PYTHONPATH=tests/cli /usr/bin/python3 -B tests/fuzz/seed_workbooks.py "$1"
}

seed_dxf() {
  printf '%s\n' 0 SECTION 2 HEADER 9 "\$INSUNITS" 70 6 0 ENDSEC \
    0 SECTION 2 BLOCKS 0 BLOCK 2 mark 0 LINE 8 'L\U+00F6ss' 10 0 20 0 11 1 21 1 0 ENDBLK 0 ENDSEC \
    0 SECTION 2 ENTITIES 0 INSERT 8 notes 2 mark \
    0 LINE 8 surface 10 0 20 10 30 0 11 10 21 10 31 0 \
    0 ARC 8 surface 10 20 20 10 40 10 50 180 51 270 \
    0 LWPOLYLINE 8 surface 10 40 20 0 42 0.1 10 20 20 0 \
    0 POLYLINE 8 Base 70 0 0 VERTEX 10 0 20 -2 0 VERTEX 10 40 20 -6 0 SEQEND \
    0 LINE 8 'Water Table' 10 0 20 5 11 40 21 -1 0 LINE 8 fill 10 0 20 -1 11 40 21 -2 \
    0 LWPOLYLINE 8 lens 70 1 230 -1 10 -2 20 1 10 -8 20 1 10 -8 20 2 \
    0 CIRCLE 8 lens 10 4 20 6 40 1 0 ENDSEC 0 EOF >"$1/section.dxf"
  PYTHONPATH=tests/cli "${PYTHON:-/usr/bin/python3}" tests/fuzz/dxf_seeds.py "$1"
}

seed_case() {
  find examples -name '*.yaml' -exec cp {} "$1" \;
  local material
  for material in materials/*.yaml; do
    { printf 'mesh: m\ntemperature: -2\nmaterials:\n  soil:\n' && sed 's/^/    /' "$material"; } \
      >"$1/in-$(basename "$material")"
  done
}

seed_values() {
  printf '%s' '-2,28:30:2 degF,[35, 40],"a,b"' >"$1/values"
}

for name in "${@:3}"; do
  corpus=$build/corpus/$name
  mkdir -p "$corpus"
  "seed_$name" "$corpus"
  echo "Fuzzing $name for $seconds s"
  TALIK_MATERIALS=materials "$build/fuzzers/$name" "$corpus" -max_total_time="$seconds" \
    -max_len=20000 -timeout=20 -rss_limit_mb=2000 -artifact_prefix="$build/$name-" -verbosity=0 \
    -print_final_stats=1
done
