#!/usr/bin/env bash
# run.sh SECONDS [READER]...  fuzzes each reader, or all, under AddressSanitizer and UndefinedBehaviorSanitizer.
# What it finds is saved as build-sanitize/fuzz/READER-*. Once that is mended, move it to corpus/READER, where the tests
# read it.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build=$here/../../build-sanitize
[ -x "$build/tests/fuzzer" ] || { echo "Run .ci/sanitize first." >&2; exit 2; }
seconds=$1
shift
[ $# -gt 0 ] || set -- $(ls "$here/corpus")

export OPENBLAS_NUM_THREADS=1
# A model is written for each input, and waiting for a disk would take most of the time.
[ ! -w /dev/shm ] || export TMPDIR=/dev/shm
failed=0
for reader in "$@"; do
  found=$build/fuzz/$reader
  mkdir -p "$found"
  THALWEG_READER=$reader "$build/tests/fuzzer" "$found" "$here/corpus/$reader" -max_total_time="$seconds" -max_len=8192 \
    -timeout=60 -rss_limit_mb=6000 -entropic_scale_per_exec_time=1 -artifact_prefix="$found-" 2>"$found.log" || failed=1
  echo "$reader: $(tail -n 2 "$found.log" | grep -E 'Done|written')"
done
exit $failed
