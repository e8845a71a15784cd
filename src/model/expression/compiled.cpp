#include "model/expression/compiled.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"

namespace thw::expression {

Compiled::Compiled(Tape compiled_tape, Jacobian wanted)
    : tape(std::move(compiled_tape)), terms(curvature_terms(tape)), hessian(HessianPlan::make(tape, terms)) {
  if (wanted == Jacobian::kNone) return;
  // The plan takes four bytes for each product, so this limit is a gigabyte.
  constexpr double kMaxProducts = 2.5e8;
  jacobian = GradientPlan::make(tape, tape.outputs, kMaxProducts);
  double entries = 0;
  for (size_t i = 0; jacobian && i < tape.outputs.size(); ++i) entries += jacobian->entries_of(tape.outputs[i]).size();
  if (!jacobian || entries > kMaxProducts) {
    fail(ErrorCode::kMemory,
         "the Jacobian takes over {:.2g} products; give long shared subexpressions variables of their own",
         kMaxProducts);
  }
  Compressed pattern;
  for (const int32_t slot : tape.outputs) {
    for (const int32_t j : jacobian->entries_of(slot).of(std::span(jacobian->variables()))) pattern.add(j, 0);
    pattern.end_line();
  }
  jacobian_pattern = std::make_shared<const Compressed>(std::move(pattern));
}

void CompiledEvaluator::evaluate(ConstVector x, Vector values) {
  sweeps_.forward(x);
  for (size_t i = 0; i < values.size(); ++i) values[i] = sweeps_.output(i);
}

void CompiledEvaluator::jacobian(Vector out) {
  const GradientPlan& plan = *compiled_.jacobian;
  const ConstVector entries = plan.compute(sweeps_.partials(), workspace_.gradients);
  size_t k = 0;
  for (const int32_t slot : compiled_.tape.outputs) {
    for (const double entry : plan.entries_of(slot).of(entries)) out[k++] = entry;
  }
}

void CompiledEvaluator::gradient(ConstVector weights, Vector out) {
  std::ranges::copy(sweeps_.reverse(weights), out.begin());
}

void CompiledEvaluator::hessian(ConstVector x, ConstVector weights, Vector out) {
  sweeps_.forward(x);
  sweeps_.reverse(weights);
  compiled_.hessian->compute(sweeps_.partials(), sweeps_.term_weights(compiled_.terms), workspace_, out);
}

void CompiledEvaluator::hessian_product(ConstVector x, ConstVector weights, ConstVector v, Vector out) {
  sweeps_.forward(x);
  sweeps_.reverse(weights);
  sweeps_.hessian_product(compiled_.terms, v, out);
  std::ranges::replace_if(
      out, [](double entry) { return !std::isfinite(entry); }, 0);
}

}  // namespace thw::expression
