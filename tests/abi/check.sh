#!/usr/bin/env bash
# Compares the C interface with the recorded one: calls may be added, but none may change or go.
#   check.sh            compare
#   check.sh --record   record today's interface as the baseline
# abidiff reads a stand-in library that defines each declared call. It has the headers' types and no others, so the
# baseline does not depend on what the handles hold. The install test checks that the real library exports these calls.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cc -E -P -I"$here/../../include" "$here/../../include/thalweg/thalweg.h" | tr '\n' ' ' |
  sed -E 's/(__attribute__\(\(visibility\("default"\)\)\)[^;]*);/\1 { __builtin_trap(); }\n/g' >interface.c
cc -g -w -shared -fPIC interface.c -Wl,-soname,libthalweg.so.1 -Wl,--version-script="$here/../../capi/thalweg.map" \
  -o libthalweg.so.1
abidw --no-architecture --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed libthalweg.so.1 >current.abi

if [ "${1:-}" = --record ]; then
  cp current.abi "$here/libthalweg.so.1.abi"
else
  abidiff --no-added-syms "$here/libthalweg.so.1.abi" current.abi
  echo "The C interface is compatible with the recorded one."
fi
