// The method of conjugate directions makes each given vector u conjugate to the earlier directions d by modified
// Gram-Schmidt, u -= (u'Hd / d'Hd) d, and minimizes the function along it. The stored directions are mutually
// conjugate, have positive curvature and number at most n. A quadratic is solved after n of them; for any other
// function the process starts over.
//
// Fox, Huskey and Wilkinson, "Notes on the solution of algebraic linear simultaneous equations" (1948).
#include <cmath>

#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/descent.hpp"

namespace thw {
namespace {

// A vector that Gram-Schmidt shrinks to this fraction of its length counts as linearly dependent.
constexpr double kDependenceTolerance = 1e-8;

class ConjugateDirection final : public Direction {
 public:
  ConjugateDirection(Oracle& oracle, ConstVector given)
      : oracle_(oracle),
        curvature_(oracle, ProductKind::kCentralIfNeeded),
        n_(oracle.dimension()),
        given_(given),
        directions_(checked_product(n_, n_)),
        products_(directions_.size()) {
    require(given.size() % n_ == 0, "directions has {} entries, which is no multiple of the dimension {}", given.size(),
            n_);
  }

  Proposal propose(IterateView at, Buffer& direction) override {
    curvature_.move_to(*oracle_.iterate());
    // Directions with zero slope are skipped without taking an iteration. The search may start in the middle of a cycle
    // through the candidates, so it takes two cycles to be sure of one complete cycle.
    for (size_t tried = 0; tried < 2 * candidates(); ++tried) {
      if (next_ == candidates() || kept_ == n_) next_ = kept_ = 0;
      const double curvature = conjugate_next(direction);
      const double slope = kernels::dot(direction, at.gradient);
      if (!(std::abs(slope) > kEpsilon * kernels::norm(at.gradient))) continue;
      kernels::scale(slope > 0 ? -1 : 1, direction, direction);
      return {-std::abs(slope), curvature > 0 ? std::abs(slope) / curvature : first_step_length(at.x)};
    }
    return {0, 1};
  }

  void update(const Move& /*move*/) override { failures_ = 0; }

  // After a failed line search the next vector may still succeed, so the method gives up only when all have failed.
  bool restart() override { return ++failures_ <= candidates(); }

 private:
  // The unit vectors follow the given ones, and complete them to a basis.
  size_t candidates() const { return given_.size() / n_ + n_; }
  Vector column(Buffer& table, size_t j) const { return table.part({j * n_, (j + 1) * n_}); }

  // Writes the next conjugate direction, normalized, and returns its curvature. Writes zeros if the candidate depends
  // linearly on the earlier directions.
  double conjugate_next(Buffer& u) {
    THW_INVARIANT(next_ < candidates() && kept_ < n_);
    const size_t given_count = given_.size() / n_;
    next_ < given_count ? u.assign(column(given_, next_)) : u.fill(0);
    if (next_ >= given_count) u[next_ - given_count] = 1;
    const double original = kernels::norm(u);
    for (size_t j = 0; j < kept_; ++j)
      kernels::add_scaled(u, -kernels::dot(u, column(products_, j)), column(directions_, j), u);
    const double length = kernels::norm(u);
    kernels::scale(length > kDependenceTolerance * original ? 1 / length : 0, u, u);
    const Vector product = column(products_, kept_);
    curvature_.multiply(u, product);
    ++next_;
    const double curvature = kernels::dot(u, product);
    if (!(curvature > 0)) return 0;
    kernels::scale(1 / curvature, product, product);
    kernels::scale(1, u, column(directions_, kept_++));
    return curvature;
  }

  Oracle& oracle_;
  Curvature curvature_;
  size_t n_;
  Buffer given_;
  Buffer directions_;
  // Column j holds Hd / d'Hd for direction j.
  Buffer products_;
  size_t next_ = 0;
  size_t kept_ = 0;
  size_t failures_ = 0;
};

std::unique_ptr<Method> create_conjugate_directions(Context& context) {
  const auto make = [&](Oracle& oracle) {
    return std::make_unique<ConjugateDirection>(oracle, context.options.array("directions"));
  };
  return std::make_unique<Descent>(context, make, make_exact_search());
}

}  // namespace

MethodInfo conjugate_directions_method() {
  return {.name = "conjugate-directions",
          .family = "smooth",
          .summary = "Exact searches along vectors made conjugate; n steps solve a quadratic. Memory is quadratic.",
          .options = option_table(
              "conjugate-directions",
              {array_option("directions", "Vectors of length n, one after another; unit vectors complete them.")}),
          .create = create_conjugate_directions};
}

}  // namespace thw
