// The ziggurat method covers the density with layers of equal area, and 99% of the draws fall in the part of a layer
// that is wholly under it. The source is Marsaglia and Tsang, "The ziggurat method for generating random variables"
// (2000).
#include "base/gaussian.hpp"

#include <array>
#include <cmath>

namespace thw {
namespace {

// The start of the tail and the area of a layer follow from the number of layers.
constexpr size_t kLayers = 256;
constexpr double kTailStart = 3.6541528853610088;
constexpr double kLayerArea = 4.92867323399e-3;

double density(double x) { return std::exp(-x * x / 2); }

struct Ziggurat {
  Ziggurat() {
    widths[0] = kLayerArea / density(kTailStart);
    widths[1] = kTailStart;
    for (size_t k = 2; k < kLayers; ++k)
      widths[k] = std::sqrt(-2 * std::log(kLayerArea / widths[k - 1] + density(widths[k - 1])));
  }

  double draw(Random& random) const {
    for (;;) {
      const std::uint64_t bits = random.bits();
      const size_t layer = bits % kLayers;
      const double x = static_cast<double>(static_cast<int64_t>(bits) >> 11) * 0x1p-52 * widths[layer];
      if (std::abs(x) < widths[layer + 1]) return x;
      if (layer == 0) return std::copysign(draw_tail(random), x);
      const double low = density(widths[layer]);
      if (low + random.uniform() * (density(widths[layer + 1]) - low) < density(x)) return x;
    }
  }

  static double draw_tail(Random& random) {
    for (;;) {
      const double excess = -std::log1p(-random.uniform()) / kTailStart;
      if (-2 * std::log1p(-random.uniform()) > excess * excess) return kTailStart + excess;
    }
  }

  std::array<double, kLayers + 1> widths{};
};

const Ziggurat& ziggurat() {
  static const Ziggurat table;
  return table;
}

}  // namespace

double gaussian(Random& random) { return ziggurat().draw(random); }

void fill_gaussian(Random& random, Vector out) {
  const Ziggurat& table = ziggurat();
  for (double& entry : out) entry = table.draw(random);
}

}  // namespace thw
