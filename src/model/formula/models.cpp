// These models are built from callbacks, like a user's own. Each call has its own workspace, so solves can share them.
#include "model/formula/models.hpp"

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "model/functions/callback_function.hpp"
#include "model/functions/residual_function.hpp"
#include "model/functions/second_derivatives.hpp"

namespace thw::formula {
namespace {

// Up to this order the whole Hessian is offered, from a product for each column.
constexpr size_t kDenseOrder = 500;

struct Data {
  std::vector<Expression> expressions;
  std::vector<double> rows;
  std::vector<double> observed;
};

const Data& data_of(void* user) { return *static_cast<const Data*>(user); }

template <class Entry>
std::span<Entry> view(Entry* entries, int64_t count) {
  return {entries, static_cast<size_t>(count)};
}

// Returns a pointer to `object` that also keeps `data` alive.
template <class T>
std::shared_ptr<const T> owning(const std::shared_ptr<Data>& data, std::shared_ptr<const T> object) {
  const T* pointer = object.get();
  return {std::make_shared<std::pair<std::shared_ptr<Data>, std::shared_ptr<const T>>>(data, std::move(object)),
          pointer};
}

int32_t values_and_jacobian(void* user, int64_t n, const double* x, int64_t m, double* values, int64_t count,
                            double* jacobian) {
  const Data& data = data_of(user);
  const bool is_curve = !data.observed.empty();
  const auto rows = static_cast<size_t>(m);
  const size_t columns = data.rows.size() / rows;
  Derivatives at;
  for (size_t i = 0; i < rows; ++i) {
    values[i] = at.evaluate(data.expressions[is_curve ? 0 : i], view(x, n),
                            ConstVector(data.rows).subspan(i * columns, columns));
    if (is_curve) values[i] -= data.observed[i];
    if (jacobian != nullptr) at.add_gradient(1, view(jacobian, count).subspan(i), rows);
  }
  return 0;
}

int32_t value_and_gradient(void* user, int64_t n, const double* x, double* value, double* gradient) {
  if (gradient != nullptr) std::fill_n(gradient, n, 0.0);
  return values_and_jacobian(user, n, x, 1, value, n, gradient);
}

int32_t hessian_product(void* user, int64_t n, const double* x, const double* v, double* out) {
  Derivatives at;
  at.evaluate(data_of(user).expressions[0], view(x, n));
  std::fill_n(out, n, 0.0);
  at.add_hessian_product(1, view(v, n), view(out, n));
  return 0;
}

// Writes the upper triangle of the weighted sum of the constraints' Hessians.
int32_t weighted_hessian(void* user, int64_t n, const double* x, int64_t m, const double* weights, int64_t /*count*/,
                         double* out) {
  Derivatives at;
  std::vector<double> unit(static_cast<size_t>(n));
  for (int64_t i = 0; i < m; ++i) {
    if (weights[i] == 0) continue;
    at.evaluate(data_of(user).expressions[i], view(x, n));
    for (int64_t j = 0; j < n; ++j) {
      unit[j] = 1;
      at.add_hessian_product(weights[i], unit, view(out + j * n, n));
      unit[j] = 0;
    }
  }
  for (int64_t j = 0; j < n; ++j) std::fill(out + j * n + j + 1, out + (j + 1) * n, 0.0);
  return 0;
}

int32_t hessian(void* user, int64_t n, const double* x, int64_t count, double* out) {
  const double one = 1;
  return weighted_hessian(user, n, x, 1, &one, count, out);
}

// This wraps a function that the callbacks above compute, and adds what is known of its formula.
class FormulaFunction final : public Function {
 public:
  FormulaFunction(std::shared_ptr<Data> data, FunctionPtr function)
      : Function(function->dimension(), function->traits()), data_(std::move(data)), function_(std::move(function)) {
    edit_traits().formula = true;
    edit_traits().piecewise = std::ranges::any_of(data_->expressions[0], [](const Node& node) {
      const std::string_view name = node.operation != nullptr ? node.operation->name : "";
      return name == "abs" || name == "min" || name == "max";
    });
  }

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override { return function_->evaluator(workers); }

 private:
  std::shared_ptr<Data> data_;
  FunctionPtr function_;
};

}  // namespace

FunctionPtr objective(std::string_view text, const Names& variables) {
  const auto data = std::make_shared<Data>(Data{{parse_expression(text, variables)}});
  require(!variables.empty(), "the formula has no variable");
  FunctionPtr function = std::make_shared<CallbackFunction>(variables.size(), true, value_and_gradient, data.get());
  function = with_hessian_product(function, hessian_product, data.get());
  if (variables.size() <= kDenseOrder) function = with_hessian(function, Part::kUpper, hessian, data.get());
  return std::make_shared<FormulaFunction>(data, std::move(function));
}

std::shared_ptr<const Constraints> constraints(std::span<const std::string> texts, const Names& variables) {
  const auto data = std::make_shared<Data>();
  std::vector<double> lower;
  std::vector<double> upper;
  for (const std::string_view text : texts) {
    Relation relation = parse_relation(text, variables);
    data->expressions.push_back(std::move(relation.expression));
    lower.push_back(relation.lower);
    upper.push_back(relation.upper);
  }
  ConstraintFunctionPtr function =
      checked({variables.size(), texts.size(), true, std::nullopt, values_and_jacobian, data.get()});
  if (variables.size() <= kDenseOrder) function = with_hessian(function, {weighted_hessian, data.get(), Part::kUpper});
  return std::make_shared<const Constraints>(owning(data, std::move(function)), lower, upper);
}

FunctionPtr curve(std::string_view text, const Names& parameters, const Names& columns, const Matrix& data,
                  ConstVector observed) {
  Names inputs = parameters;
  inputs.insert(inputs.end(), columns.begin(), columns.end());
  const auto own =
      std::make_shared<Data>(Data{{parse_expression(text, inputs)}, {}, {observed.begin(), observed.end()}});
  require(!parameters.empty(), "the formula has no parameter");
  require_finite(observed, "observed");
  require_memory_for(checked_product(data.rows(), data.cols()));
  own->rows.resize(data.rows() * data.cols());
  data.for_each_entry([&](size_t i, size_t j, double value) { own->rows[i * data.cols() + j] = value; });
  return std::make_shared<FormulaFunction>(
      own, std::make_shared<ResidualFunction>(parameters.size(), observed.size(), true, std::nullopt,
                                              values_and_jacobian, own.get()));
}

}  // namespace thw::formula
