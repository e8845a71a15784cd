// cg beside Eigen's ConjugateGradient on one thread, from a matrix in memory to a true relative residual of 1e-8.
// Arguments: Matrix Market files. After them comes the Laplacian of a cube with 10^6 unknowns. --square adds that of a
// square, which takes a minute; --amd tries Eigen's default ordering on these too, which is slowest and takes three.
#include <fmt/format.h>

#include <Eigen/IterativeLinearSolvers>
#include <filesystem>
#include <random>
#include <thalweg/thalweg.hpp>

#include "timing.hpp"

namespace {

using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Eigen::VectorXd;

constexpr double kTolerance = 1e-8;
constexpr double kNever = std::numeric_limits<double>::infinity();

struct System {
  explicit System(thalweg::Matrix matrix) : ours(std::move(matrix)), a(ours.rows(), ours.cols()) {
    const thalweg::Triplets all = ours.to_triplets();
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(all.values.size());
    for (size_t k = 0; k < all.values.size(); ++k) entries.emplace_back(all.rows[k], all.cols[k], all.values[k]);
    a.setFromTriplets(entries.begin(), entries.end());
    // A random solution favours no preconditioner.
    std::mt19937_64 engine(1);
    b = a * VectorXd::NullaryExpr(a.cols(), [&] {
              return std::ldexp(static_cast<double>(engine() >> 11), -52) - 1;
            }).eval();
  }

  bool is_solved_by(const double* x) const {
    return (b - a * Eigen::Map<const VectorXd>(x, a.cols())).norm() <= kTolerance * b.norm();
  }

  thalweg::Matrix ours;
  Sparse a;
  VectorXd b;
};

struct Outcome {
  double seconds = kNever;  // stays so unless the true residual meets the tolerance
  std::int64_t iterations = 0;
};

// The time includes the check of symmetry, the preconditioner and the certificate.
Outcome run_ours(const System& system) {
  const double start = bench::now();
  const auto problem = thalweg::Problem::linear_system(system.ours, std::span(system.b.data(), system.b.size()));
  const thalweg::Result result = thalweg::Solver("cg").set("threads", 1).solve(problem);
  const double seconds = bench::now() - start;
  return {system.is_solved_by(result.x().data()) ? seconds : kNever, result.iterations()};
}

// Eigen stops on its recurrence. Where that is too early it is asked for less, and only the last attempt is timed.
template <class Preconditioner>
Outcome run_eigen(const System& system) {
  for (int halvings = 0; halvings < 6; ++halvings) {
    const double start = bench::now();
    Eigen::ConjugateGradient<Sparse, Eigen::Lower | Eigen::Upper, Preconditioner> solver;
    solver.setTolerance(std::ldexp(kTolerance, -halvings)).setMaxIterations(100'000).compute(system.a);
    if (solver.info() != Eigen::Success) break;
    const VectorXd x = solver.solve(system.b);
    const double seconds = bench::now() - start;
    if (system.is_solved_by(x.data())) return {seconds, solver.iterations()};
  }
  return {};
}

// Eigen's fastest time over ours.
double compare(const std::string& name, const System& system, int rounds, bool with_amd) {
  using Natural = Eigen::IncompleteCholesky<double, Eigen::Lower, Eigen::NaturalOrdering<int>>;
  std::vector runs{run_ours, run_eigen<Eigen::DiagonalPreconditioner<double>>, run_eigen<Natural>};
  if (with_amd) runs.push_back(run_eigen<Eigen::IncompleteCholesky<double>>);
  std::vector<Outcome> last(runs.size());
  std::vector<std::function<double()>> contenders;
  contenders.reserve(runs.size());
  for (size_t k = 0; k < runs.size(); ++k)
    contenders.emplace_back([&, k] { return (last[k] = runs[k](system)).seconds; });
  const std::vector<double> seconds = bench::medians_in_turn(rounds, contenders);
  const double ratio = *std::min_element(seconds.begin() + 1, seconds.end()) / seconds[0];
  fmt::print("{:<18}{:>8}{:>7.2f}", name, system.a.rows(), ratio);
  for (size_t k = 0; k < runs.size(); ++k) fmt::print("{:>11.3f} ({:>4})", 1e3 * seconds[k], last[k].iterations);
  fmt::print("\n");
  std::fflush(stdout);
  return ratio;
}

// Second differences on a grid with zero boundary values.
thalweg::Matrix laplacian(std::int64_t side, int dimensions) {
  const auto n = static_cast<std::int64_t>(std::llround(std::pow(side, dimensions)));
  thalweg::Triplets lower;
  const auto add = [&](std::int64_t row, std::int64_t col, double value) {
    lower.rows.push_back(row);
    lower.cols.push_back(col);
    lower.values.push_back(value);
  };
  for (std::int64_t i = 0; i < n; ++i) {
    add(i, i, 2.0 * dimensions);
    for (std::int64_t stride = 1; stride < n; stride *= side) {
      if (i / stride % side > 0) add(i, i - stride, -1);
    }
  }
  return thalweg::Matrix::from_triplets(n, n, lower.rows, lower.cols, lower.values, thalweg::Part::lower);
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::string> files(argv + 1, argv + argc);
  const bool with_square = std::erase(files, "--square") > 0;
  const bool with_amd = std::erase(files, "--amd") > 0;
  fmt::print("{:<18}{:>8}{:>7}{:>18}{:>18}{:>18}{:>18}\n", "ms (iterations)", "n", "ratio", "cg", "Eigen diagonal",
             "Eigen IC, natural", "Eigen IC, AMD");
  std::vector<double> ratios;
  ratios.reserve(files.size());
  for (const std::string& file : files) {
    ratios.push_back(
        compare(std::filesystem::path(file).filename(), System(thalweg::Matrix::read_matrix_market(file)), 9, true));
  }
  if (!ratios.empty()) fmt::print("geometric mean of the ratios: {:.2f}\n", bench::geometric_mean(ratios));
  compare("Laplacian 100^3", System(laplacian(100, 3)), 1, with_amd);
  if (with_square) compare("Laplacian 1000^2", System(laplacian(1000, 2)), 1, with_amd);
}
