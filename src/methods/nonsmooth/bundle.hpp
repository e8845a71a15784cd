// A Bundle holds cuts and solves two master problems over them. A linear program minimizes the cutting-plane model,
// which is the maximum of the objective cuts. A quadratic program projects a point on a level set of that model.
#pragma once

#include "engine/composite/bound_measure.hpp"
#include "model/program/program.hpp"

namespace thw::composite {

struct Cut {
  Affine plane;
  // An objective cut lies below the objective. A feasibility cut is at most 0 on the region, and has a unit normal.
  bool is_objective_cut;
};

class Bundle {
 public:
  struct Minimum {
    std::vector<double> x;
    double value;
    // The cuts, weighted by their multipliers, prove the lower bound.
    Minorant proof;
  };

  // A cut is dropped once it has been inactive in `lifetime` consecutive calls of minimize().
  Bundle(size_t dimension, int lifetime, const Budget& budget);

  void add(Cut cut) { entries_.push_back({std::move(cut)}); }
  size_t size() const { return entries_.size(); }

  // Minimizes the model over the box, by the simplex method from the last basis. `centre` is near the minimum and has
  // the objective `best_value`. Without objective cuts it finds the point that is deepest inside the feasibility cuts.
  // Returns nothing if the simplex method fails.
  std::optional<Minimum> minimize(kernels::BoxView box, ConstVector centre, double best_value);

  // Returns the point of the box nearest to `centre` at which no cut exceeds `level`, or nothing if the interior-point
  // method fails. One such point must be known at the distance `radius`.
  std::optional<std::vector<double>> project(kernels::BoxView box, ConstVector centre, double level, double radius);

 private:
  struct Entry {
    Cut cut;
    BasisStatus status = BasisStatus::kBasic;
    int idle = 0;
  };

  size_t dimension_;
  int lifetime_;
  const Budget& budget_;
  std::vector<Entry> entries_;
  std::vector<BasisStatus> variable_statuses_;
  // The last minimum was this far below its `best_value`.
  double last_gap_ = 0;
};

}  // namespace thw::composite
