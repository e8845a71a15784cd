// Without derivatives the best point is judged by a poll, as in compass search (Kolda, Lewis and Torczon, 2003). It
// passes if, along each variable, the neighbour at the distance of the tolerance on either side is higher by more than
// rounding, or is beyond a bound. A neighbour without a value is reported as the edge of the domain.
#pragma once

#include "engine/population/value_oracle.hpp"

namespace thw::population {

class PollCertifier final : public Certifier {
 public:
  enum class Outcome { kNone, kPassed, kLower, kLevel, kEdge };

  PollCertifier(Context& context, ConstVector start);

  ValueOracle& oracle() { return oracle_; }

  // Polls around the best point. After an Ending it resumes where it stopped. kNone asks for another poll, because the
  // default tolerance has become finer.
  Outcome poll();
  // Returns whether the tolerance has changed since the last poll.
  bool is_outdated() const { return radius_ != context_.budget.tolerance(); }

  void begin() override;
  Standing standing() const override;
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

  void persist(Archive& archive);

 private:
  void submit_neighbours();
  bool has_passed() const { return outcome_ == Outcome::kPassed && center_.value(0) == oracle_.best().value(0); }

  Context& context_;
  ValueOracle oracle_;
  mutable std::vector<double> whole_;
  Points center_;
  double first_value_ = kNaN;
  double radius_ = kNaN;
  // The highest neighbour that has a value is this far above the center.
  double rise_ = 0;
  size_t next_variable_ = 0;
  bool polling_ = false;
  // Some neighbour is not higher than the center by more than rounding.
  bool level_ = false;
  // Some neighbour has no value.
  bool edge_ = false;
  Outcome outcome_ = Outcome::kNone;
};

}  // namespace thw::population
