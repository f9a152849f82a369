#!/usr/bin/env bash
# Prints x86-64 assembly that stands in for shared libraries, so that each is loaded only when one
# of its functions is first called: defer-libraries.sh LIBRARY.so... -- OBJECT_OR_ARCHIVE...
#
# A function jumps through its record in src/command/cli/deferred.h. At first that leads to `bind`, which
# keeps the arguments' registers while deferred_bind() fills in the real address.
set -euo pipefail

libraries=()
while [ "$1" != -- ]; do
  libraries+=("$1")
  shift
done
shift

integers=(rax rdi rsi rdx rcx r8 r9)
printf '.section .note.GNU-stack,"",@progbits\n.text\nbind:\nsub $%d,%%rsp\n' $((8 * 7 + 16 * 8))
for i in {0..6}; do echo "mov %${integers[i]},$((128 + 8 * i))(%rsp)"; done
for i in {0..7}; do echo "movups %xmm$i,$((16 * i))(%rsp)"; done
printf 'mov %%r11,%%rdi\ncall deferred_bind\nmov %%rax,%%r11\n'
for i in {0..6}; do echo "mov $((128 + 8 * i))(%rsp),%${integers[i]}"; done
for i in {0..7}; do echo "movups $((16 * i))(%rsp),%xmm$i"; done
printf 'add $%d,%%rsp\njmp *%%r11\n' $((8 * 7 + 16 * 8))

{
  nm -P -u "$@" 2>/dev/null | awk '$2 == "U" { print "used", $1 }'
  for library in "${libraries[@]}"; do
    soname=$(objdump -p "$library" | awk '$1 == "SONAME" { print $2 }')
    nm -P -D --defined-only "$library" |
      awk -v soname="$soname" '$2 == "T" { sub(/@.*/, "", $1); print soname, $1 }'
  done
} | awk '
  $1 == "used" { used[$2] = 1; next }
  used[$2] {
    used[$2] = 0
    printf ".text\n.globl %s\n.hidden %s\n.type %s,@function\n", $2, $2, $2
    printf "%s: jmp *1f(%%rip)\n0: lea 1f(%%rip),%%r11\njmp bind\n", $2
    printf ".data\n.balign 8\n1: .quad 0b, 2f, 3f\n"
    printf ".section .rodata\n2: .string \"%s\"\n3: .string \"%s\"\n", $1, $2
  }'
