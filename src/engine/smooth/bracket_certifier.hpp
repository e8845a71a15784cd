// A function of one variable is judged by its bracket: the measure is how far the best point is from the nearest
// higher value, or bound, on its worse side. A continuous function has a local minimum between those two.
#pragma once

#include "engine/smooth/oracle.hpp"

namespace thw {

class BracketCertifier final : public Certifier {
 public:
  BracketCertifier(Context& context, double first_point) : oracle_(context, {&first_point, 1}) {}

  // f(x), or infinity outside the domain.
  double evaluate(double x);

  void begin() override;
  Standing standing() const override { return {best_.value, measure(), {&best_.x, 1}}; }
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  struct Sample {
    double x;
    double value;
  };

  void note(const Point& point);
  std::pair<double, double> bracket() const;
  double measure() const;

  Oracle oracle_;
  std::vector<Sample> samples_;
  Sample best_{oracle_.iterate()->x[0], kNaN};
};

}  // namespace thw
