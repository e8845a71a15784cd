#include "methods/simplex/crossover.hpp"

#include <numeric>

#include "base/interrupts.hpp"
#include "engine/linear/proofs.hpp"
#include "methods/simplex/primal_ratio.hpp"

namespace thw {
namespace {

// A nonbasic variable between its bounds has the way kEitherWay, and a basic one keeps its dual value until its push.
class Pushes {
 public:
  Pushes(const Program& program, ConstVector x, ConstVector multipliers) : t_(to_lp(program), {}) {
    const Optimality checked = ProgramCheck(program).optimality(x, multipliers);
    std::vector<double> values(x.begin(), x.end());
    values.insert(values.end(), checked.activities.begin(), checked.activities.end());
    t_.dual = checked.reduced_costs;
    t_.dual.insert(t_.dual.end(), multipliers.begin(), multipliers.end());
    std::vector<double> freedom(values.size());
    for (int j = 0; j < t_.variables(); ++j) {
      double& value = values[j] = std::clamp(values[j] / t_.units[j], t_.lower[j], t_.upper[j]);
      double& dual = t_.dual[j] *= program.sense() * t_.units[j] / t_.cost_unit;
      const double bound = dual > 0 ? t_.lower[j] : t_.upper[j];
      freedom[j] = std::min(value - t_.lower[j], t_.upper[j] - value) / (std::abs(dual) + 1e-30);
      std::abs(value - bound) <= std::abs(dual) ? value = bound : dual = 0;
    }
    load_first_basis(freedom);
    for (int j = 0; j < t_.variables(); ++j) place(j, values[j]);
  }

  std::vector<BasisStatus> run() {
    for (int j = 0; j < t_.variables(); ++j) {
      if (!t_.is_basic(j) || t_.dual[j] == 0) continue;
      check_interrupts();
      push_dual(j);
    }
    for (int j = 0; j < t_.variables(); ++j) {
      if (t_.way[j] != kEitherWay) continue;
      check_interrupts();
      push_primal(j);
    }
    return t_.point().basis;
  }

 private:
  // Those that are clearly between their bounds, as far as they are independent, and else the rows' own.
  void load_first_basis(const std::vector<double>& freedom) {
    std::vector<int> order(freedom.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return freedom[a] > freedom[b]; });
    std::vector statuses(freedom.size(), BasisStatus::kLower);
    for (int k = 0; k < t_.rows() && freedom[order[k]] > 1; ++k) statuses[order[k]] = BasisStatus::kBasic;
    t_.load_basis(statuses);
    t_.pivot_threshold = 0.5;
    t_.refactor();
  }

  void place(int j, double value) {
    if (t_.is_basic(j)) {
      t_.basic_value[t_.slot_of[j]] = value;
      t_.basic_lower[t_.slot_of[j]] = t_.lower[j];
      t_.basic_upper[t_.slot_of[j]] = t_.upper[j];
    } else if (value == t_.lower[j] || value == t_.upper[j]) {
      t_.rest(j, value == t_.upper[j]);
    } else {
      t_.value[j] = value;
      t_.way[j] = kEitherWay;
    }
  }

  void exchange(int slot, int entering, double value, bool leaves_at_upper) {
    t_.exchange(slot, entering, value, leaves_at_upper);
    if (!t_.is_worn()) return;
    for (const int mended : t_.refactor()) place(t_.basic[mended], t_.value[t_.basic[mended]]);
  }

  // Harris's two passes over the row.
  void push_dual(int j) {
    const int slot = t_.slot_of[j];
    const double sign = t_.dual[j] > 0 ? 1 : -1;
    t_.compute_inverse_row(slot);
    t_.row.compute(t_.inverse_row);
    const auto for_each_blocker = [&](const auto& visit) {
      const double* entry = t_.row.values();
      for (const int k : t_.row.columns()) {
        const double rate = sign * *entry++;
        if (std::abs(rate) < 1e-7 || (t_.way[k] != kEitherWay && t_.way[k] * rate <= 0)) continue;
        visit(k, std::abs(rate), std::max(0.0, rate > 0 ? t_.dual[k] : -t_.dual[k]));
      }
    };
    double longest = std::abs(t_.dual[j]);
    for_each_blocker([&](int, double rate, double room) { longest = std::min(longest, (room + 1e-9) / rate); });
    double step = std::abs(t_.dual[j]);
    int entering = -1;
    double largest = 0;
    for_each_blocker([&](int k, double rate, double room) {
      if (longest == std::abs(t_.dual[j]) || rate <= largest || room > longest * rate) return;
      std::tie(entering, largest, step) = std::tuple(k, rate, room / rate);
    });
    t_.step_duals(sign * step);
    t_.dual[j] -= sign * step;
    if (entering < 0) return;
    t_.compute_column(entering);
    if (std::abs(t_.column[slot]) > largest / 2) exchange(slot, entering, t_.value[entering], sign < 0);
  }

  void push_primal(int j) {
    const bool up = t_.upper[j] - t_.value[j] < t_.value[j] - t_.lower[j];
    const double goal = up ? t_.upper[j] : std::isfinite(t_.lower[j]) ? t_.lower[j] : 0;
    const double direction = goal > t_.value[j] ? 1 : -1;
    t_.compute_column(j);
    const Blocker blocker = find_blocker(t_, direction);
    const double distance = std::abs(goal - t_.value[j]);
    const double move = direction * std::clamp(blocker.step, 0.0, distance);
    for (const int slot : t_.column.nonzeros()) t_.basic_value[slot] -= move * t_.column[slot];
    if (blocker.step >= distance) return t_.rest(j, up);
    t_.compute_inverse_row(blocker.slot);
    exchange(blocker.slot, j, t_.value[j] + move, blocker.at_upper);
  }

  Tableau t_;
};

}  // namespace

std::vector<BasisStatus> push_to_basis(const Program& program, ConstVector x, ConstVector multipliers) {
  return Pushes(program, x, multipliers).run();
}

}  // namespace thw
