// The nonsmooth methods are judged by the gap between the best value and a proven lower bound.
//
// Every subgradient gives a cut, an affine minorant of the convex objective. A weighted mean of cuts is a minorant too,
// also with multiples of the region's feasibility cuts added. The method chooses the weights, and this measure
// minimizes their sum over the region (Nemirovski, Onn and Rothblum, 2010, call such weights an accuracy certificate).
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
  // This is the same sum with absolute values, which bounds its rounding error.
  Affine sizes_;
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

  // Returns the cut at an evaluated point, and ends the solve if the cut shows that the objective is not convex.
  Affine cut_at(const Iterate& at);
  // Returns a box around the region. Once it exists, the lower bounds use it too.
  const Bounds& enclosure();

  void prove(const Minorant& minorant);
  // This is for a localization set around `centre` that contains a minimizer, and over which a cut of f + h falls by at
  // most `fall`.
  void prove(const Affine& cut, ConstVector centre, double fall);
  double lower_bound() const { return lower_; }
  // Returns whether the gap is small enough for the best point to be accepted.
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
  // Each new cut must agree with these earlier points and their cuts: the last one, and one from every doubling of the
  // count.
  std::vector<std::pair<Iterate, Affine>> witnesses_;
  std::uint64_t cuts_ = 0;
};

}  // namespace thw::composite
