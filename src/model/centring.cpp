#include "model/centring.hpp"

#include <cmath>

#include "linalg/dense_matrix.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/functions/sample_losses.hpp"

namespace thw {
namespace {

// A feature is centred if its values in a few rows lie within this share of their size. Any centre is valid, so the
// other rows need not be read.
constexpr double kNarrowSpread = 1e-2;
constexpr size_t kRowsRead = 8;

std::vector<double> row_of(const Matrix& matrix, size_t i) {
  const double one = 1;
  std::vector<double> row(matrix.cols());
  matrix.add_transposed_rows({i, i + 1}, {&one, 1}, row);
  return row;
}

std::optional<size_t> constant_column(const Matrix& matrix, ConstVector first_row) {
  std::vector<size_t> equal(matrix.cols());
  matrix.for_each_entry(
      [&](size_t, size_t j, double value) { equal[j] += value == first_row[j] && value != 0 ? 1 : 0; });
  const auto found = std::ranges::find(equal, matrix.rows());
  return found == equal.end() ? std::nullopt : std::optional<size_t>(found - equal.begin());
}

bool is_unconstrained(const View& problem, Range variables) {
  for (size_t j = variables.begin; j < variables.end; ++j) {
    const Bounds* bounds = problem.bounds();
    if (bounds != nullptr && (bounds->view().lower[j] > -kInfinity || bounds->view().upper[j] < kInfinity))
      return false;
    if (!problem.regularizer()) continue;
    const CoordinatePenalty* penalty = problem.regularizer()->traits().coordinate_penalty.get();
    if (penalty == nullptr || penalty->l1[j] != 0 || penalty->l2[j] != 0) return false;
  }
  return true;
}

}  // namespace

std::vector<Centring::Centre> Centring::find_centres(const Matrix& features) {
  std::vector<Centre> centres;
  const std::vector<double> first = row_of(features, 0);
  for (size_t j = 0; j < first.size(); ++j) {
    if (first[j] != 0) centres.push_back({j, first[j]});
  }
  std::vector<char> varies(first.size());
  for (size_t k = 1; k < kRowsRead && !centres.empty(); ++k) {
    const std::vector<double> row = row_of(features, k * (features.rows() - 1) / (kRowsRead - 1));
    std::erase_if(centres, [&](const Centre& c) {
      return std::abs(row[c.feature] - c.value) > kNarrowSpread * std::abs(c.value);
    });
    for (const auto& [j, value] : centres) varies[j] = static_cast<char>(varies[j] != 0 || row[j] != value);
  }
  std::erase_if(centres, [&](const Centre& c) { return varies[c.feature] == 0; });
  if (centres.empty()) return centres;
  std::vector<double> means(first.size());
  features.multiply_transposed(std::vector(features.rows(), 1 / static_cast<double>(features.rows())), means);
  for (auto& [j, value] : centres) value = means[j];
  return centres;
}

std::optional<Centring> Centring::of(const View& problem) {
  if (!problem.linear_rows().empty() || problem.constraints() != nullptr || problem.domain() || problem.manifold() ||
      problem.moves() != nullptr || problem.preconditioner())
    return std::nullopt;
  const SampleLosses* model = problem.objective().traits().sample_losses.get();
  if (model == nullptr || !model->features->has_entries() || (!model->intercept && model->ridge > 0))
    return std::nullopt;
  const Matrix& features = *model->features;
  Centring centring(problem);
  centring.centres_ = find_centres(features);
  if (centring.centres_.empty()) return std::nullopt;
  centring.outputs_ = model->outputs;
  centring.intercept_ = {features.cols(), 1};
  if (!model->intercept) {
    const std::vector<double> first = row_of(features, 0);
    const std::optional<size_t> column = constant_column(features, first);
    if (!column) return std::nullopt;
    centring.intercept_ = {*column, first[*column]};
  }
  const size_t begin = centring.intercept_.feature * model->outputs;
  if (!is_unconstrained(problem, {begin, begin + model->outputs})) return std::nullopt;

  MatrixPtr centred;
  if (dynamic_cast<const SparseMatrix*>(&features) != nullptr) {
    SparseBuilder builder(features.rows(), features.cols());
    const auto add = [&](size_t i, size_t j, double value) {
      builder.add(static_cast<int64_t>(i), static_cast<int64_t>(j), value);
    };
    features.for_each_entry(add);
    for (const auto& [j, value] : centring.centres_) {
      for (size_t i = 0; i < features.rows(); ++i) add(i, j, -value);
    }
    centred = std::make_shared<SparseMatrix>(builder.build());
  } else {
    Buffer values(features.rows() * features.cols());
    features.for_each_entry([&](size_t i, size_t j, double value) { values[i * features.cols() + j] = value; });
    for (size_t i = 0; i < features.rows(); ++i) {
      for (const auto& [j, value] : centring.centres_) values[i * features.cols() + j] -= value;
    }
    centred = std::make_shared<DenseMatrix>(features.rows(), features.cols(), Layout::kRowMajor, std::move(values));
  }
  FunctionPtr objective = problem.objective().with_features(centred);
  if (!objective) return std::nullopt;
  centring.problem_.replace_objective(std::move(objective));
  return centring;
}

void Centring::move_intercepts(double sign, Vector x) const {
  for (size_t k = 0; k < outputs_ && !x.empty(); ++k) {
    for (const auto& [j, value] : centres_)
      x[intercept_.feature * outputs_ + k] += sign * value / intercept_.value * x[j * outputs_ + k];
  }
}

void Centring::to_users_gradient(Vector gradient) const {
  for (size_t k = 0; k < outputs_ && !gradient.empty(); ++k) {
    for (const auto& [j, value] : centres_)
      gradient[j * outputs_ + k] += value / intercept_.value * gradient[intercept_.feature * outputs_ + k];
  }
}

}  // namespace thw
