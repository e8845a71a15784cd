// All of a problem but its objective f: the regularizer h, plus the indicator of the region.
#pragma once

#include "engine/composite/region.hpp"

namespace thw::composite {

class Term {
 public:
  Term(const View& problem, Workers& workers);

  const Region& region() const { return region_; }
  // Null without one.
  const Function* regularizer() const { return regularizer_; }
  // Whether it is a sum over the coordinates, so that all below is one pass and calls no callback.
  bool is_separable() const { return region_.set() == nullptr && (regularizer_ == nullptr || penalty_ != nullptr); }
  // Whether there is a regularizer whose sum with the indicator of the region has an exact prox.
  bool has_prox() const {
    return regularizer_ != nullptr && regularizer_->traits().prox && region_.set() == nullptr &&
           (region_.box() == nullptr || penalty_ != nullptr);
  }

  // h(x), and a subgradient unless that is empty.
  double value(ConstVector x, Vector subgradient = {}) const;
  // In place. With a regularizer that has no prox, it only projects.
  void prox(Vector x, double step) const;

  // The largest entry of the gradient mapping x - prox(x - g), at its worst if g errs by `error`, which may be empty.
  double mapping(ConstVector x, ConstVector g, ConstVector error);

  // For a separable term: adds to a gradient the subgradient of h that makes the sum shortest. The bounds are left out.
  void least_subgradient(ConstVector x, Vector gradient) const;

  // A lower bound on slope'x + h(x) over the region, by the conjugate or linear minimization; -infinity if none is
  // known.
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
