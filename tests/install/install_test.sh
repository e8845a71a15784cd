#!/usr/bin/env bash
# Installs a build, moves the installed tree, and builds and runs the examples against it: install_test.sh BUILD LIBDIR
set -euo pipefail
build=$1
libdir=$2
root=$(cd "$(dirname "$0")/../.." && pwd)
examples=$root/docs/examples
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cmake --install "$build" --prefix "$work/first" >/dev/null
mv "$work/first" "$work/prefix"
library=$work/prefix/$libdir/libthalweg.so.1
export PKG_CONFIG_PATH=$work/prefix/$libdir/pkgconfig
cd "$work"

echo "== the library exports what the headers declare, and nothing else"
readelf -d "$library" | grep 'SONAME.*libthalweg\.so\.1\]'
diff <(nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }' | sed 's/@@THALWEG_1$//' | sort) \
  <(grep -ho --exclude=mpi.h '^THW_API [^(]*' prefix/include/thalweg/*.h | grep -o 'thw_[a-z0-9_]*$' | sort)

echo "== each C header stands alone as C99"
for header in prefix/include/thalweg/*.h; do
  [ "$header" != prefix/include/thalweg/mpi.h ] || continue
  cc -std=c99 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -Iprefix/include -x c "$header"
done

echo "== the program finds its library"
prefix/bin/thalweg fit "$examples/seedlings.libsvm" --intercept

echo "== pkg-config"
read -ra flags <<<"$(pkg-config --cflags --libs thalweg) -Wl,-rpath,$(pkg-config --variable=libdir thalweg)"
read -ra static_flags <<<"$(pkg-config --static --cflags --libs thalweg | sed 's/-lthalweg/-l:libthalweg.a/')"
cc -std=c99 -Wall -Wextra -Werror "$examples/rosenbrock.c" "${flags[@]}" -o from_c
./from_c
cc -std=c99 "$examples/rosenbrock.c" "${static_flags[@]}" -o static_c
./static_c
c++ -std=c++20 -Wall -Wextra -Werror "$examples/rosenbrock.cpp" "${flags[@]}" -o from_cpp
./from_cpp

echo "== Fortran and Rust, where their compilers are"
diff <(python3 "$root/capi/fortran/generate.py") prefix/include/thalweg/thalweg.f90
if command -v gfortran; then
  gfortran -std=f2008 -Wall -Werror -c prefix/include/thalweg/thalweg.f90
  for example in rosenbrock garden; do
    gfortran -std=f2008 -Wall -Werror -Wno-unused-dummy-argument thalweg.o "$examples/$example.f90" "${flags[@]}" -o from_fortran
    ./from_fortran
  done
fi
if command -v rustc; then
  rustc --edition 2021 -D warnings "$examples/rosenbrock.rs" -L "prefix/$libdir" -o from_rust
  LD_LIBRARY_PATH=prefix/$libdir ./from_rust
fi

echo "== formulas and pictures, from the installed program"
for file in formula_test.py pictures_test.py; do
  THALWEG=$work/prefix/bin/thalweg python3 -B -m unittest discover -s "$root/tests/cli" -p $file
done

echo "== the core needs no MPI, and thalweg-mpi links by pkg-config"
if readelf -d "$library" | grep 'NEEDED.*mpi'; then exit 1; fi
if [ -e prefix/include/thalweg/mpi.h ]; then
  read -ra mpi_flags <<<"$(pkg-config --cflags --libs thalweg-mpi)"
  cc -std=c99 -Wall -Wextra -Werror "$root/tests/mpi/client.c" "${mpi_flags[@]}" "${flags[@]}" -o mpi_client
  ./mpi_client
fi

echo "== find_package"
cmake -S "$examples" -B examples -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build examples --parallel 2
ctest --test-dir examples --output-on-failure --no-tests=error
cmake -S "$root/tests/install" -B static -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build static
static/static_client

echo "== the library configures without its tests"
cmake -S "$root" -B bare -DBUILD_TESTING=OFF -DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON --no-warn-unused-cli >/dev/null
