// These are second-order cones with the Nesterov-Todd scaling H = W^2 = eta^2 (2 w w' - J), where J = diag(1, -1, ...)
// and w'Jw = 1. In the coordinates of W both s and z equal lambda, and their Jordan product is u o v = (u'v, u0 v1 + v0
// u1).
//
// A large cone enters the KKT matrix as eta^2 (I + u u' - v v'), with an extra node for each of u and v, which keeps
// the matrix sparse (Domahidi, Chu and Boyd, 2013).
#include "methods/interior/cones/cone_group.hpp"

namespace thw::interior {
namespace {

// A cone up to this size has fewer entries as a dense block.
constexpr size_t kDenseSize = 5;

double tail_dot(ConstVector a, ConstVector b) {
  if (a.size() > 16) return kernels::dot(a.subspan(1), b.subspan(1));
  double sum = 0;
  for (size_t i = 1; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

double tail_norm(ConstVector a) { return std::sqrt(tail_dot(a, a)); }

// Returns sqrt(u'Ju), or NaN outside the cone.
double root_determinant(ConstVector u) {
  const double norm = tail_norm(u);
  return u[0] > norm ? std::sqrt((u[0] - norm) * (u[0] + norm)) : kNaN;
}

// A hyperbolic rotation takes u to the centre of the cone, where the distance to the boundary is easy to read off.
double max_step(ConstVector u, double root, ConstVector change, double limit) {
  const double head = (u[0] * change[0] - tail_dot(u, change)) / root;
  const double factor = (head + change[0]) / (u[0] + root);
  double squares = 0;
  for (size_t i = 1; i < u.size(); ++i) squares += (change[i] - factor * u[i]) * (change[i] - factor * u[i]);
  const double rate = std::sqrt(squares) - head;
  return rate * limit > root ? root / rate : limit;
}

class SecondOrderCones final : public ExplicitCones {
 public:
  explicit SecondOrderCones(const ConicForm& form) : w_(form.second_order.end), lambda_(w_.size()) {
    size_t largest = 0;
    for (const Range slacks : form.second_order_cones) {
      cones_.push_back({slacks});
      largest = std::max(largest, slacks.size());
    }
    work_.resize(2 * largest);
  }

  double degree() const override { return static_cast<double>(cones_.size()); }

  void add_centre(PrimalDual amounts, Point& point) const override {
    for (const Scaled& cone : cones_) {
      point.s[cone.slacks.begin] += amounts.primal;
      point.z[cone.slacks.begin] += amounts.dual;
    }
  }

  bool update_scaling(const Point& point) override {
    for (Scaled& cone : cones_) {
      const ConstVector s = cone.slacks.of(point.s);
      const ConstVector z = cone.slacks.of(point.z);
      cone.roots = {root_determinant(s), root_determinant(z)};
      const double to_s = 1 / cone.roots.primal;
      const double to_z = 1 / cone.roots.dual;
      if (!std::isfinite(to_s * to_z)) return false;
      cone.eta = std::sqrt(cone.roots.primal * to_z);
      const double gamma = std::sqrt((1 + std::max(1.0, (s[0] * z[0] + tail_dot(s, z)) * to_s * to_z)) / 2);
      const double size = cone.eta * cone.roots.dual;
      const double factor = size / (s[0] * to_s + z[0] * to_z + 2 * gamma);
      const Vector w = cone.slacks.of(Vector(w_));
      const Vector lambda = cone.slacks.of(Vector(lambda_));
      const double half = 0.5 / gamma;
      for (size_t i = 1; i < s.size(); ++i) {
        w[i] = (s[i] * to_s - z[i] * to_z) * half;
        lambda[i] = ((gamma + z[0] * to_z) * s[i] * to_s + (gamma + s[0] * to_s) * z[i] * to_z) * factor;
      }
      w[0] = std::sqrt(1 + tail_dot(w, w));
      lambda[0] = gamma * size;
      cone.inverse_w0_plus_1 = 1 / (1 + w[0]);
    }
    return true;
  }

  void form_corrector_rhs(const Point& point, const Point& predictor, double weight, double mu,
                          Vector cone_rhs) override {
    for (const Scaled& cone : cones_) {
      const auto [ds, dz] = scaled_changes(cone, predictor);
      jordan_product(ds, dz);
      for (double& entry : ds) entry *= weight;
      ds[0] -= mu;
      to_cone_rhs(cone, ds);
      for (size_t i = 0; i < ds.size(); ++i) cone_rhs[cone.slacks.begin + i] = point.s[cone.slacks.begin + i] + ds[i];
    }
  }

  // The band applies to the two eigenvalues u0 +- |u1| of the product.
  void correct_centrality(const Point& /*point*/, const Point& direction, PrimalDual steps, CentralityBand band,
                          Vector cone_rhs) override {
    for (const Scaled& cone : cones_) {
      const auto [s, z] = scaled_changes(cone, direction);
      for (size_t i = 0; i < s.size(); ++i) {
        s[i] = lambda_[cone.slacks.begin + i] + steps.primal * s[i];
        z[i] = lambda_[cone.slacks.begin + i] + steps.dual * z[i];
      }
      jordan_product(s, z);
      const double spread = tail_norm(s);
      const double upper = band.correction(s[0] + spread);
      const double lower = band.correction(s[0] - spread);
      if (upper == 0 && lower == 0) continue;
      for (double& entry : s) entry *= spread > 0 ? (upper - lower) / (2 * spread) : 0;
      s[0] = (upper + lower) / 2;
      to_cone_rhs(cone, s);
      for (size_t i = 0; i < s.size(); ++i) cone_rhs[cone.slacks.begin + i] -= s[i];
    }
  }

  void limit_steps(const Point& point, const Point& direction, PrimalDual& steps) override {
    for (const auto& [slacks, roots, eta, inverse_w0_plus_1] : cones_) {
      steps.primal = max_step(slacks.of(point.s), roots.primal, slacks.of(direction.s), steps.primal);
      steps.dual = max_step(slacks.of(point.z), roots.dual, slacks.of(direction.z), steps.dual);
    }
  }

  void declare_blocks(int first_node, QuasiDefinitePattern& pattern) override {
    first_entry_ = pattern.entries.size();
    first_extra_node_ = pattern.order();
    for (const Scaled& cone : cones_) {
      const int begin = first_node + static_cast<int>(cone.slacks.begin);
      const int end = first_node + static_cast<int>(cone.slacks.end);
      if (cone.slacks.size() <= kDenseSize) {
        for (int j = begin; j < end; ++j) {
          for (int i = begin; i < j; ++i) pattern.add_entry(j, i);
        }
        continue;
      }
      for (const int sign : {1, -1}) {
        const int extra = pattern.add_node(sign);
        for (int i = begin; i < end; ++i) pattern.add_entry(extra, i);
      }
    }
  }

  void write_blocks(int first_node, QuasiDefiniteValues& values) const override {
    double* entry = values.entries.data() + first_entry_;
    double* extra = values.diagonal.data() + first_extra_node_;
    for (const Scaled& cone : cones_) {
      const ConstVector w = cone.slacks.of(ConstVector(w_));
      double* const diagonal = values.diagonal.data() + first_node + cone.slacks.begin;
      const double square = cone.eta * cone.eta;
      if (w.size() <= kDenseSize) {
        for (size_t j = 0; j < w.size(); ++j) {
          for (size_t i = 0; i < j; ++i) *entry++ = -2 * square * w[i] * w[j];
          diagonal[j] = -square * (2 * w[j] * w[j] + (j == 0 ? -1 : 1));
        }
        continue;
      }
      // W / eta has the eigenvalues theta and 1 / theta along (1, +-w1 / |w1|), and 1 elsewhere.
      std::fill_n(diagonal, w.size(), -square);
      const double norm = tail_norm(w);
      const double theta = w[0] + norm;
      const double length = cone.eta * std::sqrt(norm * theta);
      for (const double sign : {1.0, -1.0}) {
        const double head = sign > 0 ? length : length / theta;
        const double factor = norm > 0 ? sign * head / norm : 0;
        *extra++ = sign;
        *entry++ = head;
        for (size_t i = 1; i < w.size(); ++i) *entry++ = factor * w[i];
      }
    }
  }

  void slack_change(ConstVector dz, Vector ds) const override {
    for (const Scaled& cone : cones_) {
      const ConstVector w = cone.slacks.of(ConstVector(w_));
      const ConstVector from = cone.slacks.of(dz);
      const Vector to = cone.slacks.of(ds);
      const double along = 2 * (w[0] * from[0] + tail_dot(w, from));
      const double factor = -cone.eta * cone.eta;
      to[0] = factor * (along * w[0] - from[0]);
      for (size_t i = 1; i < w.size(); ++i) to[i] = factor * (along * w[i] + from[i]);
    }
  }

 private:
  struct Scaled {
    Range slacks;
    PrimalDual roots{};
    double eta = 0;
    double inverse_w0_plus_1 = 0;
  };

  // Computes out = W u for the sign 1, and out = W^-1 u for the sign -1. `out` may be `u`.
  void scale(const Scaled& cone, double sign, ConstVector u, Vector out) const {
    const ConstVector w = cone.slacks.of(ConstVector(w_));
    const double factor = sign > 0 ? cone.eta : 1 / cone.eta;
    const double along = tail_dot(w, u);
    const double shift = sign * u[0] + along * cone.inverse_w0_plus_1;
    out[0] = factor * (w[0] * u[0] + sign * along);
    for (size_t i = 1; i < w.size(); ++i) out[i] = factor * (u[i] + shift * w[i]);
  }

  std::pair<Vector, Vector> scaled_changes(const Scaled& cone, const Point& direction) {
    const Vector ds(work_.data(), cone.slacks.size());
    const Vector dz(work_.data() + ds.size(), ds.size());
    scale(cone, -1, cone.slacks.of(direction.s), ds);
    scale(cone, 1, cone.slacks.of(direction.z), dz);
    return {ds, dz};
  }

  // Computes u = u o v.
  static void jordan_product(Vector u, ConstVector v) {
    const double head = u[0] * v[0] + tail_dot(u, v);
    for (size_t i = 1; i < u.size(); ++i) u[i] = u[0] * v[i] + v[0] * u[i];
    u[0] = head;
  }

  // Replaces u by W y, where y solves lambda o y = u.
  void to_cone_rhs(const Scaled& cone, Vector u) const {
    const ConstVector lambda = cone.slacks.of(ConstVector(lambda_));
    u[0] = (lambda[0] * u[0] - tail_dot(lambda, u)) / (cone.roots.primal * cone.roots.dual);
    const double inverse = 1 / lambda[0];
    for (size_t i = 1; i < u.size(); ++i) u[i] = (u[i] - u[0] * lambda[i]) * inverse;
    scale(cone, 1, u, u);
  }

  std::vector<Scaled> cones_;
  std::vector<double> w_;
  std::vector<double> lambda_;
  std::vector<double> work_;
  size_t first_entry_ = 0;
  size_t first_extra_node_ = 0;
};

}  // namespace

std::unique_ptr<ExplicitCones> make_second_order_cones(const ConicForm& form) {
  return std::make_unique<SecondOrderCones>(form);
}

}  // namespace thw::interior
