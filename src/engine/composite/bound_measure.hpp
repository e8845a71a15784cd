// The measure of the nonsmooth methods: the best value less a proven lower bound.
//
// Every subgradient gives an affine function below the convex objective, and so does a weighted mean of them, also with
// multiples of the region's cuts added. A method chooses the weights; the least value of the sum is found here.
#pragma once

#include "engine/composite/measure.hpp"

namespace thw::composite {

class Minorant {
 public:
  explicit Minorant(size_t dimension) : sum_{std::vector<double>(dimension)}, sizes_(sum_) {}

  // `cut` lies below the objective, or else is at most 0 on the region. The weight is not negative.
  void add(double weight, const Affine& cut, bool of_objective);

 private:
  friend class BoundMeasure;

  Affine sum_;
  Affine sizes_;  // the same sum of absolute values, which bounds its rounding
  double weight_ = 0;
};

class BoundMeasure final : public Measure {
 public:
  // The cuts are those of f + h, or of f alone for a method that takes the prox of h.
  BoundMeasure(CompositeOracle& oracle, bool cuts_regularizer) : Measure(oracle), cuts_regularizer_(cuts_regularizer) {}

  bool place_start(Vector x, bool given) override;
  const Iterate& subject() const override { return oracle_.best(); }
  Examination examine(const Iterate& at) override { return recall(at); }
  Examination recall(const Iterate& at) const override;
  void report(Result& result) const override { result.set("certificate.bound", lower_); }

  // The cut at an evaluated point. It ends the solve if that shows the objective not to be convex.
  Affine cut_at(const Iterate& at);
  // A box around the region, which then serves the bounds too.
  const Bounds& enclosure();

  void prove(const Minorant& minorant);
  // For a body around `centre` that holds a minimizer, and over which a cut of f + h falls by at most `fall`.
  void prove(const Affine& cut, ConstVector centre, double fall);
  double lower_bound() const { return lower_; }
  // Whether the best point will be accepted.
  bool is_closed() const;

 private:
  void check_convexity(const Affine& cut, const Iterate& at);
  void check_excess(double excess, double size);
  void consult_witnesses(const Affine& cut, const Iterate& at);
  void raise(double bound, double size);
  double least_over_region(ConstVector slope);

  bool cuts_regularizer_;
  double lower_ = -kInfinity;
  std::optional<Bounds> enclosure_;
  // Earlier points and their cuts, which each new one must agree with: the last, and one from every doubling of the
  // count.
  std::vector<std::pair<Iterate, Affine>> witnesses_;
  std::uint64_t cuts_ = 0;
};

}  // namespace thw::composite
