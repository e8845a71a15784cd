#include "model/functions/second_derivatives.hpp"

#include <cmath>
#include <cstring>

#include "base/buffer.hpp"
#include "base/callback.hpp"
#include "kernels/vector.hpp"
#include "linalg/sparse_pattern.hpp"

namespace thw {
namespace {

// Exactly one of the callbacks is set.
struct Extension {
  void* user;
  ArrayCallback dense = nullptr;
  Part part = Part::kFull;
  ArrayCallback sparse = nullptr;
  std::optional<TripletPattern> pattern;
  HessianProductCallback product = nullptr;
  ComplexGradientCallback complex = nullptr;
};

template <class Call>
void fill_by_callback(std::string_view name, Vector out, const Call& call) {
  kernels::fill(kUnwritten, out);
  enter_total_callback(name, call);
  if (std::isnan(kernels::max_norm(out))) require_finite_output(name, "out", out);
}

class ExtendedEvaluator final : public ForwardingEvaluator {
 public:
  ExtendedEvaluator(const std::pair<FunctionPtr, Extension>& data, Workers& workers)
      : ForwardingEvaluator(data.first->evaluator(workers)),
        own_(data.second),
        triplet_values_(own_.pattern ? own_.pattern->count() : 0) {}

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    if (own_.product == nullptr) return base_->hessian_product(x, v, out);
    fill_by_callback("Hessian product", out,
                     [&] { return own_.product(own_.user, std::ssize(x), x.data(), v.data(), out.data()); });
  }

  void complex_gradient(ConstVector x, Vector out) override {
    if (own_.complex == nullptr) return base_->complex_gradient(x, out);
    fill_by_callback("complex gradient", out,
                     [&] { return own_.complex(own_.user, std::ssize(x) / 2, x.data(), out.data()); });
  }

  void sparse_hessian(ConstVector x, Vector values) override {
    if (own_.sparse == nullptr) return base_->sparse_hessian(x, values);
    fill_by_callback("sparse Hessian", triplet_values_, [&] {
      return own_.sparse(own_.user, std::ssize(x), x.data(), std::ssize(triplet_values_), triplet_values_.data());
    });
    own_.pattern->gather(triplet_values_, values);
  }

  // The array starts as zeros, so that a callback may skip its zero entries. Every caller's triangle lies in a whole
  // square array.
  void hessian(ConstVector x, UpperTriangle out) override {
    if (own_.dense == nullptr) return base_->hessian(x, out);
    const Vector whole(out.values, out.order * out.order);
    std::memset(whole.data(), 0, whole.size_bytes());
    enter_total_callback(
        "Hessian", [&] { return own_.dense(own_.user, std::ssize(x), x.data(), std::ssize(whole), whole.data()); });
    for (size_t j = 0; j < out.order; ++j) {
      for (size_t i = 0; own_.part == Part::kLower && i < j; ++i) out.at(i, j) = out.at(j, i);
      if (std::isnan(kernels::max_norm({&out.at(0, j), j + 1}))) require_finite_output("Hessian", "out", whole);
    }
  }

 private:
  const Extension& own_;
  Buffer triplet_values_;
};

FunctionPtr extended(const FunctionPtr& base, Extension own) {
  FunctionTraits traits = base->traits();
  if (traits.built_in) fail(ErrorCode::kUnsupported, "a built-in function has second derivatives of its own");
  traits.hessian |= own.dense != nullptr;
  traits.hessian_product |= own.product != nullptr;
  traits.complex_gradient |= own.complex != nullptr;
  if (own.pattern) traits.hessian_pattern = own.pattern->rows();
  return make_function<ExtendedEvaluator>(base->dimension(), std::move(traits), std::pair(base, std::move(own)));
}

}  // namespace

FunctionPtr with_hessian(const FunctionPtr& base, Part part, ArrayCallback callback, void* user) {
  return extended(base, {.user = user, .dense = callback, .part = part});
}

FunctionPtr with_sparse_hessian(const FunctionPtr& base, Part part, std::span<const int64_t> rows,
                                std::span<const int64_t> cols, ArrayCallback callback, void* user) {
  TripletPattern pattern(base->dimension(), base->dimension(), true, part, rows, cols);
  return extended(base, {.user = user, .sparse = callback, .pattern = std::move(pattern)});
}

FunctionPtr with_hessian_product(const FunctionPtr& base, HessianProductCallback callback, void* user) {
  return extended(base, {.user = user, .product = callback});
}

FunctionPtr with_complex_gradient(const FunctionPtr& base, ComplexGradientCallback callback, void* user) {
  return extended(base, {.user = user, .complex = callback});
}

}  // namespace thw
