#include "model/expression/gradient_plan.hpp"

#include <algorithm>
#include <numeric>

#include "base/error.hpp"

namespace thw::expression {

class GradientPlan::Builder {
 public:
  Builder(const Tape& tape, GradientPlan& plan)
      : tape_(tape),
        plan_(plan),
        owner_(tape.slots(), -1),
        has_constant_adjoint_(tape.slots(), 1),
        position_(tape.variables, -1) {
    plan.row_of_.assign(tape.slots(), -1);
    plan.seeds_.resize(tape.slots());
  }

  bool build(std::span<const int32_t> wanted, double max_work) {
    for (const int32_t slot : wanted) {
      if (tape_.varies(slot)) owner_[slot] = slot;
    }
    find_owners();
    plan_adjoints();
    // The exits are sorted by their owners, so that each row is built after those that it uses.
    std::ranges::stable_sort(exits_, {}, [&](const Product& exit) { return owner_[exit.parent]; });
    auto next = exits_.begin();
    for (int32_t slot = 0; slot < std::ssize(owner_); ++slot) {
      if (owner_[slot] != slot) continue;
      const auto end = std::find_if(next, exits_.end(), [&](const Product& e) { return owner_[e.parent] != slot; });
      const std::span<const Product> exits(std::exchange(next, end), end);
      for (const Product& exit : exits)
        work_ += tape_.is_variable(exit.target) ? 1 : plan_.entries_of(exit.target).size();
      if (work_ > max_work) return false;
      add_row(slot, exits);
    }
    return true;
  }

 private:
  // Calls visit(parent, edge, operand) for the edges between varying slots that a wanted one depends on, last first.
  template <class Visit>
  void for_each_edge_backward(const Visit& visit) const {
    for (size_t k = tape_.ops.size(); k-- > 0;) {
      if (owner_[tape_.slot_of(k)] < 0) continue;
      for (int32_t e = tape_.edge_starts[k]; e < tape_.edge_starts[k + 1]; ++e) {
        if (tape_.varies(tape_.operands[e])) visit(tape_.slot_of(k), e, tape_.operands[e]);
      }
    }
  }

  void find_owners() {
    for_each_edge_backward([&](int32_t parent, int32_t /*edge*/, int32_t operand) {
      if (tape_.is_variable(operand)) return;
      owner_[operand] = owner_[operand] < 0 || owner_[operand] == owner_[parent] ? owner_[parent] : operand;
    });
  }

  bool is_constant(const Product& product) const {
    return has_constant_adjoint_[product.parent] != 0 && tape_.ops[product.parent - tape_.slot_of(0)] == Op::kSum;
  }
  double constant_of(const Product& product) const {
    return plan_.seeds_[product.parent] * tape_.weights[product.edge];
  }

  // An exit is an edge that leaves the instructions of one owner, for a variable or for another stored slot.
  void plan_adjoints() {
    for_each_edge_backward([&](int32_t parent, int32_t edge, int32_t operand) {
      const Product product{parent, edge, operand};
      if (owner_[parent] == parent) plan_.seeds_[parent] = 1;
      if (tape_.is_variable(operand) || owner_[operand] == operand) {
        exits_.push_back(product);
      } else if (is_constant(product)) {
        plan_.seeds_[operand] += constant_of(product);
      } else {
        has_constant_adjoint_[operand] = 0;
        plan_.to_adjoints_.push_back(product);
      }
    });
  }

  // Calls visit(variable) for each variable that an exit reaches.
  template <class Visit>
  void for_each_variable(const Product& exit, const Visit& visit) const {
    if (tape_.is_variable(exit.target)) return visit(exit.target);
    const Range entries = plan_.entries_of(exit.target);
    for (size_t k = entries.begin; k < entries.end; ++k) visit(int32_t{plan_.rows_.indices[k]});
  }

  void add_row(int32_t slot, std::span<const Product> exits) {
    Compressed& rows = plan_.rows_;
    const auto begin = static_cast<int32_t>(rows.indices.size());
    if (tape_.is_variable(slot)) rows.add(slot, 1);
    for (const Product& exit : exits) {
      for_each_variable(exit, [&](int32_t j) {
        if (position_[j] >= begin) return;
        position_[j] = begin;
        rows.add(j, 0);
      });
    }
    std::sort(rows.indices.begin() + begin, rows.indices.end());
    for (int32_t k = begin; k < std::ssize(rows.indices); ++k) position_[rows.indices[k]] = k;
    for (const Product& exit : exits) {
      if (!tape_.is_variable(exit.target)) {
        plan_.chain_steps_.push_back({exit.parent, exit.edge, plan_.row_of_[exit.target]});
        for_each_variable(exit, [&](int32_t j) { plan_.chain_targets_.push_back(position_[j]); });
      } else if (is_constant(exit)) {
        rows.values[position_[exit.target]] += constant_of(exit);
      } else {
        plan_.to_entries_.push_back({exit.parent, exit.edge, position_[exit.target]});
      }
    }
    plan_.row_of_[slot] = static_cast<int32_t>(rows.lines());
    rows.end_line();
  }

  const Tape& tape_;
  GradientPlan& plan_;
  // A stored slot is its own owner, and one that nothing wanted depends on has -1.
  std::vector<int32_t> owner_;
  std::vector<char> has_constant_adjoint_;
  std::vector<Product> exits_;
  // This is the latest entry of each variable.
  std::vector<int32_t> position_;
  double work_ = 0;
};

std::optional<GradientPlan> GradientPlan::make(const Tape& tape, std::span<const int32_t> wanted, double max_work) {
  // The entries are indexed by 32 bits.
  constexpr double kMaxEntries = 1e9;
  GradientPlan plan;
  if (!Builder(tape, plan).build(wanted, std::min(max_work, kMaxEntries))) return std::nullopt;
  return plan;
}

ConstVector GradientPlan::compute(ConstVector partials, Workspace& workspace) const {
  if (to_entries_.empty() && chain_steps_.empty()) return rows_.values;
  workspace.adjoints = seeds_;
  workspace.entries = rows_.values;
  double* const adjoints = workspace.adjoints.data();
  double* const entries = workspace.entries.data();
  for (const auto& [parent, edge, target] : to_adjoints_) adjoints[target] += adjoints[parent] * partials[edge];
  for (const auto& [parent, edge, target] : to_entries_) entries[target] += adjoints[parent] * partials[edge];
  const int32_t* target = chain_targets_.data();
  for (const auto& [parent, edge, row] : chain_steps_) {
    const double factor = adjoints[parent] * partials[edge];
    for (int64_t k = rows_.starts[row]; k < rows_.starts[row + 1]; ++k) entries[*target++] += factor * entries[k];
  }
  THW_INVARIANT(target == chain_targets_.data() + chain_targets_.size());
  return workspace.entries;
}

}  // namespace thw::expression
