#include "model/expression/functions.hpp"

#include <algorithm>
#include <cmath>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "kernels/vector.hpp"
#include "model/expression/compiled.hpp"
#include "model/functions/residual_function.hpp"

namespace thw::expression {
namespace {

constexpr std::array kUnitWeight{1.0};

// Up to this order an objective also offers its Hessian as a dense matrix.
constexpr size_t kDenseOrder = 500;

bool has_kinks(const Tape& tape) {
  for (size_t k = 0; k < tape.ops.size(); ++k) {
    if (is_piecewise(tape.ops[k]) && tape.varies(tape.slot_of(k))) return true;
  }
  return false;
}

class ObjectiveEvaluator final : public Evaluator {
 public:
  ObjectiveEvaluator(const Compiled& compiled, Workers& /*workers*/) : compiled_(compiled), evaluator_(compiled) {}

  double evaluate(ConstVector x, Vector gradient) override {
    double value = 0;
    evaluator_.evaluate(x, {&value, 1});
    if (!gradient.empty()) evaluator_.gradient(kUnitWeight, gradient);
    return value;
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    evaluator_.hessian_product(x, kUnitWeight, v, out);
  }

  void sparse_hessian(ConstVector x, Vector values) override { evaluator_.hessian(x, kUnitWeight, values); }

  void hessian(ConstVector x, UpperTriangle out) override {
    const Compressed& pattern = *compiled_.hessian->pattern();
    entries_.resize(pattern.indices.size());
    sparse_hessian(x, entries_);
    out.clear();
    pattern.for_each([&](size_t j, size_t i, int64_t k) {
      if (i <= j) out.at(i, j) = entries_[k];
    });
  }

 private:
  const Compiled& compiled_;
  CompiledEvaluator evaluator_;
  std::vector<double> entries_;
};

struct Curve {
  Tape tape;
  std::vector<double> data;
  std::vector<double> observed;
  FunctionTraits traits;
};

class CurveEvaluator final : public Evaluator {
 public:
  CurveEvaluator(const Curve& curve, Workers& /*workers*/)
      : curve_(curve),
        sweeps_(curve.tape),
        residuals_(curve.observed.size()),
        jacobian_(checked_product(residuals_.size(), curve.tape.variables)) {}

  double evaluate(ConstVector x, Vector gradient) override {
    const size_t rows = residuals_.size();
    const size_t columns = curve_.tape.inputs - x.size();
    for (size_t i = 0; i < rows; ++i) {
      sweeps_.forward(x, ConstVector(curve_.data).subspan(i * columns, columns));
      residuals_[i] = sweeps_.output(0) - curve_.observed[i];
      if (gradient.empty()) continue;
      const ConstVector row = sweeps_.reverse(kUnitWeight);
      for (size_t j = 0; j < row.size(); ++j) jacobian_[j * rows + i] = row[j];
    }
    if (!gradient.empty()) multiply_jacobian(curve_.traits, jacobian_, true, residuals_, gradient);
    return kernels::dot(residuals_, residuals_) / 2;
  }

  Linearization linearization() const override { return {residuals_, jacobian_}; }

 private:
  const Curve& curve_;
  Sweeps sweeps_;
  Buffer residuals_;
  Buffer jacobian_;
};

}  // namespace

FunctionPtr objective(Tape tape) {
  Compiled compiled(std::move(tape), Compiled::Jacobian::kNone);
  const size_t n = compiled.tape.variables;
  FunctionTraits traits{.gradient = true,
                        .hessian_product = true,
                        .hessian = compiled.hessian && n <= kDenseOrder,
                        .hessian_pattern = compiled.hessian ? compiled.hessian->pattern() : nullptr,
                        .formula = true,
                        .piecewise = has_kinks(compiled.tape)};
  return make_function<ObjectiveEvaluator>(n, std::move(traits), std::move(compiled));
}

ConstraintFunctionPtr constraint_function(Tape tape) {
  const auto compiled = std::make_shared<const Compiled>(std::move(tape), Compiled::Jacobian::kSparse);
  ConstraintFunction function{.dimension = compiled->tape.variables,
                              .count = compiled->tape.outputs.size(),
                              .has_jacobian = true,
                              .pattern = TripletPattern(compiled->jacobian_pattern),
                              .expressions = compiled};
  if (compiled->hessian) function.hessian.pattern = TripletPattern(compiled->hessian->pattern());
  return checked(std::move(function));
}

FunctionPtr curve(Tape tape, std::vector<double> data, std::vector<double> observed) {
  require(!observed.empty(), "there must be at least one residual");
  require_valid_shape(observed.size(), tape.variables);
  const size_t n = tape.variables;
  const FunctionTraits traits{
      .gradient = true, .residuals = observed.size(), .formula = true, .piecewise = has_kinks(tape)};
  return make_function<CurveEvaluator>(n, traits, Curve{std::move(tape), std::move(data), std::move(observed), traits});
}

std::optional<Polynomial> as_polynomial(const Tape& tape) {
  if (tape.degree() == Degree::kOther) return std::nullopt;
  const Compiled compiled(tape, Compiled::Jacobian::kNone);
  if (!compiled.hessian) return std::nullopt;
  const Compressed& pattern = *compiled.hessian->pattern();
  const std::vector<double> origin(tape.variables);
  std::vector<double> entries(pattern.indices.size());
  Polynomial polynomial{.gradient = origin};
  CompiledEvaluator evaluator(compiled);
  evaluator.evaluate(origin, {&polynomial.constant, 1});
  evaluator.gradient(kUnitWeight, polynomial.gradient);
  evaluator.hessian(origin, kUnitWeight, entries);
  // The Hessian gives 0 in place of an entry that overflows, so a value away from 0 shows whether there is one.
  const std::vector<double> ones(tape.variables, 1);
  double value = 0;
  evaluator.evaluate(ones, {&value, 1});
  if (!std::isfinite(value + polynomial.constant + kernels::max_norm(polynomial.gradient))) return std::nullopt;
  for (size_t i = 0; i < pattern.lines(); ++i) {
    for (int64_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      if (entries[k] != 0) polynomial.hessian.add(pattern.indices[k], entries[k]);
    }
    polynomial.hessian.end_line();
  }
  return polynomial;
}

}  // namespace thw::expression
