#include "engine/composite/term.hpp"

#include <cmath>

#include "kernels/vector.hpp"

namespace thw::composite {

Term::Term(const View& problem, Workers& workers) : region_(problem), regularizer_(problem.regularizer().get()) {
  if (regularizer_ != nullptr) {
    penalty_ = regularizer_->traits().coordinate_penalty.get();
    evaluator_ = regularizer_->evaluator(workers);
  }
  if (!is_separable()) scratch_ = Buffer(problem.dimension());
}

double Term::value(ConstVector x, Vector subgradient) const {
  return evaluator_ ? evaluator_->evaluate(x, subgradient) : 0;
}

// In one variable the minimum of a convex function on an interval is its free minimum, clamped.
void Term::prox(Vector x, double step) const {
  if (evaluator_ && regularizer_->traits().prox) evaluator_->prox(x, step, x);
  region_.project(x);
}

// x - g is never formed, since a large x would round a small gradient away.
double Term::separable_mapping(ConstVector x, ConstVector g, ConstVector error) const {
  const Bounds* box = region_.box();
  if (penalty_ == nullptr && error.empty()) {
    return box != nullptr ? kernels::projected_gradient_norm(box->view(), x, g) : kernels::max_norm(g);
  }
  const auto entry = [&](size_t i, double slope) {
    if (penalty_ != nullptr) {
      const double pull = slope + penalty_->l2[i] * x[i];
      const double damping = 1 + penalty_->l2[i];
      slope = std::clamp(damping * x[i], pull - penalty_->l1[i], pull + penalty_->l1[i]) / damping;
    }
    if (box != nullptr) slope = std::clamp(slope, x[i] - box->view().upper[i], x[i] - box->view().lower[i]);
    return std::abs(slope);
  };
  double worst = 0;
  for (size_t i = 0; i < x.size(); ++i) {
    worst = std::max(worst,
                     error.empty() ? entry(i, g[i]) : std::max(entry(i, g[i] - error[i]), entry(i, g[i] + error[i])));
  }
  return worst;
}

void Term::least_subgradient(ConstVector x, Vector gradient) const {
  for (size_t j = 0; penalty_ != nullptr && j < x.size(); ++j) {
    const double l1 = penalty_->l1[j];
    gradient[j] += penalty_->l2[j] * x[j] + (x[j] == 0 ? std::clamp(-gradient[j], -l1, l1) : std::copysign(l1, x[j]));
  }
}

double Term::mapping(ConstVector x, ConstVector g, ConstVector error) {
  if (is_separable()) return separable_mapping(x, g, error);
  kernels::add_scaled(x, -1, g, scratch_);
  prox(scratch_, 1);
  kernels::add_scaled(x, -1, scratch_, scratch_);
  // Forming x - g may round away a whole step of that size. A prox is nonexpansive, so it does not enlarge the error.
  return std::max(kernels::max_norm(scratch_), kEpsilon * kernels::max_norm(x)) + kernels::norm(error);
}

double Term::separable_least(ConstVector slope) const {
  const Bounds* box = region_.box();
  double sum = 0;
  for (size_t i = 0; i < slope.size(); ++i) {
    const double l1 = penalty_ != nullptr ? penalty_->l1[i] : 0;
    const double l2 = penalty_ != nullptr ? penalty_->l2[i] : 0;
    const double excess = std::abs(slope[i]) - l1;
    double x = excess > 0 ? std::copysign(excess / l2, -slope[i]) : 0;
    if (box != nullptr) x = std::clamp(x, box->view().lower[i], box->view().upper[i]);
    if (!std::isfinite(x)) return -kInfinity;
    sum += x * (slope[i] + l2 * x / 2) + l1 * std::abs(x);
  }
  return sum;
}

// Leaving out a part of the region can only lower the least value, and so can leaving out a penalty, which is >= 0.
double Term::least(ConstVector slope) {
  double bound = -kInfinity;
  if (regularizer_ == nullptr || penalty_ != nullptr) {
    bound = separable_least(slope);
    if (const Set* set = region_.set(); set != nullptr && set->traits().linear_minimization) {
      Vertex vertex;
      set->minimize_linear(slope, vertex);
      bound = std::max(bound, dot(slope, vertex));
    }
  } else if (regularizer_->traits().conjugate) {
    kernels::scale(-1, slope, scratch_);
    bound = std::max(bound, -evaluator_->conjugate(scratch_));
  }
  return bound;
}

}  // namespace thw::composite
