// This oracle evaluates a batch of points: by one call for each, by one call for all, on several threads, or by asking
// the caller (ask and tell). All four count the same calls and keep the same best point, because a batch is always
// finished before anything is decided.
#pragma once

#include "engine/counting_oracle.hpp"
#include "engine/population/space.hpp"

namespace thw::population {

class ValueOracle final : public CountingOracle, public AskTell {
 public:
  ValueOracle(Context& context, ConstVector start);

  const Space& space() const { return space_; }
  Points& batch() { return batch_; }

  // Submits the points that were written to batch(), after moving them inside the bounds.
  void submit();
  // Returns whether a batch is submitted and evaluate() has yet to return.
  bool is_pending() const { return pending_; }
  void withdraw() { pending_ = false; }
  // Evaluates the batch. After an Ending it resumes where it stopped.
  void evaluate();

  // The value of the best point is infinite until some point has a finite one.
  const Points& best() const { return best_; }

  void open(bool is_open) override { is_ask_tell_ = is_open; }
  ConstVector wanted() override;
  void supply(ConstVector values) override;

  void persist(Archive& archive);

 private:
  void expand_batch();
  size_t affordable_count() const;
  ConstVector expanded_points(size_t first, size_t count);
  void record_value(double value);
  void evaluate_in_one_call();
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
  size_t evaluated_ = 0;
  bool pending_ = false;
  bool is_ask_tell_ = false;
};

}  // namespace thw::population
