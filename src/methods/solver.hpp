#pragma once

#include "engine/run.hpp"

namespace thw {

// Says why a method other than auto does not fit a problem with these features. It is empty if the method fits.
std::string misfit(const MethodInfo& method, Features features);

// A solver is a method, chosen by name, with its options and hooks. No solve changes the result of the next.
class Solver {
 public:
  explicit Solver(std::string_view method);

  Options& options() { return options_; }
  const Options& options() const { return options_; }
  Hooks& hooks() { return hooks_; }

  // Refuses a problem that the method does not fit, naming those that do. `start` may be empty.
  std::unique_ptr<Run> start(const Problem& problem, ConstVector start) const;
  // Resumes a saved run, with that run's method and options and with the hooks of this solver.
  std::unique_ptr<Run> resume(const Problem& problem, Archive& archive) const;
  Result solve(const Problem& problem, ConstVector start) const;
  // Solves as a part of the solve that is under way on this thread, whose interrupts it checks for and throws.
  Result solve_nested(const Problem& problem) const;

 private:
  std::unique_ptr<Run> make_run(const Problem& problem, ConstVector start) const;

  const MethodInfo* method_;
  Options options_;
  Hooks hooks_;
};

}  // namespace thw
