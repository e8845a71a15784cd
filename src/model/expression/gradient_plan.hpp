// A gradient plan computes the sparse gradients of many slots of a tape at once, by vertex elimination (Griewank and
// Walther, chapter 9).
//
// A slot is stored if its gradient is wanted, or if several stored slots depend on it. Every other instruction then
// belongs to one stored slot, its owner. One reverse sweep gives the derivative of each owner by its own instructions,
// and the chain rule combines those with the gradients of earlier stored slots. So a single gradient costs one reverse
// sweep, and a subexpression of many rows is differentiated once. The part that linear terms contribute is a constant,
// which the plan computes in advance.
#pragma once

#include <optional>

#include "linalg/sparse_matrix.hpp"
#include "model/expression/tape.hpp"

namespace thw::expression {

class GradientPlan {
 public:
  struct Workspace {
    std::vector<double> adjoints;
    std::vector<double> entries;
  };

  // Returns nothing if the chain rule would take more than `max_work` products.
  static std::optional<GradientPlan> make(const Tape& tape, std::span<const int32_t> wanted, double max_work);

  // The gradient of a wanted slot is this range of the entries. Their variables are in increasing order.
  Range entries_of(int32_t slot) const { return row_of_[slot] < 0 ? Range{} : rows_.line(row_of_[slot]); }
  const std::vector<int32_t>& variables() const { return rows_.indices; }

  // Returns the entries, given the partial derivative along each edge.
  ConstVector compute(ConstVector partials, Workspace& workspace) const;

 private:
  // A product adds  adjoints[parent] * partials[edge]  to the adjoint or the entry `target`. In a chain step it
  // multiplies the gradient in the row `target` instead.
  struct Product {
    int32_t parent;
    int32_t edge;
    int32_t target;
  };
  class Builder;

  // The values here are the constant parts of the entries, and `seeds_` has those of the adjoints.
  Compressed rows_;
  std::vector<int32_t> row_of_;
  std::vector<double> seeds_;
  std::vector<Product> to_adjoints_;
  std::vector<Product> to_entries_;
  std::vector<Product> chain_steps_;
  // The entries that the chain steps add to follow each other here.
  std::vector<int32_t> chain_targets_;
};

}  // namespace thw::expression
