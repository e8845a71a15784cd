// This certifier serves a method that runs other methods. It keeps the best of their results, with the status and the
// certificate that the certifier of that run gave.
#pragma once

#include <cmath>

#include "engine/certifier.hpp"
#include "engine/features.hpp"

namespace thw {

class BestOfRuns final : public Certifier {
 public:
  BestOfRuns(const Problem& problem, ConstVector start)
      : is_constrained_((features_of(problem) & (kRows | kNonlinearConstraints)) != 0), sense_(problem.sense()) {
    best_.set("objective", kNaN);
    best_.set("measure", kNaN);
    best_.set_array("x", start);
    best_.set_text("certificate.kind", "none");
  }

  void offer(const Result& result) {
    if (best_.find("status") != nullptr && !is_better(result)) return;
    Result copy;
    for (const Result::Field& field : result.fields()) copy.set(field);
    best_ = std::move(copy);
  }
  void finish() { finished_ = true; }

  void begin() override {}
  Standing standing() const override { return {best_.real("objective"), best_.real("measure"), best_.array("x")}; }
  bool is_answered() override { return finished_ && has_converged(best_); }

  Ending conclude(Ending cause) override {
    if (cause.status != Status::kConverged && cause.status != Status::kStalled) return cause;
    const auto status = static_cast<Status>(best_.integer("status_code"));
    return {status == Status::kIterationLimit ? Status::kStalled : status,
            "in the best of the local solves, " + best_.text("message")};
  }

  void report(Result& result) const override {
    for (const Result::Field& field : best_.fields()) {
      if (result.find(field.name) == nullptr) result.set(field);
    }
    if (best_.find("method") != nullptr) result.set_text("local_method", best_.text("method"));
  }

 private:
  // Objectives whose relative difference is below this count as the same minimum.
  static constexpr double kSameMinimum = 1e-8;

  static bool has_converged(const Result& result) { return result.text("status") == "converged"; }

  // Under constraints only a converged point is known to be feasible.
  bool is_better(const Result& result) const {
    const double value = sense_ * result.real("objective");
    const double best = sense_ * best_.real("objective");
    if (std::isnan(value) || std::isnan(best)) return !std::isnan(value);
    const bool tied = std::abs(value - best) <= kSameMinimum * std::max(1.0, std::abs(best));
    return has_converged(result) != has_converged(best_) && (is_constrained_ || tied) ? has_converged(result)
                                                                                      : value < best;
  }

  bool is_constrained_;
  double sense_;
  Result best_;
  bool finished_ = false;
};

}  // namespace thw
