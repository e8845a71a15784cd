// A point of a product manifold is the concatenation of points of its factors, and the metric is the sum of their
// metrics.
#include <cmath>

#include "base/error.hpp"
#include "model/manifolds/catalog.hpp"

namespace thw::manifolds {
namespace {

struct Factor {
  ManifoldPtr manifold;
  Range range;
};

class ProductSpace final : public TangentSpace {
 public:
  explicit ProductSpace(const std::vector<Factor>& factors) {
    for (const Factor& factor : factors) parts_.push_back({factor.manifold->tangent_space(), factor.range});
  }

  bool move_to(ConstVector x) override {
    return std::all_of(parts_.begin(), parts_.end(), [&](Part& p) { return p.space->move_to(p.range.of(x)); });
  }
  bool retract(TangentSpace& from, ConstVector v, double step, Vector x) override {
    return std::all_of(parts_.begin(), parts_.end(), [&](Part& p) {
      return p.space->retract(counterpart(from, p), p.range.of(v), step, p.range.of(x));
    });
  }
  void velocity(TangentSpace& from, ConstVector v, double step, Vector out) override {
    for (Part& p : parts_) p.space->velocity(counterpart(from, p), p.range.of(v), step, p.range.of(out));
  }
  void project(Vector v) override {
    for (Part& p : parts_) p.space->project(p.range.of(v));
  }
  void transport(TangentSpace& from, Vector v) override {
    for (Part& p : parts_) p.space->transport(counterpart(from, p), p.range.of(v));
  }
  double inner(ConstVector u, ConstVector v) override {
    double sum = 0;
    for (Part& p : parts_) sum += p.space->inner(p.range.of(u), p.range.of(v));
    return sum;
  }
  void embed(Vector v) override {
    for (Part& p : parts_) p.space->embed(p.range.of(v));
  }
  void to_coordinates(Vector v) override {
    for (Part& p : parts_) p.space->to_coordinates(p.range.of(v));
  }
  void gradient(ConstVector euclidean, Vector out) override {
    for (Part& p : parts_) p.space->gradient(p.range.of(euclidean), p.range.of(out));
  }
  void hessian(ConstVector v, Vector product) override {
    for (Part& p : parts_) p.space->hessian(p.range.of(v), p.range.of(product));
  }
  double invariance_error() override { return largest(&TangentSpace::invariance_error); }
  double gradient_norm_bound() override { return largest(&TangentSpace::gradient_norm_bound); }
  double typical_distance() override {
    double length = 0;
    for (Part& p : parts_) length = std::hypot(length, p.space->typical_distance());
    return length;
  }

 private:
  struct Part {
    std::unique_ptr<TangentSpace> space;
    Range range;
  };

  // Returns the tangent space of the same factor in another product space.
  TangentSpace& counterpart(TangentSpace& other, const Part& part) const {
    return *static_cast<ProductSpace&>(other).parts_[&part - parts_.data()].space;
  }

  double largest(double (TangentSpace::*figure)()) {
    double most = 0;
    for (Part& p : parts_) most = std::max(most, (*p.space.*figure)());
    return most;
  }

  std::vector<Part> parts_;
};

class Product final : public Manifold {
 public:
  Product(std::vector<Factor> factors, ManifoldTraits traits)
      : Manifold(factors.back().range.end, std::move(traits)), factors_(std::move(factors)) {}

  std::unique_ptr<TangentSpace> tangent_space() const override { return std::make_unique<ProductSpace>(factors_); }

  double violation(ConstVector x) const override {
    double worst = 0;
    for (const Factor& f : factors_) worst = std::max(worst, f.manifold->violation(f.range.of(x)));
    return worst;
  }

  void project(Vector x, std::string_view subject) const override {
    for (const Factor& f : factors_)
      f.manifold->project(f.range.of(x), fmt::format("factor {} of {}", &f - factors_.data(), subject));
  }

  void random_point(Random& random, Vector out) const override {
    for (const Factor& f : factors_) f.manifold->random_point(random, f.range.of(out));
  }

 private:
  std::vector<Factor> factors_;
};

}  // namespace

ManifoldPtr product(std::vector<ManifoldPtr> factors) {
  ManifoldTraits traits{.name = "product manifold", .intrinsic_dimension = 0};
  std::vector<Factor> placed;
  size_t end = 0;
  for (ManifoldPtr& factor : factors) {
    const ManifoldTraits& own = factor->traits();
    const bool known = traits.intrinsic_dimension && own.intrinsic_dimension;
    traits.intrinsic_dimension =
        known ? std::optional(*traits.intrinsic_dimension + *own.intrinsic_dimension) : std::nullopt;
    traits.depth = std::max(traits.depth, own.depth + 1);
    require_shallow(traits.depth, "manifold");
    traits.embedded &= own.embedded;
    traits.flat_coordinates &= own.flat_coordinates;
    const Range range{end, checked_product(end + factor->dimension(), 1)};
    end = range.end;
    placed.push_back({std::move(factor), range});
  }
  return std::make_shared<Product>(std::move(placed), std::move(traits));
}

}  // namespace thw::manifolds
