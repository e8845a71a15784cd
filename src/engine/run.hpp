// The driver is the one loop around every method. It owns the limits, the progress callback and the history.
#pragma once

#include <array>

#include "engine/method.hpp"
#include "model/centring.hpp"

namespace thw {

// Sets the fields that a progress callback sees.
void describe_standing(const Standing& standing, const Budget& budget, Result& state);

// This holds the view for a run. If deriving the view already ended the solve, it also says how and why.
struct PreparedView {
  View view;
  Ending ending;
  Result evidence;
  double seconds = 0;
};

class Run {
 public:
  // `reason` says why this method was chosen. `start` is empty or has the problem's dimension.
  Run(const MethodInfo& info, std::string reason, PreparedView prepared, Options options, Hooks hooks,
      ConstVector start);

  // If the method stalls, this other one of the same problem class takes over from the start. The limits, the history
  // and the best point go on.
  void set_fallback(const MethodInfo& fallback);

  // Does at most `steps` iterations. Returns kRunning if they were done and nothing ended the run. After a limit,
  // a stop or convergence it may be called again; the other endings are final.
  Status advance(int64_t steps);

  // Changes an option that says when to stop.
  void set_option(std::string_view name, const OptionValue& value);

  // Advances until the method needs values, and returns their points. Once the run has ended there are none.
  ConstVector ask(Status& status);
  void tell(ConstVector values);

  // Saves all that Solver::resume needs, or loads the part that Solver::resume has not read itself.
  void persist(Archive& archive);

  size_t dimension() const { return context_.problem.dimension(); }
  Result result() const;
  // Returns the result, and releases the method's memory before the point is copied.
  Result finish() &&;

 private:
  Ending iterate(int64_t steps);
  Step step_or_fall_back();
  AskTell& ask_tell();
  void record();
  // Undoes the view's changes of variables, of sign and of the order of rows.
  void to_users_terms(Result& result) const;
  Result assemble(const Result& method_fields) const;

  const MethodInfo* info_;
  const MethodInfo* fallback_ = nullptr;
  std::string reason_;
  // With the default tolerance, a regression model may be solved with centred features.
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
