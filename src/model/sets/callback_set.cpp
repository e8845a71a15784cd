#include <cmath>

#include "base/buffer.hpp"
#include "base/callback.hpp"
#include "kernels/vector.hpp"
#include "model/sets/catalog.hpp"
#include "model/sets/parts.hpp"

namespace thw::sets {
namespace {

class CallbackSet final : public Set {
 public:
  CallbackSet(size_t n, const Callbacks& own)
      : Set(n, {.name = "callback set",
                .projection = own.project != nullptr,
                .linear_minimization = own.minimize_linear != nullptr,
                .polytope = own.polytope,
                .bounded = own.minimize_linear != nullptr || own.diameter < kInfinity,
                .has_interior = own.has_interior,
                .diameter = own.diameter}),
        own_(own) {}

  double violation(ConstVector x) const override {
    if (own_.violation != nullptr) {
      double amount = kUnwritten;
      if (!enter_callback("violation", [&] { return own_.violation(own_.user, std::ssize(x), x.data(), &amount); }))
        return kInfinity;
      if (std::isnan(amount)) require_finite_output("violation", "violation", {&amount, 1});
      return std::max(amount, 0.0);
    }
    if (own_.project != nullptr) return projection_distance(*this, x);
    if (own_.separate == nullptr) return kNaN;
    Buffer normal(x.size());
    const double depth = separate(x, normal);
    if (depth < 0) return 0;
    // A cut of depth 0 shows that x is outside, but not how far.
    return depth > 0 ? depth / kernels::norm(normal) : kInfinity;
  }

  void project(ConstVector y, Vector out) const override {
    if (own_.project == nullptr) return Set::project(y, out);
    const Buffer input(y);
    kernels::fill(kUnwritten, out);
    enter_total_callback("projection",
                         [&] { return own_.project(own_.user, std::ssize(y), input.data(), out.data()); });
    require_finite_output("projection", "out", out);
  }

  void minimize_linear(ConstVector cost, Vertex& out) const override {
    if (own_.minimize_linear == nullptr) return Set::minimize_linear(cost, out);
    Buffer point(cost.size());
    enter_total_callback("linear minimization",
                         [&] { return own_.minimize_linear(own_.user, std::ssize(cost), cost.data(), point.data()); });
    require_finite_output("linear minimization", "out", point);
    gather_vertex(point, out);
  }

  double separate(ConstVector x, Vector normal) const override {
    if (own_.separate == nullptr) return Set::separate(x, normal);
    double depth = kUnwritten;
    kernels::fill(kUnwritten, normal);
    enter_total_callback("separation",
                         [&] { return own_.separate(own_.user, std::ssize(x), x.data(), normal.data(), &depth); });
    if (depth < 0) {
      kernels::fill(0, normal);
      return -1;
    }
    require_finite_output("separation", "depth", {&depth, 1});
    require_finite_output("separation", "normal", normal);
    if (kernels::max_norm(normal) == 0)
      throw CallbackExit(false, "the separation callback wrote a normal of 0; a point inside needs a negative depth");
    return depth;
  }
  bool can_separate() const override { return own_.separate != nullptr || own_.project != nullptr; }

 private:
  Callbacks own_;
};

}  // namespace

SetPtr from_callbacks(size_t n, const Callbacks& callbacks) {
  require(callbacks.violation != nullptr || callbacks.project != nullptr || callbacks.minimize_linear != nullptr ||
              callbacks.separate != nullptr,
          "a set needs at least one callback");
  require(!callbacks.polytope || callbacks.minimize_linear != nullptr,
          "a set that is declared a polytope needs a linear minimization callback");
  require(callbacks.diameter >= 0, "the diameter must not be negative, and is INFINITY if unknown, not {}",
          callbacks.diameter);
  return std::make_shared<CallbackSet>(n, callbacks);
}

}  // namespace thw::sets
