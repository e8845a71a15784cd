// A function of one variable is judged by its bracket. The ends of the bracket are the nearest higher values, or
// bounds, on the two sides of the best point, and a continuous function has a local minimum between them. The measure
// is the distance from the best point to the farther end.
#pragma once

#include "engine/smooth/oracle.hpp"

namespace thw {

class BracketCertifier final : public Certifier {
 public:
  BracketCertifier(Context& context, double first_point) : oracle_(context, {&first_point, 1}) {}

  // Returns f(x), or infinity outside the domain.
  double evaluate(double x);

  void begin() override;
  Standing standing() const override { return {best_.value, measure(), {&best_.x, 1}}; }
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  struct Evaluation {
    double x;
    double value;
  };

  void record(const Point& point);
  std::pair<double, double> bracket() const;
  double measure() const;

  Oracle oracle_;
  std::vector<Evaluation> evaluations_;
  Evaluation best_{oracle_.iterate()->x[0], kNaN};
};

}  // namespace thw
