#include "engine/composite/fit_dual.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

bool is_free(const CoordinateTerm& term) {
  return term.l1 == 0 && term.l2 == 0 && (term.lower == -kInfinity || term.upper == kInfinity);
}

bool is_plain(const CoordinateTerm& term) {
  return is_free(term) && term.lower == -kInfinity && term.upper == kInfinity;
}

}  // namespace

bool is_separable(const View& problem) {
  return !problem.domain() && problem.constraints() == nullptr && problem.linear_rows().empty() &&
         (!problem.regularizer() || problem.regularizer()->traits().coordinate_penalty);
}

const LinearModel* separable_fit(const View& problem) {
  return is_separable(problem) ? dynamic_cast<const LinearModel*>(&problem.objective()) : nullptr;
}

std::vector<CoordinateTerm> coordinate_terms(const View& problem) {
  const LinearModel& model = *separable_fit(problem);
  std::vector<CoordinateTerm> terms = penalty_terms(problem);
  for (size_t j = 0; j < model.samples().features->cols(); ++j) terms[j].l2 += model.l2();
  return terms;
}

std::vector<CoordinateTerm> penalty_terms(const View& problem) {
  std::vector<CoordinateTerm> terms(problem.dimension());
  for (size_t j = 0; problem.regularizer() && j < terms.size(); ++j) {
    terms[j].l1 = problem.regularizer()->traits().coordinate_penalty->l1[j];
    terms[j].l2 = problem.regularizer()->traits().coordinate_penalty->l2[j];
  }
  for (size_t j = 0; problem.bounds() != nullptr && j < terms.size(); ++j) {
    terms[j].lower = problem.bounds()->view().lower[j];
    terms[j].upper = problem.bounds()->view().upper[j];
  }
  return terms;
}

FitDual::FitDual(const LinearModel& model, MatrixPtr features, std::vector<CoordinateTerm> terms, Workers& workers)
    : model_(model),
      features_(std::move(features)),
      terms_(std::move(terms)),
      has_gap_(std::none_of(terms_.begin(), terms_.end() - (model.has_intercept() && is_plain(terms_.back()) ? 1 : 0),
                            is_free)),
      sweep_(*features_, workers, features_->cols()),
      predictions_(features_->rows()),
      slopes_(features_->rows()),
      scratch_(features_->rows()),
      gradient_(terms_.size()) {}

// Scaling down the derivatives of the sign that outweighs the other keeps each within the range of its loss.
void FitDual::balance_slopes() {
  double up = 0;
  double down = 0;
  for (const double slope : slopes_) {
    up += std::max(slope, 0.0);
    down += std::max(-slope, 0.0);
  }
  const double up_share = up > down ? down / up : 1;
  const double down_share = down > up ? up / down : 1;
  for (double& slope : slopes_) slope *= slope > 0 ? up_share : down_share;
}

// An inactive coordinate is 0 and optimal there, so it adds nothing to the primal or the dual objective.
void FitDual::find_active_coordinates(ConstVector x) {
  active_.clear();
  for (size_t j = 0; j < terms_.size(); ++j) {
    if (!(x[j] == 0 && std::abs(gradient_[j]) <= terms_[j].l1)) active_.push_back(j);
  }
}

double FitDual::dual_scaling() const {
  double share = 1;
  for (const size_t j : active_) {
    const CoordinateTerm& term = terms_[j];
    const double size = std::abs(gradient_[j]);
    if (size * share > term.l1 && term.l2 == 0 && std::isinf(gradient_[j] < 0 ? term.upper : term.lower))
      share = term.l1 / size * (1 - 2 * kEpsilon);
  }
  return share;
}

// On entry the predictions of these rows hold their products with the weights, without the intercept.
double FitDual::evaluate_losses(Range rows, ConstVector x) {
  if (model_.has_intercept()) {
    for (double& prediction : predictions_.part(rows)) prediction += x.back();
  }
  return model_.evaluate_losses(rows, predictions_.data() + rows.begin, slopes_.data() + rows.begin,
                                scratch_.data() + rows.begin);
}

// Returns the loss. Unless the slopes are to be changed as a whole, the features are read once for both products.
double FitDual::find_gradient(ConstVector x, ConstVector slopes, bool balanced) {
  const ConstVector weights = x.first(features_->cols());
  const Vector by_columns = gradient_.part({0, weights.size()});
  const bool is_zero = kernels::max_norm(weights) == 0;
  if (!is_zero && slopes.empty() && !balanced) {
    return sweep_.multiply_and_transpose(weights, slopes_, by_columns, [&](Range rows, Vector products) {
      std::copy(products.begin(), products.end(), predictions_.part(rows).begin());
      return evaluate_losses(rows, x);
    });
  }
  is_zero ? predictions_.fill(0) : sweep_.multiply(weights, predictions_);
  const double loss = evaluate_losses({0, predictions_.size()}, x);
  if (!slopes.empty()) slopes_.assign(slopes);
  if (balanced) balance_slopes();
  sweep_.multiply_transposed(slopes_, by_columns);
  return loss;
}

FitStanding FitDual::evaluate(ConstVector x, ConstVector slopes) {
  const size_t columns = features_->cols();
  const bool balanced = has_gap_ && model_.has_intercept() && is_plain(terms_.back());
  const double loss = find_gradient(x, slopes, balanced);
  if (model_.has_intercept()) gradient_[columns] = balanced ? 0 : kernels::sum(slopes_);
  find_active_coordinates(x);

  FitStanding standing{.objective = loss, .stationarity = 0, .share = has_gap_ ? dual_scaling() : 1};
  double conjugates = model_.conjugate_losses(slopes_, standing.share);
  // This is the Fenchel-Young gap of the chosen slopes, which is 0 if they are a subgradient.
  const double slack = slopes.empty() ? 0 : loss + conjugates - standing.share * kernels::dot(slopes_, predictions_);
  for (const size_t j : active_) {
    const CoordinateTerm& term = terms_[j];
    standing.objective += term.value(x[j]);
    standing.stationarity = std::max(standing.stationarity, std::abs(term.minimizer(x[j] - gradient_[j], 1) - x[j]));
    const double pull = -standing.share * gradient_[j];
    const double best = has_gap_ ? term.minimizer(pull, 0) : 0;
    conjugates += pull * best - term.value(best);
  }
  if (!std::isfinite(standing.objective + kernels::max_norm(gradient_))) return {};
  if (has_gap_) standing.gap = std::max(0.0, standing.objective + conjugates);
  const double size = std::max(1.0, std::abs(standing.objective));
  standing.measure = has_gap_ ? standing.gap / size : std::max(standing.stationarity, slack / size);
  return standing;
}

}  // namespace thw
