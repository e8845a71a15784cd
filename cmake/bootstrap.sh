#!/usr/bin/env bash
# Installs what is missing, builds in build/, and runs.
#   bootstrap.sh demo           fit a model to a small file
#   bootstrap.sh test [ARG]...  run the tests; further arguments go to CMake
#   bootstrap.sh configure [ARG]...   the same up to the build
#   bootstrap.sh packages NAME...   only install these Debian packages
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
build=${THALWEG_BUILD:-$root/build}

# Without these, ccache passes over whatever uses a precompiled header.
export CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime

build_packages=(g++ cmake ninja-build ccache pkg-config libopenblas-dev liblapacke-dev libsuitesparse-dev libhwy-dev
  libtbb-dev libfmt-dev zlib1g-dev libcli11-dev nlohmann-json3-dev)
test_packages=(libgtest-dev python3 python3-venv dpkg-dev file locales make binutils libopenmpi-dev openmpi-bin)

say_what_is_needed() {
  cat >&2 <<'TEXT'
Thalweg needs a C++20 compiler, CMake 3.22, Ninja, pkg-config, and the development files of OpenBLAS, LAPACKE,
SuiteSparse, Highway, oneTBB, fmt, zlib, CLI11 and nlohmann-json. Its tests also need GoogleTest, Python 3 and the
sources of the de_DE locale, and those of thalweg-mpi need Open MPI. Install those that are missing with your system's
package manager.
TEXT
}

install_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    say_what_is_needed
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || { echo "As root, run: apt-get install ${missing[*]}" >&2; exit 1; }
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

configure() {
  local arguments=("$@")
  [ -f "$build/CMakeCache.txt" ] || arguments+=(-G Ninja)
  if command -v ccache >/dev/null; then arguments+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  cmake -S "$root" -B "$build" "${arguments[@]}" || { say_what_is_needed; exit 1; }
}

case ${1:-} in
  demo)
    install_packages "${build_packages[@]}"
    if [ -f "$build/CMakeCache.txt" ]; then configure; else configure -DBUILD_TESTING=OFF; fi
    cmake --build "$build" --target thalweg thalweg_static thalweg_program
    printf '\n$ thalweg fit docs/examples/seedlings.libsvm --loss logistic --l2 0.01 --intercept\n'
    "$build/thalweg" fit "$root/docs/examples/seedlings.libsvm" --loss logistic --l2 0.01 --intercept
    ;;
  configure | test)
    install_packages "${build_packages[@]}" "${test_packages[@]}"
    configure -DBUILD_TESTING=ON "${@:2}"
    [ "$1" = test ] || exit 0
    cmake --build "$build"
    ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel "$(getconf _NPROCESSORS_ONLN)"
    ;;
  packages)
    install_packages "${@:2}"
    ;;
  *)
    sed -n '2,6s/^# //p' "$0" >&2
    exit 2
    ;;
esac
