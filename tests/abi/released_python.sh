#!/usr/bin/env bash
# Runs the Python package of release 1.0, with that release's own tests, on the library in BUILD:
#   released_python.sh BUILD
# It takes both from the git history, and the interpreter from the environment that the test `python` makes.
set -euo pipefail
release=02f2fc1
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)
if ! git -C "$root" cat-file -e "$release^{commit}" 2>/dev/null; then
  echo "Skipped: this checkout lacks the history up to release 1.0."
  exit 0
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git -C "$root" archive "$release" | tar -x -C "$work"
cd "$work"
mkdir installed
mv capi/python/thalweg installed/
cp "$build/libthalweg.so.1" installed/thalweg/
PYTHONPATH=installed OPENBLAS_NUM_THREADS=1 "$build/python-environment/bin/python" -B -m pytest --quiet \
  -p no:cacheprovider tests/python
