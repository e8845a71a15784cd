// The driver: the one loop around every method, with its limits, progress and history.
#pragma once

#include <array>

#include "engine/method.hpp"
#include "model/centring.hpp"

namespace thw {

// Sets the fields that a progress callback sees.
void describe_standing(const Standing& standing, const Budget& budget, Result& state);

// The view for a run, and how the solve ended if it did so while that view was derived.
struct PreparedView {
  View view;
  Ending ending;
  Result evidence;
  double seconds = 0;
};

class Run {
 public:
  // `reason` says why this method was taken. `start` is empty or has the problem's dimension.
  Run(const MethodInfo& info, std::string reason, PreparedView prepared, Options options, Hooks hooks,
      ConstVector start);

  // Does at most `steps` iterations. Returns kRunning if they were done and nothing ended the run. After a limit,
  // a stop or convergence it may be called again; the other endings are final.
  Status advance(int64_t steps);

  // Changes an option that says when to stop.
  void set_option(std::string_view name, const OptionValue& value);

  // Advances until values are needed, and gives their points; none once the run has ended.
  ConstVector ask(Status& status);
  void tell(ConstVector values);

  // Saves all that Solver::resume needs, or loads what it has not used.
  void persist(Archive& archive);

  size_t dimension() const { return context_.problem.dimension(); }
  Result result() const;
  // The result, with the method's memory released before the point is copied.
  Result finish() &&;

 private:
  Ending iterate(int64_t steps);
  Exchange& exchange();
  void record();
  // Undoes the view's changes of variables, of sign and of the order of rows.
  void to_users_terms(Result& result) const;
  Result assemble(const Result& method_fields) const;

  const MethodInfo& info_;
  std::string reason_;
  // With the default tolerance, a linear model may be solved in other variables.
  std::optional<Centring> centring_;
  Context context_;
  std::unique_ptr<Method> method_;
  Ending ending_;
  bool begun_ = false;
  bool advancing_ = false;
  bool broken_ = false;
  bool keeps_history_;
  std::vector<std::array<double, 4>> history_;
  Result state_;
};

}  // namespace thw
