// Finds the values of a batch of points: by one call each, by one for all, on several threads, or from the caller.
// Every way counts the same calls and keeps the same best point, because a batch is always finished before anything is
// decided.
#pragma once

#include "engine/counting_oracle.hpp"
#include "engine/population/space.hpp"

namespace thw::population {

class ValueOracle final : public CountingOracle, public Exchange {
 public:
  ValueOracle(Context& context, ConstVector start);

  const Space& space() const { return space_; }
  Points& batch() { return batch_; }

  // Takes the points that were written to batch(), moved inside the bounds.
  void submit();
  // Whether a batch is submitted, and evaluate() has yet to return.
  bool is_pending() const { return pending_; }
  void withdraw() { pending_ = false; }
  // After an Ending it goes on where it was.
  void evaluate();

  // Its value is infinite until one is finite.
  const Points& best() const { return best_; }

  void open(bool is_open) override { is_open_ = is_open; }
  ConstVector wanted() override;
  void supply(ConstVector values) override;

  void persist(Archive& archive);

 private:
  void expand_batch();
  size_t allowed() const;
  ConstVector whole_points(size_t first, size_t count);
  void note(double value);
  void evaluate_together();
  void evaluate_on_threads();
  void check_ending();

  Space space_;
  size_t threads_;
  // The first thread uses evaluator_, and each other thread one of these.
  std::vector<std::unique_ptr<Evaluator>> more_evaluators_;
  Points batch_;
  std::vector<double> expanded_;
  Points best_;
  double first_value_ = kInfinity;
  size_t done_ = 0;
  bool pending_ = false;
  bool is_open_ = false;
};

}  // namespace thw::population
