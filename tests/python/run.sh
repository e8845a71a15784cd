#!/usr/bin/env bash
# Builds the wheel, installs it in an environment of its own, and tests it from outside the checkout:
# run.sh BUILD [ARGUMENT FOR PIP WHEEL]...
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
environment=$1/python-environment
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

[ -x "$environment/bin/pip" ] || python3 -m venv "$environment"
pip() { "$environment/bin/pip" --quiet --disable-pip-version-check "$@"; }
pip install -r "$root/tests/python/requirements.txt"
pip wheel --no-deps --wheel-dir . "$root" "${@:2}"
pip install --no-deps --force-reinstall thalweg-*.whl
THALWEG=$1/thalweg "$environment/bin/python" -B -m pytest --quiet -p no:cacheprovider "$root/tests/python"
