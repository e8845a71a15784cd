#include "methods/simplex/crossover.hpp"

#include <numeric>

#include "base/interrupts.hpp"
#include "engine/linear/proofs.hpp"
#include "methods/simplex/primal_ratio.hpp"

namespace thw {
namespace {

// The initial basis may be ill conditioned, so it is factored with a stricter pivot threshold than usual.
constexpr double kCrossoverPivotThreshold = 0.5;

// A superbasic variable, which is nonbasic between its bounds, has the move kMoveFree. A basic variable keeps its
// reduced cost until it is pushed.
class Crossover {
 public:
  Crossover(const Program& program, ConstVector x, ConstVector multipliers) : t_(to_lp(program), {}) {
    const Optimality checked = ProgramCheck(program).optimality(x, multipliers);
    std::vector<double> values(x.begin(), x.end());
    values.insert(values.end(), checked.activities.begin(), checked.activities.end());
    t_.dual = checked.reduced_costs;
    t_.dual.insert(t_.dual.end(), multipliers.begin(), multipliers.end());
    std::vector<double> interiority(values.size());
    for (int j = 0; j < t_.variables(); ++j) {
      double& value = values[j] = std::clamp(values[j] / t_.units[j], t_.lower[j], t_.upper[j]);
      double& dual = t_.dual[j] *= program.sense() * t_.units[j] / t_.cost_unit;
      const double bound = dual > 0 ? t_.lower[j] : t_.upper[j];
      // The interiority is the distance from the bounds relative to the reduced cost. By complementarity, the smaller
      // of the two is then set to 0.
      interiority[j] = std::min(value - t_.lower[j], t_.upper[j] - value) / (std::abs(dual) + 1e-30);
      std::abs(value - bound) <= std::abs(dual) ? value = bound : dual = 0;
    }
    load_initial_basis(interiority);
    for (int j = 0; j < t_.variables(); ++j) set_value(j, values[j]);
  }

  std::vector<BasisStatus> run() {
    for (int j = 0; j < t_.variables(); ++j) {
      if (!t_.is_basic(j) || t_.dual[j] == 0) continue;
      check_interrupts();
      push_dual(j);
    }
    for (int j = 0; j < t_.variables(); ++j) {
      if (t_.move[j] != kMoveFree) continue;
      check_interrupts();
      push_primal(j);
    }
    return t_.point().basis;
  }

 private:
  // The basis takes the variables that are clearly between their bounds, as far as they are independent, and is
  // completed with slacks.
  void load_initial_basis(const std::vector<double>& interiority) {
    std::vector<int> order(interiority.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](int a, int b) { return interiority[a] > interiority[b]; });
    std::vector statuses(interiority.size(), BasisStatus::kLower);
    for (int k = 0; k < t_.rows() && interiority[order[k]] > 1; ++k) statuses[order[k]] = BasisStatus::kBasic;
    t_.load_basis(statuses);
    t_.pivot_threshold = kCrossoverPivotThreshold;
    t_.refactor();
  }

  void set_value(int j, double value) {
    if (t_.is_basic(j)) {
      t_.basic_value[t_.slot_of[j]] = value;
      t_.basic_lower[t_.slot_of[j]] = t_.lower[j];
      t_.basic_upper[t_.slot_of[j]] = t_.upper[j];
    } else if (value == t_.lower[j] || value == t_.upper[j]) {
      t_.set_nonbasic(j, value == t_.upper[j]);
    } else {
      t_.value[j] = value;
      t_.move[j] = kMoveFree;
    }
  }

  void exchange(int slot, int entering, double value, bool leaves_at_upper) {
    t_.exchange(slot, entering, value, leaves_at_upper);
    if (!t_.needs_refactorization()) return;
    for (const int repaired : t_.refactor()) set_value(t_.basic[repaired], t_.value[t_.basic[repaired]]);
  }

  // Pushes the reduced cost of the basic variable j to 0, with Harris's two-pass ratio test on its pivot row.
  void push_dual(int j) {
    const int slot = t_.slot_of[j];
    const double sign = t_.dual[j] > 0 ? 1 : -1;
    t_.btran_row(slot);
    t_.row.price(t_.inverse_row);
    const auto for_each_blocker = [&](const auto& visit) {
      const double* entry = t_.row.values();
      for (const int k : t_.row.columns()) {
        const double rate = sign * *entry++;
        if (std::abs(rate) < kAgedPivotTolerance || (t_.move[k] != kMoveFree && t_.move[k] * rate <= 0)) continue;
        visit(k, std::abs(rate), std::max(0.0, rate > 0 ? t_.dual[k] : -t_.dual[k]));
      }
    };
    double longest = std::abs(t_.dual[j]);
    for_each_blocker(
        [&](int, double rate, double slack) { longest = std::min(longest, (slack + kTightestTolerance) / rate); });
    double step = std::abs(t_.dual[j]);
    int entering = -1;
    double largest = 0;
    for_each_blocker([&](int k, double rate, double slack) {
      if (longest == std::abs(t_.dual[j]) || rate <= largest || slack > longest * rate) return;
      std::tie(entering, largest, step) = std::tuple(k, rate, slack / rate);
    });
    t_.update_duals(sign * step);
    t_.dual[j] -= sign * step;
    if (entering < 0) return;
    t_.ftran_column(entering);
    if (std::abs(t_.column[slot]) > largest / 2) exchange(slot, entering, t_.value[entering], sign < 0);
  }

  // Pushes the superbasic variable j to its nearer bound, or to 0 if it is free.
  void push_primal(int j) {
    const bool up = t_.upper[j] - t_.value[j] < t_.value[j] - t_.lower[j];
    const double target = up ? t_.upper[j] : std::isfinite(t_.lower[j]) ? t_.lower[j] : 0;
    const double direction = target > t_.value[j] ? 1 : -1;
    t_.ftran_column(j);
    const BlockingRow blocking = primal_ratio_test(t_, direction);
    const double distance = std::abs(target - t_.value[j]);
    const double change = direction * std::clamp(blocking.step, 0.0, distance);
    t_.update_primals(change);
    if (blocking.step >= distance) return t_.set_nonbasic(j, up);
    t_.btran_row(blocking.slot);
    exchange(blocking.slot, j, t_.value[j] + change, blocking.at_upper);
  }

  Tableau t_;
};

}  // namespace

std::vector<BasisStatus> crossover_to_basis(const Program& program, ConstVector x, ConstVector multipliers) {
  return Crossover(program, x, multipliers).run();
}

}  // namespace thw
