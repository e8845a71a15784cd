#include "engine/diagnostics/diagnostics.hpp"

#include "engine/common_options.hpp"
#include "engine/smooth/curvature.hpp"

namespace thw {
namespace {

// The Lanczos method stops after this many products, or when the extreme eigenvalues have this accuracy.
constexpr int64_t kMaxLanczosProducts = 2000;
constexpr double kSpectrumAccuracy = 1e-6;

}  // namespace

Result estimate_constants(const FunctionPtr& function, ConstVector x) {
  const OptionTable table = option_table("estimate", {});
  Context context(View(Problem(function), View::Form::kFunction), Options(table), {});
  Oracle oracle(context, x);
  SpectrumEstimate spectrum{};
  try {
    oracle.begin();
    Curvature curvature(oracle, ProductKind::kCentralIfNeeded);
    curvature.move_to(*oracle.iterate());
    spectrum = curvature.spectrum(kMaxLanczosProducts, kSpectrumAccuracy);
  } catch (const Ending& ending) {
    throw Error(ErrorCode::kNumerical, ending.message);
  }
  const double smoothness = std::max(spectrum.highest, -spectrum.lowest);
  Result result;
  result.set("smoothness", smoothness);
  result.set("strong_convexity", spectrum.lowest);
  result.set("condition", spectrum.lowest > 0 ? smoothness / spectrum.lowest : kInfinity);
  result.set("settled", int64_t{spectrum.settled ? 1 : 0});
  result.set("evaluations", context.budget.calls());
  return result;
}

}  // namespace thw
