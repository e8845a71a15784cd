#include "engine/composite/region.hpp"

#include <cmath>

#include "kernels/vector.hpp"

namespace thw::composite {
namespace {

// A violation still counts as inside up to kSlack times the size of x. Beyond kLargeSize, where that would be more than
// a tolerance on feasibility allows, the allowance grows only with the rounding error of x.
constexpr double kSlack = 1e-11;
constexpr double kLargeSize = 1e3;

// Alternating projections give up after this many rounds.
constexpr int kMostTurns = 50;

bool is_finite(kernels::BoxView box) {
  return std::isfinite(kernels::max_norm(box.lower) + kernels::max_norm(box.upper));
}

}  // namespace

double Affine::at(ConstVector x) const { return offset + kernels::dot(slope, x); }

double scale_of(ConstVector x) { return std::max(1.0, kernels::max_norm(x)); }

double dot(ConstVector dense, const Vertex& sparse) {
  if (sparse.values.size() == dense.size()) return kernels::dot(dense, sparse.values);
  double sum = 0;
  for (size_t k = 0; k < sparse.values.size(); ++k) sum += dense[sparse.indices[k]] * sparse.values[k];
  return sum;
}

void add_vertex(double weight, const Vertex& vertex, Vector out) {
  if (vertex.values.size() == out.size()) return kernels::add_scaled(out, weight, vertex.values, out);
  for (size_t k = 0; k < vertex.values.size(); ++k) out[vertex.indices[k]] += weight * vertex.values[k];
}

Vertex nonzeros_of(ConstVector x) {
  Vertex vertex;
  for (size_t i = 0; i < x.size(); ++i) {
    if (x[i] == 0) continue;
    vertex.indices.push_back(static_cast<int32_t>(i));
    vertex.values.push_back(x[i]);
  }
  return vertex;
}

Region::Region(const View& problem)
    : dimension_(problem.dimension()), bounds_(problem.bounds()), set_(problem.domain().get()) {
  const Bounds* own = set_ != nullptr ? set_->box() : nullptr;
  if (own == nullptr) return;
  set_ = nullptr;
  if (bounds_ == nullptr) {
    bounds_ = own;
    return;
  }
  Buffer lower(own->view().lower);
  Buffer upper(own->view().upper);
  for (size_t i = 0; i < dimension_; ++i) {
    lower[i] = std::max(lower[i], bounds_->view().lower[i]);
    upper[i] = std::min(upper[i], bounds_->view().upper[i]);
    empty_ = empty_ || lower[i] > upper[i];
  }
  if (!empty_) merged_.emplace(dimension_, lower, upper);
}

bool Region::can_minimize() const {
  if (set_ != nullptr) return box() == nullptr && set_->traits().linear_minimization;
  return box() != nullptr && is_finite(box()->view());
}

bool Region::project(Vector x) const {
  const bool projects = set_ != nullptr && set_->traits().projection;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    if (projects) set_->project(x, x);
    if (box() != nullptr) box()->project(x);
    if (can_project() || contains(x)) return true;
    if (!projects) break;
  }
  return false;
}

void Region::minimize_linear(ConstVector cost, Vertex& out) const {
  if (set_ != nullptr) return set_->minimize_linear(cost, out);
  out.indices.clear();
  out.values.clear();
  for (size_t i = 0; i < dimension_; ++i) {
    const double side = cost[i] < 0 ? box()->view().upper[i] : box()->view().lower[i];
    if (side == 0) continue;
    out.indices.push_back(static_cast<int32_t>(i));
    out.values.push_back(side);
  }
}

bool Region::contains(ConstVector x) const {
  const double size = kernels::max_norm(x);
  return set_ == nullptr || set_->violation(x) <= std::max(kSlack * std::min(size, kLargeSize), 16 * kEpsilon * size);
}

std::optional<Affine> Region::separate(ConstVector x) const {
  if (contains(x)) return std::nullopt;
  const auto cut_at = [&](ConstVector y) -> std::optional<Affine> {
    Affine cut{std::vector<double>(dimension_)};
    const double depth = set_->separate(y, cut.slope);
    const double length = kernels::norm(cut.slope);
    if (depth < 0 || length == 0) return std::nullopt;
    kernels::scale(1 / length, cut.slope, cut.slope);
    cut.offset = depth / length - kernels::dot(cut.slope, y);
    return cut;
  };
  std::optional<Affine> cut = cut_at(x);
  if (!cut || !set_->traits().projection) return cut;
  // The normal x - P(x) of a close point is mostly rounding, and would cut into the set. That of a far one is not.
  Buffer far(dimension_);
  kernels::add_scaled(x, scale_of(x), cut->slope, far);
  std::optional<Affine> firm = cut_at(far);
  return firm && firm->at(x) >= cut->at(x) / 2 - 16 * kEpsilon * scale_of(x) ? firm : cut;
}

Bounds Region::enclosure(ConstVector inside) const {
  Buffer lower(dimension_);
  Buffer upper(dimension_);
  Buffer cost(dimension_);
  Vertex vertex;
  const auto least_along = [&](size_t i, double sign) {
    if (set_ == nullptr) return -kInfinity;
    if (!set_->traits().linear_minimization) {
      return inside.empty() ? -kInfinity : sign * inside[i] - set_->traits().diameter;
    }
    cost[i] = sign;
    set_->minimize_linear(cost, vertex);
    const double least = dot(cost, vertex);
    cost[i] = 0;
    return least;
  };
  for (size_t i = 0; i < dimension_; ++i) {
    lower[i] = least_along(i, 1);
    upper[i] = std::max(lower[i], -least_along(i, -1));
  }
  if (box() != nullptr) {
    box()->project(lower);
    box()->project(upper);
  }
  return {dimension_, lower, upper};
}

}  // namespace thw::composite
