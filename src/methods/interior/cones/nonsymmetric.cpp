// Exponential and power cones have no Nesterov-Todd scaling. In its place stands the BFGS update of mu F''(z) that maps
// z to s, and the conjugate point of s to -F'(z). The corrector uses the third derivative of the barrier.
//
// Dahl and Andersen, "A primal-dual interior-point algorithm for nonsymmetric exponential-cone optimization" (2022).
#include "methods/interior/cones/barrier.hpp"
#include "methods/interior/cones/cone_group.hpp"

namespace thw::interior {
namespace {

// A point counts as on the central path if the curvature of its second secant pair is below this multiple of mu.
constexpr double kCentralPathDistance = 1e-7;
// The bisection for the boundary ends after this many steps, or at this relative accuracy.
constexpr int kMaxBisections = 60;
constexpr double kBoundaryAccuracy = 1e-3;
// The proximity measure is 1 on the central path. Beyond this value the scaling is too poor, and the point is rejected.
constexpr double kMaxProximity = 1e3;

Triple cross(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Triple times(double factor, const Triple& a) { return add_scaled({}, factor, a); }

// Returns three vectors whose outer products sum to H.
std::array<Triple, 3> scaling_factors(const Barrier& barrier, const Triple& s, const Triple& z,
                                      const Triple& conjugate) {
  const double product = dot(s, z);
  const double mu = product / 3;
  const Triple negative_gradient = barrier.negative_gradient();
  Triple change_z = add_scaled(z, -mu, conjugate);
  Triple change_s = add_scaled(s, -mu, negative_gradient);
  if (!(dot(change_s, change_z) > kCentralPathDistance * mu)) {
    // On the central path the second secant pair adds nothing. Any pair of mu F'' that is conjugate to z can replace
    // it.
    change_z = cross(s, {0, 0, 1});
    change_s = times(mu, barrier.hessian_times(change_z));
    change_s = add_scaled(change_s, -dot(change_s, z) / product, s);
  }
  const Triple axis = cross(z, change_z);
  return {times(1 / std::sqrt(product), s), times(1 / std::sqrt(dot(change_s, change_z)), change_s),
          times(std::sqrt(mu / dot(axis, barrier.solve_hessian(axis))), axis)};
}

// The cone is convex, so bisection finds its boundary.
template <class Inside>
double max_step(const Triple& u, const Triple& change, double limit, const Inside& inside) {
  if (inside(add_scaled(u, limit, change))) return limit;
  double low = 0;
  for (int k = 0; k < kMaxBisections && limit - low > kBoundaryAccuracy * limit; ++k) {
    const double middle = (low + limit) / 2;
    (inside(add_scaled(u, middle, change)) ? low : limit) = middle;
  }
  return low;
}

class NonsymmetricCones final : public ExplicitCones {
 public:
  explicit NonsymmetricCones(const ConicForm& form) {
    for (const double exponent : form.exponents)
      cones_.push_back({form.nonsymmetric.begin + 3 * cones_.size(), exponent});
  }

  double degree() const override { return 3.0 * static_cast<double>(cones_.size()); }

  void add_centre(PrimalDual amounts, Point& point) const override {
    for (const Scaled& cone : cones_) {
      cone.put(add_scaled(cone.of(point.s), amounts.primal, cone_centre(cone.exponent)), point.s);
      cone.put(add_scaled(cone.of(point.z), amounts.dual, cone_centre(cone.exponent)), point.z);
    }
  }

  bool update_scaling(const Point& point) override {
    for (Scaled& cone : cones_) {
      const Triple s = cone.of(point.s);
      const Triple z = cone.of(point.z);
      if (!is_inside_dual_cone(cone.exponent, s) || !is_inside_cone(cone.exponent, z)) return false;
      cone.barrier = Barrier(cone.exponent, z);
      const Triple conjugate = conjugate_point(cone.exponent, s);
      if (!(dot(s, z) * dot(cone.barrier.negative_gradient(), conjugate) / 9 < kMaxProximity)) return false;
      cone.factors = scaling_factors(cone.barrier, s, z, conjugate);
      if (!std::isfinite(dot(cone.factors[1], cone.factors[2]))) return false;
    }
    return true;
  }

  void form_corrector_rhs(const Point& point, const Point& predictor, double weight, double mu,
                          Vector cone_rhs) override {
    for (const Scaled& cone : cones_) {
      const Triple third =
          cone.barrier.third_derivative(cone.of(predictor.z), cone.barrier.solve_hessian(cone.of(predictor.s)));
      cone.put(add_scaled(add_scaled(cone.of(point.s), -mu, cone.barrier.negative_gradient()), -weight / 2, third),
               cone_rhs);
    }
  }

  void limit_steps(const Point& point, const Point& direction, PrimalDual& steps) override {
    for (const Scaled& cone : cones_) {
      steps.primal = max_step(cone.of(point.s), cone.of(direction.s), steps.primal,
                              [&](const Triple& s) { return is_inside_dual_cone(cone.exponent, s); });
      steps.dual = max_step(cone.of(point.z), cone.of(direction.z), steps.dual,
                            [&](const Triple& z) { return is_inside_cone(cone.exponent, z); });
    }
  }

  void declare_blocks(int first_node, QuasiDefinitePattern& pattern) override {
    first_entry_ = pattern.entries.size();
    for (const Scaled& cone : cones_) {
      const int node = first_node + static_cast<int>(cone.first);
      for (int j = 1; j < 3; ++j) {
        for (int i = 0; i < j; ++i) pattern.add_entry(node + j, node + i);
      }
    }
  }

  void write_blocks(int first_node, QuasiDefiniteValues& values) const override {
    double* entry = values.entries.data() + first_entry_;
    for (const Scaled& cone : cones_) {
      const auto& [a, b, c] = cone.factors;
      for (size_t j = 0; j < 3; ++j) {
        for (size_t i = 0; i <= j; ++i)
          (i < j ? *entry++ : values.diagonal[first_node + cone.first + j]) =
              -(a[i] * a[j] + b[i] * b[j] + c[i] * c[j]);
      }
    }
  }

  void slack_change(ConstVector dz, Vector ds) const override {
    for (const Scaled& cone : cones_) {
      Triple sum{};
      for (const Triple& factor : cone.factors) sum = add_scaled(sum, -dot(factor, cone.of(dz)), factor);
      cone.put(sum, ds);
    }
  }

 private:
  struct Scaled {
    Triple of(ConstVector slacks) const { return {slacks[first], slacks[first + 1], slacks[first + 2]}; }
    void put(const Triple& values, Vector slacks) const { std::copy(values.begin(), values.end(), &slacks[first]); }

    size_t first;
    double exponent;
    Barrier barrier{};
    std::array<Triple, 3> factors{};
  };

  std::vector<Scaled> cones_;
  size_t first_entry_ = 0;
};

}  // namespace

std::unique_ptr<ExplicitCones> make_nonsymmetric_cones(const ConicForm& form) {
  return std::make_unique<NonsymmetricCones>(form);
}

}  // namespace thw::interior
