// The term is all of a problem but its objective f: the regularizer h plus the indicator of the region.
#pragma once

#include "engine/composite/region.hpp"

namespace thw::composite {

class Term {
 public:
  Term(const View& problem, Workers& workers);

  const Region& region() const { return region_; }
  // Returns null if there is no regularizer.
  const Function* regularizer() const { return regularizer_; }
  // A separable term is a sum over the coordinates, so each operation below is one pass without callbacks.
  bool is_separable() const { return region_.set() == nullptr && (regularizer_ == nullptr || penalty_ != nullptr); }
  // Returns whether there is a regularizer whose sum with the indicator of the region has an exact prox.
  bool has_prox() const {
    return regularizer_ != nullptr && regularizer_->traits().prox && region_.set() == nullptr &&
           (region_.box() == nullptr || penalty_ != nullptr);
  }

  // Returns h(x), and writes a subgradient unless that vector is empty.
  double value(ConstVector x, Vector subgradient = {}) const;
  // Replaces x by its prox. With a regularizer that has no prox, it only projects.
  void prox(Vector x, double step) const;

  // Returns the largest entry of the gradient mapping x - prox(x - g), in the worst case if g is uncertain by `error`,
  // which may be empty.
  double mapping(ConstVector x, ConstVector g, ConstVector error);

  // For a separable term, this adds to a gradient the subgradient of h that makes the sum shortest. It ignores the
  // bounds.
  void least_subgradient(ConstVector x, Vector gradient) const;

  // Returns a lower bound on slope'x + h(x) over the region, from the conjugate or from linear minimization. It is
  // -infinity if none is known.
  double least(ConstVector slope);

 private:
  double separable_mapping(ConstVector x, ConstVector g, ConstVector error) const;
  double separable_least(ConstVector slope) const;

  Region region_;
  const Function* regularizer_;
  const CoordinatePenalty* penalty_ = nullptr;
  std::unique_ptr<Evaluator> evaluator_;
  Buffer scratch_;
};

}  // namespace thw::composite
