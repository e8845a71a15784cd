#include "cli/direct.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>
#include <thalweg/cpp/factorization.hpp>

namespace thalweg::cli {
namespace {

constexpr int kMostRefinements = 5;

struct Factored {
  Factorization factors;
  std::string kind;
  std::string reason;
};

struct Solution {
  std::vector<double> x;
  std::vector<double> residual;
  double relative_residual;
};

double norm(Values values) {
  double length = 0;
  for (const double value : values) length = std::hypot(length, value);
  return length;
}

// Factors the matrix by the cheapest kind of factorization that accepts it.
Factored factor(const Matrix& a, bool symmetric) {
  // With a quarter of the entries present, sparse factors fill in completely.
  const bool dense = a.nonzeros() >= a.rows() * a.cols() / 4;
  const std::string prefix = dense ? "" : "sparse-";
  std::vector<std::pair<std::string, const char*>> attempts;
  if (symmetric) attempts.emplace_back(prefix + "cholesky", "the matrix is symmetric positive definite");
  if (a.rows() == a.cols()) {
    attempts.emplace_back(prefix + "lu",
                          symmetric ? "the matrix is not positive definite" : "the matrix is not symmetric");
  }
  for (const auto& [kind, reason] : attempts) {
    try {
      return {Factorization(kind, a), kind, reason};
    } catch (const Error& error) {
      if (error.code() != THW_ERROR_NUMERICAL) throw;
    }
  }
  Factorization qr(prefix + "qr", a);
  const std::string reason = fmt::format("the matrix is {} and has rank {}",
                                         a.rows() == a.cols() ? "singular" : "not square", qr.get_int("rank"));
  return {std::move(qr), prefix + "qr", reason};
}

Solution judged(const Matrix& a, Values b, std::vector<double> x) {
  std::vector<double> residual = a.residual(x, b);
  const double rhs_norm = norm(b);
  const double relative = norm(residual) / (rhs_norm > 0 ? rhs_norm : 1);
  return {std::move(x), std::move(residual), relative};
}

// Returns |A'r| / (|A|_F |r|). The point x is the exact least-squares solution for a matrix within this relative
// distance of A.
double normal_residual(const Matrix& a, std::vector<double> residual) {
  const double length = norm(residual);
  for (double& entry : residual) entry /= length;
  const double slope = norm(a.multiply_transposed(residual));
  return slope == 0 ? 0 : slope / norm(a.to_triplets().values);
}

// Returns x'A x / 2 - b'x, as the iterative methods report it, or |b - A x|^2 / 2 if A is not symmetric.
double objective_of(const Solution& solution, Values b, bool symmetric) {
  double sum = 0;
  for (size_t i = 0; i < b.size(); ++i) {
    const double r = solution.residual[i];
    sum += symmetric ? -solution.x[i] * (b[i] + r) : r * r;
  }
  return sum / 2;
}

}  // namespace

Json solve_directly(const Matrix& a, Values b, bool symmetric, double tolerance) {
  const auto start = std::chrono::steady_clock::now();
  const auto meets = [&](double measure) { return measure <= tolerance && tolerance > 0; };
  auto [factors, kind, reason] = factor(a, symmetric);
  Solution solution = judged(a, b, factors.solve(b));
  int refinements = 0;
  while (!meets(solution.relative_residual) && std::isfinite(solution.relative_residual) &&
         refinements < kMostRefinements) {
    std::vector<double> x = factors.solve(solution.residual);
    for (size_t j = 0; j < x.size(); ++j) x[j] += solution.x[j];
    Solution refined = judged(a, b, std::move(x));
    ++refinements;
    if (!(refined.relative_residual < solution.relative_residual)) break;
    solution = std::move(refined);
  }

  // Only a matrix whose rank is below its height can leave a residual that is more than rounding.
  const bool may_miss = kind.ends_with("qr") && factors.get_int("rank") < a.rows();
  const bool misses = may_miss && solution.relative_residual > tolerance;
  const bool least_squares = misses && a.rows() != a.cols();
  const double measure = least_squares ? normal_residual(a, solution.residual) : solution.relative_residual;
  const char* name = least_squares ? "relative residual of the normal equations" : "relative residual";
  const Status status = meets(measure) ? Status::converged : Status::stalled;
  const char* obstacle =
      misses && !least_squares ? "the matrix is singular and b is outside its range" : "rounding allows no less";
  Json certificate{{"kind", least_squares ? "least_squares" : "residual"},
                   {"relative_residual", solution.relative_residual}};
  if (least_squares) certificate["normal_residual"] = measure;
  certificate["tolerance"] = tolerance;
  return {{"status", status_name(status)},
          {"status_code", static_cast<int>(status)},
          {"message", meets(measure)
                          ? fmt::format("the {} is {:.3g}, within tolerance = {}", name, measure, tolerance)
                          : fmt::format("{}; the {} is {:.3g} and tolerance = {}", obstacle, name, measure, tolerance)},
          {"method", "direct"},
          {"reason", fmt::format("{}, since {}", kind, reason)},
          {"iterations", 1 + refinements},
          {"evaluations", 1 + refinements + (least_squares ? 1 : 0)},
          {"seconds", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()},
          {"objective", objective_of(solution, b, symmetric)},
          {"measure", measure},
          {"x", solution.x},
          {"certificate", certificate},
          {"factorization", kind}};
}

}  // namespace thalweg::cli
