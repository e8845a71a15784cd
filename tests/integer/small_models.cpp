#include "integer/small_models.hpp"

#include <algorithm>
#include <numeric>

namespace testing_support {
namespace {

thalweg::Program relaxation_of(const SmallModel& model) {
  thalweg::Program program;
  for (size_t j = 0; j < model.cost.size(); ++j) program.add_variable(model.cost[j], model.lower[j], model.upper[j]);
  std::vector<std::int64_t> all(model.cost.size());
  std::iota(all.begin(), all.end(), 0);
  for (size_t i = 0; i < model.rows.size(); ++i)
    program.add_row(all, model.rows[i], model.row_lower[i], model.row_upper[i]);
  program.set_maximize(model.maximize).set_constant(model.constant);
  return program;
}

class Enumeration {
 public:
  explicit Enumeration(const SmallModel& model)
      : model_(model), relaxation_(relaxation_of(model)), lower_(model.lower), upper_(model.upper) {}

  void visit(size_t j) {
    if (!is_possible()) return;
    if (j == model_.integers) return lower_.size() == j ? note(model_.objective(lower_), lower_) : solve_for_the_rest();
    for (auto value = std::lround(model_.lower[j]); value <= std::lround(model_.upper[j]); ++value) {
      lower_[j] = upper_[j] = static_cast<double>(value);
      visit(j + 1);
    }
    lower_[j] = model_.lower[j];
    upper_[j] = model_.upper[j];
  }

  double best = kNan;
  Doubles best_x;

 private:
  bool is_possible() const {
    const size_t n = lower_.size();
    const double* lower = lower_.data();
    const double* upper = upper_.data();
    for (size_t i = 0; i < model_.rows.size(); ++i) {
      const double* row = model_.rows[i].data();
      double least = 0;
      double most = 0;
      for (size_t j = 0; j < n; ++j) {
        if (row[j] == 0) continue;
        least += row[j] * (row[j] > 0 ? lower[j] : upper[j]);
        most += row[j] * (row[j] > 0 ? upper[j] : lower[j]);
      }
      if (least > model_.row_upper[i] + 1e-9 || most < model_.row_lower[i] - 1e-9) return false;
    }
    return true;
  }

  void solve_for_the_rest() {
    for (size_t j = 0; j < model_.integers; ++j)
      relaxation_.set_variable_bounds(static_cast<std::int64_t>(j), lower_[j], upper_[j]);
    const thalweg::Result result = simplex_.solve(relaxation_);
    if (result.status() == thalweg::Status::unbounded) note(model_.maximize ? kInf : -kInf, result.x());
    if (result.converged()) note(result.objective(), result.x());
    EXPECT_NE(result.status(), thalweg::Status::stalled) << "the enumeration has no reference: " << result.message();
  }

  void note(double objective, In x) {
    if (model_.maximize ? objective <= best : objective >= best) return;
    best = objective;
    best_x.assign(x.begin(), x.end());
  }

  const SmallModel& model_;
  thalweg::Program relaxation_;
  thalweg::Solver simplex_{"simplex"};
  Doubles lower_;
  Doubles upper_;
};

class Builder {
 public:
  explicit Builder(std::uint64_t seed) : random_(seed), unit_(chance(30) ? 0.1 : 1) {}

  SmallModel build() {
    const bool mixed = chance(45);
    for (double points = 1; points < (mixed ? 20 : 600); ++model_.integers) {
      const double lower = chance(80) ? 0 : whole(-3, 2);
      const double range = chance(70) ? 1 : whole(0, 5);
      add_variable(lower, lower + range, lower + whole(0, static_cast<int>(range)));
      points *= std::max(2.0, range + 1);
    }
    for (size_t k = mixed ? 1 + random_.below(6) : 0; k > 0; --k)
      add_variable(chance(90) ? 0 : -kInf, chance(50) ? kInf : whole(4, 30) / 2, whole(0, 4) / 2);
    for (size_t k = 1 + random_.below(7); k > 0; --k) add_row();
    model_.maximize = chance(30);
    model_.constant = chance(50) ? 0 : whole(-9, 9) / 4;
    return model_;
  }

 private:
  bool chance(size_t percent) { return random_.below(100) < percent; }
  double whole(int low, int high) { return low + static_cast<double>(random_.below(high - low + 1)); }

  void add_variable(double lower, double upper, double planted) {
    model_.cost.push_back(chance(15) ? 0 : unit_ * whole(upper == kInf ? -2 : -20, 20));
    model_.lower.push_back(lower);
    model_.upper.push_back(upper);
    planted_.push_back(planted);
  }

  // Most hold at the planted point.
  void add_row() {
    const size_t n = planted_.size();
    Doubles row(n);
    const size_t kind = random_.below(6);
    if (kind == 0) {
      row[n - 1 - random_.below(std::max<size_t>(1, n - model_.integers))] = 1;
      row[random_.below(model_.integers)] = -whole(1, 20);
    } else if (kind == 1 && !model_.rows.empty()) {
      row = model_.rows[random_.below(model_.rows.size())];
      for (double& entry : row) entry *= chance(90) ? -2 : 0;
    } else {
      for (double& entry : row)
        entry = chance(45) ? 0 : kind == 2 ? 1 : kind == 3 ? whole(-2, 2) : unit_ * whole(kind == 4 ? 1 : -25, 25);
    }
    const double level =
        (kind == 0 ? std::max(0.0, dot(row, planted_)) : dot(row, planted_)) + (chance(8) ? whole(-3, 3) / 2 : 0);
    const auto room = [&] { return chance(40) ? 0 : whole(0, kind == 2 ? 2 : 24) / 2; };
    const size_t sides = kind == 0 ? 0 : random_.below(7);
    model_.row_lower.push_back(sides < 3 ? -kInf : sides == 6 ? level : level - room());
    model_.row_upper.push_back(sides == 3 || sides == 4 ? kInf : sides == 6 || kind == 0 ? level : level + room());
    model_.rows.push_back(std::move(row));
  }

  Random random_;
  double unit_;
  SmallModel model_;
  Doubles planted_;
};

}  // namespace

thalweg::Program SmallModel::program() const {
  thalweg::Program program = relaxation_of(*this);
  for (size_t j = 0; j < integers; ++j) program.set_integer(static_cast<std::int64_t>(j));
  return program;
}

bool SmallModel::is_feasible(In x) const {
  for (size_t j = 0; j < x.size(); ++j) {
    if (!(x[j] >= lower[j] - 1e-9 && x[j] <= upper[j] + 1e-9) || (j < integers && x[j] != std::round(x[j])))
      return false;
  }
  for (size_t i = 0; i < rows.size(); ++i) {
    if (dot(rows[i], x) < row_lower[i] - 1e-7 || dot(rows[i], x) > row_upper[i] + 1e-7) return false;
  }
  return true;
}

double SmallModel::enumerated_optimum(Doubles* x) const {
  Enumeration enumeration(*this);
  enumeration.visit(0);
  if (x != nullptr) *x = enumeration.best_x;
  return enumeration.best;
}

SmallModel small_model(std::uint64_t seed) { return Builder(seed).build(); }

SmallModel knapsacks(size_t items, size_t rows, std::uint64_t seed) {
  Random random(seed);
  SmallModel model{.integers = items,
                   .maximize = true,
                   .cost = random.vector(items, 0, 20),
                   .lower = Doubles(items, 0),
                   .upper = Doubles(items, 1)};
  for (size_t i = 0; i < rows; ++i) {
    Doubles& weights = model.rows.emplace_back(random.vector(items, 1, 100));
    for (size_t j = 0; j < items; ++j) model.cost[j] += weights[j] = std::round(weights[j]);
    model.row_lower.push_back(-kInf);
    model.row_upper.push_back(std::accumulate(weights.begin(), weights.end(), 0.0) / 3);
  }
  return model;
}

}  // namespace testing_support
