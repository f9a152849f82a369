#!/usr/bin/env bash
# Links the command so that it starts quickly: link-command.sh OUTPUT OBJECT... -- LINKER_FLAG...
#
# Loading every library would take a fifth of a small run. So those that each run needs are linked
# from their archives, and the others are loaded on first use. Where that cannot be done, or with
# PLAIN_LINK=1, the command is linked in the ordinary way. COMPILER holds the compiler and its flags.
set -euo pipefail

built_in=(hdf5 sz aec yaml jansson umfpack klu btf cholmod amd camd colamd ccolamd
  suitesparseconfig)
deferred=(openblas lapacke gomp metis muparser udunits2 z curl crypto cairo pangocairo-1.0
  pango-1.0 gobject-2.0 zip expat)

read -r -a compiler <<<"${COMPILER:-cc}"
output=$1 objects=()
shift
while [ "$1" != -- ]; do
  objects+=("$1")
  shift
done
shift
flags=("$@")

find_library() {
  local flag
  for flag in "${flags[@]}"; do
    if [[ $flag == -L* && -e ${flag#-L}/$1 ]]; then
      echo "${flag#-L}/$1"
      return
    fi
  done
  "${compiler[@]}" -print-file-name="$1" | grep /
}

# For a library that is installed without its development files.
ldconfig_path() {
  /sbin/ldconfig -p | awk -v start="$1" 'index($1, start) == 1 && /x86-64/ && !seen++ { print $NF }'
}

link_quickly() {
  local name path archives=() shared=()
  [[ $("${compiler[@]}" -dumpmachine) == x86_64-*-gnu ]] || return
  for name in "${built_in[@]}"; do
    path=$(find_library "lib$name.a") || return
    archives+=("$path")
  done
  for name in "${deferred[@]}"; do
    path=$(find_library "lib$name.so") || path=$(ldconfig_path "lib$name.so.")
    [ -z "$path" ] || shared+=("$path")
  done
  "$(dirname "$0")/defer-libraries.sh" "${shared[@]}" -- "${objects[@]}" "${archives[@]}" \
    >"$output-deferred.s" &&
    "${compiler[@]}" -o "$output" "${objects[@]}" "$output-deferred.s" \
      -Wl,--start-group "${archives[@]}" -Wl,--end-group -Wl,--as-needed -ldl -lm -pthread
}

if [ -z "${PLAIN_LINK:-}" ]; then
  link_quickly 2>"$output-link.log" && exit
  echo "  The command is linked to shared libraries only, so it starts more slowly." >&2
fi
"${compiler[@]}" -Wl,--as-needed -o "$output" "${objects[@]}" "${flags[@]}"
