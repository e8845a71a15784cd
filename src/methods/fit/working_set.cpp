// Coordinate descent and the proximal Newton method fit penalized linear models on growing working sets. An iteration
// computes one gradient over all features, picks the features that are nonzero or nearest to becoming so, and solves
// the fit on those. Features outside the working set stay at 0. Gap safe screening permanently drops the features that
// the duality gap proves to be 0 at the optimum.
//
// Massias, Gramfort and Salmon, "Celer: a fast solver for the Lasso with dual extrapolation" (2018); Ndiaye, Fercoq,
// Gramfort and Salmon, "Gap safe screening rules for sparsity enforcing penalties" (2017).
#include <numeric>
#include <optional>

#include "engine/common_options.hpp"
#include "engine/composite/fit_certifier.hpp"
#include "linalg/columns.hpp"
#include "methods/factories.hpp"
#include "methods/fit/subproblem.hpp"
#include "model/sets/threshold.hpp"

namespace thw {
namespace {

// A zero feature is a candidate only if its gradient is at least this fraction of its l1 weight.
constexpr double kCandidateFraction = 0.5;
// Screening starts once the optimality measure is below this.
constexpr double kScreeningGap = 1e-3;

using namespace fit;

// The method stalls after this many iterations that improve neither the objective nor the optimality measure.
constexpr int kPatience = 6;

// Returns the chosen entries, followed by the last entry, which is the intercept's, if `with_last` is set.
template <class T>
std::vector<T> gather(std::span<const T> all, std::span<const int> chosen, bool with_last) {
  std::vector<T> result;
  result.reserve(chosen.size() + 1);
  for (const int j : chosen) result.push_back(all[j]);
  if (with_last) result.push_back(all.back());
  return result;
}

class WorkingSetMethod final : public Method {
 public:
  WorkingSetMethod(Context& context, bool newton)
      : context_(context),
        model_(*separable_fit(context.problem)),
        certifier_(context.certifier_as<FitCertifier>()),
        newton_(newton),
        loss_(model_),
        subproblem_(loss_, newton),
        x_(certifier_.start().begin(), certifier_.start().end()),
        survivors_(model_.samples().features->cols()),
        min_size_(static_cast<size_t>(context.options.integer("working_set"))) {
    std::iota(survivors_.begin(), survivors_.end(), 0);
  }

  Step step() override {
    if (!is_solved_) {
      if (idle_ > kPatience) return Step::kStalled;
      if (context_.budget.iterations() == 0 && !reduced_) standing_ = certifier_.last();
      screen();
      solve_on(choose());
      is_solved_ = true;
    }
    evaluate();
    is_solved_ = false;
    return Step::kMoved;
  }

  void report(Result& result) const override {
    result.set("working_set", static_cast<int64_t>(chosen_.size()));
    result.set("screened", static_cast<int64_t>(model_.samples().features->cols() - survivors_.size()));
  }

 private:
  const FitDual& dual() const { return reduced_ ? *reduced_ : certifier_.dual(); }

  struct Choice {
    std::vector<int> features;
    // This is the largest optimality violation of a feature.
    double violation = 0;
    // The choice is complete if it includes every violating feature.
    bool is_complete = false;
    // This is set if the current working set lacks a feature that is needed.
    bool needs_new_columns = false;
  };

  // Takes all nonzero or unpenalized features, and as many of the most promising others, but at least min_size_ of
  // them.
  Choice choose() const {
    const std::vector<CoordinateTerm>& terms = dual().terms();
    const ConstVector gradient = dual().gradient();
    Choice choice{.needs_new_columns = !has_columns_};
    std::vector<int>& chosen = choice.features;
    std::vector<std::pair<double, int>> candidates;
    size_t violators = 0;
    for (int j = 0; j < static_cast<int>(survivors_.size()); ++j) {
      const double magnitude = std::abs(gradient[j]);
      if (x_[j] == 0 && magnitude < kCandidateFraction * terms[j].l1) continue;
      const double own = terms[j].violation(x_[j], gradient[j]);
      choice.violation = std::max(choice.violation, own);
      if (own > 0 && !choice.needs_new_columns)
        choice.needs_new_columns = !std::binary_search(chosen_.begin(), chosen_.end(), j);
      if (x_[j] != 0 || terms[j].l1 == 0) {
        chosen.push_back(j);
      } else if (own > 0 || magnitude <= terms[j].l1) {
        candidates.emplace_back(-magnitude / terms[j].l1, j);
        violators += own > 0 ? 1 : 0;
      }
    }
    const size_t added = std::min(candidates.size(), std::max(min_size_, chosen.size()));
    std::nth_element(candidates.begin(), candidates.begin() + static_cast<std::ptrdiff_t>(added), candidates.end());
    for (size_t k = 0; k < added; ++k) chosen.push_back(candidates[k].second);
    std::sort(chosen.begin(), chosen.end());
    choice.is_complete = violators <= added;
    return choice;
  }

  // Returns the accuracy for the subproblem. It is rough while features are still missing, and otherwise near what the
  // tolerance needs. The gap is about the largest violation times `length`, the 1-norm of the weights.
  double accuracy_for(const Choice& choice, double length) const {
    const double tolerance = context_.budget.tolerance();
    const double needed =
        !dual().has_gap() ? tolerance : tolerance * std::max(1.0, std::abs(standing_.objective)) / length;
    const bool is_rough = !choice.is_complete || length == 0 || loss_.is_smoothed();
    const double fraction = is_rough ? 0.1 : subproblem_.has_exact_steps() ? 0 : 1e-4;
    const double accuracy = std::min(0.1 * choice.violation, std::max(0.3 * needed, fraction * choice.violation));
    return accuracy > 0 ? accuracy : 0.1 * tolerance;
  }

  void solve_on(const Choice& choice) {
    const bool intercept = model_.has_intercept();
    if (choice.needs_new_columns) {
      has_columns_ = false;
      chosen_ = choice.features;
      subproblem_.set_columns(nullptr, {});
      subproblem_.set_columns(make_local_model(*dual().features(), chosen_, intercept, newton_),
                              gather<CoordinateTerm>(dual().terms(), chosen_, intercept));
      has_columns_ = true;
    }
    THW_INVARIANT(std::is_sorted(chosen_.begin(), chosen_.end()) &&
                  (chosen_.empty() || chosen_.back() < std::ssize(survivors_)));
    std::vector<double> x = gather<double>(x_, chosen_, intercept);
    Buffer predictions(dual().predictions());
    const auto length = [&] { return sum_of_magnitudes(ConstVector(x).first(chosen_.size())); };
    const auto solve = [&] { return subproblem_.solve(accuracy_for(choice, length()), x, predictions); };
    // At x = 0 the required accuracy is unknown, so a rough solve comes first.
    if (length() == 0 && choice.is_complete && !loss_.is_smoothed()) solve();
    const bool accurate = solve();
    for (size_t k = 0; k < chosen_.size(); ++k) x_[chosen_[k]] = x[k];
    if (intercept) x_.back() = x.back();
    loss_.update_multipliers(predictions, accurate);
  }

  void evaluate() {
    const FitStanding before = standing_;
    const ConstVector slopes = loss_.is_smoothed() ? subproblem_.slopes() : ConstVector();
    if (!reduced_) {
      standing_ = certifier_.offer(x_, slopes);
    } else {
      standing_ = reduced_->evaluate(x_);
      const bool improved = standing_.objective < before.objective;
      if (!improved || standing_.measure < 0.1 * certifier_.last().measure ||
          context_.budget.meets_tolerance(standing_.measure))
        certifier_.offer(full_x());
    }
    const bool improved = standing_.objective < lowest_ - 1e-13 * std::abs(standing_.objective) ||
                          standing_.measure < 0.9 * least_measure_;
    idle_ = improved ? 0 : idle_ + 1;
    lowest_ = std::min(lowest_, standing_.objective);
    least_measure_ = std::min(least_measure_, standing_.measure);
  }

  std::vector<double> full_x() const {
    std::vector<double> x(model_.dimension());
    for (size_t k = 0; k < survivors_.size(); ++k) x[survivors_[k]] = x_[k];
    if (model_.has_intercept()) x.back() = x_.back();
    return x;
  }

  // The dual is strongly concave, so its optimum lies within sqrt(2 L gap) of the dual point, in the norm that the
  // sample weights define. The column norms cost a pass over the data, which pays only if convergence is still some way
  // off.
  void screen() {
    if (!context_.options.enabled("screening") || loss_.is_smoothed() || !dual().has_gap()) return;
    if (standing_.measure > kScreeningGap || context_.budget.meets_tolerance(standing_.measure)) return;
    if (++near_iterations_ < 2 && standing_.measure < 1e4 * context_.budget.tolerance()) return;
    std::vector<double> squares(survivors_.size());
    dual().features()->add_column_squares(loss_.weights(), squares);
    const double squared_radius =
        2 * loss_.largest_curvature() * (standing_.gap + 1e-12 * std::abs(standing_.objective));
    std::vector<int> kept;
    for (int j = 0; j < static_cast<int>(squares.size()); ++j) {
      const double bound = standing_.share * std::abs(dual().gradient()[j]) + std::sqrt(squared_radius * squares[j]);
      if (x_[j] != 0 || bound >= dual().terms()[j].l1) kept.push_back(j);
    }
    near_iterations_ = 0;
    if (kept.empty() || 4 * kept.size() > squares.size()) return;
    FitDual smaller(model_, ColumnSelection(*dual().features(), kept, false).copy(),
                    gather<CoordinateTerm>(dual().terms(), kept, model_.has_intercept()), context_.workers);
    x_ = gather<double>(x_, kept, model_.has_intercept());
    survivors_ = gather<int>(survivors_, kept, false);
    standing_ = reduced_.emplace(std::move(smaller)).evaluate(x_);
    has_columns_ = false;
  }

  Context& context_;
  const LinearModel& model_;
  FitCertifier& certifier_;
  bool newton_;
  SmoothLoss loss_;
  Subproblem subproblem_;
  // x, the working set and the dual are indexed by the features that survived screening.
  std::vector<double> x_;
  std::vector<int> survivors_;
  std::optional<FitDual> reduced_;
  std::vector<int> chosen_;
  bool has_columns_ = false;
  size_t min_size_;
  FitStanding standing_;
  // This is set between solving a subproblem and evaluating its solution, where a limit may interrupt the step.
  bool is_solved_ = false;
  int near_iterations_ = 0;
  int idle_ = 0;
  double lowest_ = kInfinity;
  double least_measure_ = kInfinity;
};

template <bool kNewton>
MethodInfo describe(std::string_view name, std::string_view summary) {
  return {.name = name,
          .family = "composite",
          .summary = summary,
          .options = option_table(
              name,
              {integer_option("working_set", 100, 1, kUnlimited,
                              "The fewest features that an iteration may add to the nonzero ones."),
               switch_option("screening", true, "Drop the features that the duality gap proves to be 0.")},
              {.tolerance_description =
                   "Bounds the duality gap over max(1, |objective|), or without one the proximal gradient.",
               .max_iterations = 10'000}),
          .problem_class = ProblemClass::kFit,
          .takes = kBounds | kRegularizer | kNonsmoothObjective,
          .needs = kSeparableFit | kFeatureEntries,
          .create = construct<WorkingSetMethod, kNewton>};
}

}  // namespace

MethodInfo coordinate_descent_method() {
  return describe<false>("coordinate-descent",
                         "Cyclic coordinate descent with extrapolation on working sets, for penalized linear models.");
}

MethodInfo proximal_newton_method() {
  return describe<true>("proximal-newton",
                        "Newton's method with an l1 penalty on working sets, for penalized linear models.");
}

}  // namespace thw
