// Smooth problems are judged by the largest entry of the projected gradient.
#pragma once

#include "engine/smooth/oracle.hpp"

namespace thw {

class GradientCertifier final : public Certifier {
 public:
  GradientCertifier(Context& context, ConstVector start) : oracle_(context, start) {}

  Oracle& oracle() { return oracle_; }

  void begin() override { oracle_.begin(); }
  Standing standing() const override;
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  bool proves_convergence(const Point& point) const;
  double reported_measure(const Point& point) const;
  const char* measure_name() const { return oracle_.bounds() != nullptr ? "projected gradient" : "gradient"; }

  Oracle oracle_;
  PointRef answer_;
};

// The base of the methods that minimize a smooth function through an Oracle.
class SmoothMethod : public Method {
 protected:
  SmoothMethod(Context& context, ConstVector start);

  Context& context_;
  Oracle& oracle_;
};

}  // namespace thw
