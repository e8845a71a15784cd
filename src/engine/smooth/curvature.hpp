// Curvature gives the second derivatives at a point in the form that a method wants, from whichever form the function
// has. A function that has none gets differences of its gradient (Nocedal and Wright, 2006, section 8.1).
#pragma once

#include "engine/smooth/oracle.hpp"
#include "linalg/lanczos.hpp"

namespace thw {

// This says where Hessian products come from. The first two take the function's own second derivatives if it has any.
enum class ProductKind { kForwardIfNeeded, kCentralIfNeeded, kForward, kCentral, kComplexStep };

OptionSpec hessian_products_option();
// Reads that option, and refuses a kind that the function cannot give.
ProductKind read_product_kind(const Options& options, const FunctionTraits& traits);

inline bool has_second_derivatives(const FunctionTraits& traits) {
  return traits.hessian_product || traits.hessian || traits.hessian_pattern || traits.complex_gradient;
}

class Curvature {
 public:
  Curvature(Oracle& oracle, ProductKind kind);

  // The point must have its gradient, and must stay unchanged while it is in use here.
  void move_to(const Point& point) {
    point_ = &point;
    has_entries_ = false;
  }

  // Writes H v. On a manifold H is the Riemannian Hessian, whereas the other forms stay Euclidean.
  void multiply(ConstVector v, Vector out);
  // Writes the dense Hessian. `out` must span a whole square array.
  void write_dense(UpperTriangle out);
  // Returns the entries in the order of the function's sparsity pattern, which it must have.
  ConstVector sparse_values();

  SpectrumEstimate spectrum(int64_t max_products, double accuracy);

  // Returns the relative error to expect of a product.
  double accuracy() const;

 private:
  enum class Source { kProducts, kSparse, kDense, kComplexStep, kForward, kCentral };

  static Source source_for(ProductKind kind, const FunctionTraits& traits);
  void multiply_euclidean(ConstVector v, Vector out);
  void difference_on_manifold(ConstVector v, Vector out);
  ConstVector probe_gradient(Point& point);
  double relative_step() const;
  void complex_step(ConstVector v, Vector out);
  void difference(ConstVector v, Vector out);
  bool try_difference(double step, double sign, ConstVector v, Vector out);

  Oracle& oracle_;
  Source source_;
  const Point* point_ = nullptr;
  Buffer entries_;
  bool has_entries_ = false;
  Buffer embedded_;
  Buffer complex_point_{source_ == Source::kComplexStep ? 2 * oracle_.dimension() : 0};
  Buffer complex_gradient_{complex_point_.size()};
};

}  // namespace thw
