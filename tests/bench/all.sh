#!/usr/bin/env bash
# all.sh DATA [FAMILY]...  installs the peers, builds, and runs the benchmarks of these families, or of all.
# docs/performance.md says what DATA holds. Each family's output is also saved in build/benchmarks.
set -euo pipefail
families=(smooth logistic lasso sums linear-systems simplex interior-lp interior-qp interior-socp interior-sdp nonlinear
  manifolds integer search-speed python reading ranks bbob)
if [ ! -d "${1:-}" ]; then
  printf 'usage: all.sh DATA [FAMILY]...\nfamilies: %s\n' "${families[*]}" >&2
  exit 2
fi
data=$(realpath "$1")
shift
[ $# -gt 0 ] || set -- "${families[@]}"
for family in "$@"; do
  [[ " ${families[*]} " == *" $family "* ]] || { echo "'$family' is none of: ${families[*]}" >&2; exit 2; }
done

cd "$(dirname "$0")/../.."
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
mapfile -t peers <tests/bench/packages.txt
cmake/bootstrap.sh packages "${peers[@]}" coinor-cbc coinor-csdp
cmake/bootstrap.sh configure -DTHALWEG_BENCHMARKS=ON >/dev/null
cmake --build build --target benchmarks
environment=build/benchmark-environment
[ -x $environment/bin/pip ] || python3 -m venv $environment
$environment/bin/pip install --quiet --disable-pip-version-check -r tests/bench/requirements.txt
library=$PWD/build/libthalweg.so
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

run() {
  printf '\n$ %s\n' "${*//$data\//}" | cut -c1-120
  if [[ $1 == *.py ]]; then $environment/bin/python -B "tests/bench/$1" "${@:2}"; else "build/tests/bench/$1" "${@:2}"; fi
}

samples() { echo "$data/libsvm/$1.libsvm.gz"; }

measure() {
  case $1 in
    smooth)
      run lbfgs_speed
      run lbfgs_calls
      run scipy_calls.py build/tests/bench/libproblem_library.so
      run least_squares "$data/nist"
      run newton_step
      for method in gradient-descent nonlinear-cg cg nesterov newton-cg trust-region heavy-ball chebyshev minres lbfgs; do
        run memory $method 1000000
      done
      ;;
    logistic)
      run logistic "$(samples a9a)" l2 3.1e-5 auto newton-cg
      run logistic "$(samples news20)" l2 6.3e-5 auto newton-cg
      run logistic "$(samples a9a)" l1 0.0054
      run logistic "$(samples colon-cancer)" l1 0.0069
      run logistic "$(samples news20)" l1 0.0005
      ;;
    lasso)
      for name in news20 colon-cancer; do run lasso.py "$library" "$(samples $name)" 0.1 0.01; done
      run lasso.py "$library" generated 0.1
      run simplex_projection 1000000
      run projection_or_vertex
      ;;
    sums)
      run sums.py "$library" "$(samples a9a)" 3.1e-5
      run sums.py "$library" "$(samples news20)" 1e-3 --most 128
      run sums.py "$library" scale
      ;;
    linear-systems) run cg "$data"/spd/*.mtx.gz ;;
    simplex)
      run lp.py build/thalweg "$data"/lp/*.gz
      run lp_resolve "$data"/lp/*.gz
      run lp_memory
      ;;
    interior-lp | interior-qp | interior-socp) run conic.py "$library" "$data/${1#interior-}"/*.gz ;;
    # The four largest take minutes with either solver.
    interior-sdp) run conic.py "$library" --rounds 1 $(ls "$data"/sdp/*.gz | grep -Ev 'maxG(32|60)|(qp|theta)G51') ;;
    nonlinear)
      run nonlinear_calls
      run small_nlp
      for set in nlp nlp-large; do run nlp.py "$library" "$data/$set"/*.gz; done
      for mode in "" growth; do LD_LIBRARY_PATH=build PYTHONPATH=capi/python run control.py $mode; done
      ;;
    manifolds)
      run manifolds.py build/tests/bench/libmanifold_objectives.so
      for shape in "10000 10" "100000 10" "100000 40"; do run frames stiefel $shape; done
      ;;
    integer)
      run milp.py build/thalweg "$data"/milp/*.gz
      run open_nodes
      ;;
    search-speed) run search_speed ;;
    python) for script in python_speed.py likelihoods.py; do LD_LIBRARY_PATH=build PYTHONPATH=capi/python run $script; done ;;
    reading)
      gzip -dc "$(samples a9a)" >"$scratch/a9a"
      gzip -dc "$(samples news20)" >"$scratch/news20"
      run reading "$scratch/a9a" "$scratch/news20"
      LD_LIBRARY_PATH=build PYTHONPATH=capi/python run reading_growth.py
      ;;
    ranks) run ranks.py build/thalweg-mpi "$scratch/generated" ;;
    bbob) run bbob.py "$library" ;;
  esac
}

mkdir -p build/benchmarks
for family in "$@"; do
  printf '\n== %s\n' "$family"
  measure "$family" 2>&1 | tee "build/benchmarks/$family.txt"
done
