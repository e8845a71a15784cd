// An expression is a tape: a list of operations, each on the results of earlier ones. Its derivatives come from
// automatic differentiation (Griewank and Walther, Evaluating Derivatives, 2008).
#pragma once

#include <string_view>
#include <vector>

#include "base/types.hpp"

namespace thw::formula {

// These are an operation's value at the operands a and b, and its partial derivatives.
struct Partials {
  double value = 0;
  double a = 0;
  double b = 0;
  double aa = 0;
  double ab = 0;
  double bb = 0;
};

struct Operation {
  std::string_view name;
  int operands;
  Partials (*apply)(double a, double b);
};

// Returns the five binary operators, named by their signs, then "negate", and then the functions.
std::span<const Operation> operations();
const Operation* find_operation(std::string_view name);

// A node without an operation is the input `a`, or the constant if `a` is -1.
struct Node {
  const Operation* operation = nullptr;
  int a = -1;
  int b = -1;
  double constant = 0;

  bool is_constant() const { return operation == nullptr && a < 0; }
};

// The last node is the result.
using Expression = std::vector<Node>;

// This is the workspace for one expression at one point.
class Derivatives {
 public:
  // The inputs are x and then `data`, which is constant.
  double evaluate(const Expression& expression, ConstVector x, ConstVector data = {});
  // These add `weight` times their result at that point to `out`. The gradient comes from reverse mode, and the Hessian
  // product from forward mode over reverse mode.
  void add_gradient(double weight, Vector out, size_t stride = 1);
  void add_hessian_product(double weight, ConstVector v, Vector out);

 private:
  struct State {
    Partials local;
    // These are the operands that depend on x and influence the result. The others are -1.
    int a = -1;
    int b = -1;
    bool moves = false;
    bool matters = false;
    double adjoint = 0;
    double tangent = 0;
    double adjoint_tangent = 0;
  };

  void link(const Node& node, State& state) const;

  const Expression* expression_ = nullptr;
  std::vector<State> states_;
};

}  // namespace thw::formula
