// Every kernel against a plain loop, on every SIMD target that this processor has, at awkward lengths.
#include <hwy/targets.h>

#include "kernels/box.hpp"
#include "kernels/chunks.hpp"
#include "kernels/compensated.hpp"
#include "kernels/krylov.hpp"
#include "kernels/loss.hpp"
#include "kernels/panels.hpp"
#include "kernels/products.hpp"
#include "kernels/vector.hpp"
#include "support/support.hpp"

namespace testing_support::kernels_test {

using namespace thw;
using namespace thw::kernels;

constexpr std::array<size_t, 17> kLengths{0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 63, 65, 1003};

class Kernels : public testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

  Random random_{1};
};

INSTANTIATE_TEST_SUITE_P(Targets, Kernels, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

Doubles tabulate(size_t n, const std::function<double(size_t)>& entry) {
  Doubles values(n);
  for (size_t i = 0; i < n; ++i) values[i] = entry(i);
  return values;
}

TEST_P(Kernels, DispatchReachesTheTarget) { EXPECT_STREQ(kernels::simd_target(), hwy::TargetName(GetParam())); }

TEST_P(Kernels, Vectors) {
  for (const size_t n : kLengths) {
    const Doubles a = random_.vector(n);
    const Doubles b = random_.vector(n);
    Doubles out(n);
    EXPECT_NEAR(kernels::dot(a, b), testing_support::dot(a, b), 1e-12);
    EXPECT_EQ(kernels::max_norm(a), testing_support::max_norm(a));
    fill(7, out);
    EXPECT_EQ(out, Doubles(n, 7));
    scale(3, a, out);
    EXPECT_EQ(out, tabulate(n, [&](size_t i) { return 3 * a[i]; }));
    multiply(a, b, out);
    EXPECT_EQ(out, tabulate(n, [&](size_t i) { return a[i] * b[i]; }));
    add_scaled(a, 0.3, b, out);
    EXPECT_TRUE(near(out, tabulate(n, [&](size_t i) { return a[i] + 0.3 * b[i]; }), 1e-15));
    combine(-2, a, 0.3, b, out);
    EXPECT_TRUE(near(out, tabulate(n, [&](size_t i) { return 0.3 * b[i] - 2 * a[i]; }), 1e-15));
  }
  EXPECT_DOUBLE_EQ(norm(Doubles{3e200, 4e200}), 5e200);
  EXPECT_DOUBLE_EQ(norm(Doubles{3e-200, 4e-200}), 5e-200);
}

TEST_P(Kernels, NormsNoticeEveryEntryThatIsNotFinite) {
  const Doubles lower(37, -1);
  const Doubles upper(37, 1);
  for (const double bad : {testing_support::kNan, kInf, -kInf}) {
    for (size_t i = 0; i < lower.size(); ++i) {
      Doubles g = random_.vector(lower.size());
      g[i] = bad;
      EXPECT_TRUE(std::isnan(kernels::max_norm(g)));
      EXPECT_TRUE(std::isnan(projected_gradient_norm({lower, upper}, upper, g)));
    }
  }
}

TEST_P(Kernels, KrylovPasses) {
  for (const size_t n : kLengths) {
    const Doubles p = random_.vector(n);
    const Doubles q = random_.vector(n);
    Doubles x = q;
    Doubles r = p;
    const double squares = kernels::advance(0.3, p, q, x, r);
    EXPECT_TRUE(near(x, tabulate(n, [&](size_t i) { return q[i] + 0.3 * p[i]; }), 1e-15));
    EXPECT_TRUE(near(r, tabulate(n, [&](size_t i) { return p[i] - 0.3 * q[i]; }), 1e-15));
    EXPECT_NEAR(squares, testing_support::dot(r, r), 1e-11);
    const double weighted = weigh(p, q, x);
    EXPECT_EQ(x, tabulate(n, [&](size_t i) { return p[i] * q[i]; }));
    EXPECT_NEAR(weighted, testing_support::dot(q, x), 1e-12);
  }
}

// 1 - (1 + e)(1 - e) = e^2 lies in the error of a product, and the second line's -1 in that of a sum.
TEST_P(Kernels, CompensatedSumsKeepWhatRoundingDrops) {
  const double e = std::ldexp(1.0, -30);
  const std::array<std::int64_t, 3> starts{0, 1, 3};
  const std::array<std::int32_t, 3> indices{0, 1, 2};
  const Doubles values{1 + e, 1, 1e30};
  Doubles out(2);
  subtract_lines({starts.data(), indices.data(), values.data(), 2}, Doubles{1 - e, 1, 1}.data(),
                 Doubles{1, 1e30}.data(), out.data());
  EXPECT_EQ(out, (Doubles{e * e, -1}));
}

// Full triangles have a row of every length.
TEST_P(Kernels, Substitution) {
  constexpr size_t kOrder = 14;
  for (const bool lower : {true, false}) {
    const Doubles solution = random_.vector(kOrder);
    const Doubles weights = random_.vector(kOrder, 1, 2);
    std::vector<std::int64_t> starts{0};
    std::vector<std::int32_t> indices;
    Doubles values;
    Doubles adjacent(kOrder);
    Doubles rhs = solution;
    for (size_t i = 0; i < kOrder; ++i) {
      for (size_t j = lower ? 0 : i + 1; j < (lower ? i : kOrder); ++j) {
        const bool distant = j + 1 != i && i + 1 != j;
        if (distant) indices.push_back(static_cast<std::int32_t>(j));
        double& entry = distant ? values.emplace_back() : adjacent[i];
        entry = random_.uniform(-0.3, 0.3);
        rhs[i] += entry * solution[j];
      }
      starts.push_back(std::ssize(values));
    }
    const UnitTriangle triangle{{starts.data(), indices.data(), values.data(), kOrder}, adjacent.data()};
    Doubles y = tabulate(kOrder, [&](size_t i) { return rhs[i] / weights[i]; });
    if (lower) {
      substitute_forward(triangle, rhs.data(), y.data());
    } else {
      const double expected = testing_support::dot(y, rhs);
      EXPECT_NEAR(substitute_backward(triangle, weights.data(), y.data()), expected, 1e-13);
    }
    EXPECT_TRUE(near(y, solution, 1e-14));
  }
}

TEST_P(Kernels, Boxes) {
  for (const size_t n : kLengths) {
    const Doubles x = random_.vector(n);
    const Doubles d = tabulate(n, [&](size_t i) { return i % 7 == 3 ? 0 : random_.uniform(); });
    const Doubles lower = tabulate(n, [&](size_t i) { return i % 3 == 0 ? -kInf : x[i] - random_.uniform(0, 1); });
    const Doubles upper = tabulate(n, [&](size_t i) { return i % 7 == 3 ? x[i] : x[i] + random_.uniform(0, 1); });
    const auto moved = [&](double step) {
      return tabulate(n, [&](size_t i) { return std::clamp(x[i] + step * d[i], lower[i], upper[i]); });
    };
    const Doubles projected = moved(-1);
    EXPECT_NEAR(projected_gradient_norm({lower, upper}, x, d),
                testing_support::max_norm(tabulate(n, [&](size_t i) { return projected[i] - x[i]; })), 1e-15);
    Doubles out(n);
    step_in_box({lower, upper}, x, 0.7, d, out);
    EXPECT_TRUE(near(out, moved(0.7), 1e-15));
    step_in_box({lower, upper}, x, 1, tabulate(n, [&](size_t i) { return upper[i] - x[i]; }), out);
    EXPECT_EQ(out, upper);
    double longest = kInf;
    for (size_t i = 0; i < n; ++i) {
      if (d[i] != 0) longest = std::min(longest, ((d[i] > 0 ? upper[i] : lower[i]) - x[i]) / d[i]);
    }
    EXPECT_DOUBLE_EQ(longest_step({lower, upper}, x, d), longest);
  }
}

// Checks both products of `lines`, whose entries are also given as a table with `length` columns.
template <class Lines>
void expect_products(const Lines& lines, const std::vector<Doubles>& table, size_t length, Random& random) {
  const Doubles x = random.vector(length);
  const Doubles weights = random.vector(table.size());
  Doubles dots(table.size());
  dot_lines(lines, x.data(), dots.data());
  EXPECT_TRUE(near(dots, tabulate(table.size(), [&](size_t i) { return testing_support::dot(table[i], x); }), 1e-12));
  Doubles sum = x;
  Doubles expected = x;
  add_lines(lines, weights.data(), sum.data());
  for (size_t i = 0; i < table.size(); ++i) {
    for (size_t j = 0; j < length; ++j) expected[j] += weights[i] * table[i][j];
  }
  EXPECT_TRUE(near(sum, expected, 1e-13));
}

TEST_P(Kernels, DenseProducts) {
  for (const size_t n : kLengths) {
    const size_t count = 1 + n % 11;
    const Doubles values = random_.vector(count * (n + 3));
    std::vector<Doubles> table;
    table.reserve(count);
    for (size_t i = 0; i < count; ++i) table.push_back(tabulate(n, [&](size_t j) { return values[i * (n + 3) + j]; }));
    expect_products(DenseLines{values.data(), count, n, n + 3}, table, n, random_);
  }
}

TEST_P(Kernels, SparseProducts) {
  for (const size_t n : kLengths) {
    for (const bool ones : {false, true}) {
      std::vector<Doubles> table(9, Doubles(n));
      std::vector<int64_t> starts{0};
      std::vector<int32_t> indices;
      Doubles values;
      for (Doubles& line : table) {
        for (size_t j = random_.below(3); j < n; j += 1 + random_.below(3)) {
          indices.push_back(static_cast<int32_t>(j));
          values.push_back(line[j] = ones ? 1 : random_.uniform());
        }
        starts.push_back(std::ssize(indices));
      }
      expect_products(SparseLines{starts.data(), indices.data(), ones ? nullptr : values.data(), table.size()}, table,
                      n, random_);
    }
  }
}

TEST_P(Kernels, Losses) {
  for (const size_t n : kLengths) {
    const Doubles z = tabulate(n, [&](size_t i) { return random_.uniform() * (i % 2 == 0 ? 3 : 300); });
    const Doubles y = tabulate(n, [&](size_t) { return random_.uniform() > 0 ? 1 : -1; });
    const Doubles w = random_.vector(n, 0.1, 2);
    Doubles slopes(n);
    Doubles curvatures(n);
    const LossBatch batch{n, z.data(), y.data(), w.data(), slopes.data(), curvatures.data()};
    const double logistic =
        testing_support::dot(w, tabulate(n, [&](size_t i) { return std::log1p(std::exp(-y[i] * z[i])); }));
    EXPECT_NEAR(logistic_loss(batch), logistic, 1e-14 * logistic);
    for (size_t i = 0; i < n; ++i) {
      EXPECT_NEAR(slopes[i] * (1 + std::exp(y[i] * z[i])) / w[i], -y[i], 1e-14);
      EXPECT_NEAR(curvatures[i] * (2 + 2 * std::cosh(z[i])) / w[i], 1, 1e-14);
    }
    const double squared = testing_support::dot(w, tabulate(n, [&](size_t i) { return std::pow(z[i] - y[i], 2) / 2; }));
    EXPECT_NEAR(squared_loss(batch), squared, 1e-14 * squared);
    EXPECT_EQ(slopes, tabulate(n, [&](size_t i) { return w[i] * (z[i] - y[i]); }));
    EXPECT_EQ(curvatures, w);
  }
}

TEST_P(Kernels, SoftmaxAndInterleavedProducts) {
  for (const size_t n : std::span(kLengths).subspan(1)) {
    const Doubles scores = random_.vector(n, -5, 5);
    const Doubles exponentials = tabulate(n, [&](size_t i) { return std::exp(scores[i]); });
    const double total = testing_support::dot(exponentials, Doubles(n, 1));
    EXPECT_NEAR(sum(exponentials), total, 1e-14 * total);
    Doubles z = tabulate(n, [&](size_t i) { return scores[i] + 1024; });
    EXPECT_NEAR(softmax(z), 1024 + std::log(total), 1e-12);
    EXPECT_TRUE(near(z, tabulate(n, [&](size_t i) { return exponentials[i] / total; }), 1e-12));

    // The one line (2, 0, -3).
    const std::array<int64_t, 2> starts{0, 2};
    const std::array<int32_t, 2> indices{0, 2};
    const Doubles values{2, -3};
    const SparseLines line{starts.data(), indices.data(), values.data(), 1};
    const Doubles x = random_.vector(3 * n);
    Doubles out = scores;
    dot_lines(line, n, x.data(), out.data());
    EXPECT_TRUE(near(out, tabulate(n, [&](size_t k) { return scores[k] + 2 * x[k] - 3 * x[2 * n + k]; }), 1e-14));
    out = x;
    add_lines(line, n, scores.data(), out.data());
    EXPECT_TRUE(near(out,
                     tabulate(3 * n, [&](size_t k) { return x[k] + (k < n       ? 2
                                                                    : k < 2 * n ? 0
                                                                                : -3) *
                                                                       scores[k % n]; }),
                     1e-14));
  }
}

TEST_P(Kernels, LogisticLossDoesNotOverflow) {
  for (const double size : {800.0, 1e10, 1e300}) {
    const Doubles z = tabulate(18, [&](size_t i) { return i % 2 == 0 ? size : -size; });
    const Doubles ones(z.size(), 1);
    Doubles slopes(z.size());
    Doubles curvatures(z.size());
    EXPECT_DOUBLE_EQ(logistic_loss({z.size(), z.data(), ones.data(), ones.data(), slopes.data(), curvatures.data()}),
                     9 * size);
    EXPECT_EQ(slopes, tabulate(z.size(), [](size_t i) { return i % 2 == 0 ? 0 : -1; }));
  }
}

void expect_panels(size_t n, bool single, size_t vector_count, Random& random) {
  constexpr size_t kCapacity = 4;
  constexpr size_t kPairs = 3;
  Buffer storage(round_up(n, kPanel) * 2 * kCapacity);
  Buffer scratch(projection_scratch(kCapacity, 3));
  const Buffer zero(n);
  const std::array v{Buffer(random.vector(n)), Buffer(random.vector(n)), Buffer(random.vector(n))};
  const std::array pointers{v[0].data(), v[1].data(), v[2].data()};
  const auto stored = [&](const Buffer& values, double factor) {
    return tabulate(n, [&](size_t i) { return single ? static_cast<float>(factor * values[i]) : factor * values[i]; });
  };
  std::vector<Doubles> columns(2 * kCapacity, Doubles(n));
  Doubles out(3 * projection_size(kCapacity));
  Panels panels{storage.data(), single, kCapacity, 0};
  for (size_t slot = 0; slot < kPairs; ++slot) {
    const Buffer s(random.vector(n));
    const Buffer y(random.vector(n));
    columns[slot] = stored(s, 1);
    columns[kCapacity + slot] = stored(y, 2);
    panels.pairs = slot + 1;
    const NewPair pair{slot, zero.data(), s.data(), zero.data(), y.data(), 2};
    const PairProducts products =
        project_panels(panels, {0, n}, &pair, {pointers.data(), vector_count}, scratch.data(), out.data());
    EXPECT_NEAR(products.sy, testing_support::dot(columns[slot], columns[kCapacity + slot]), 1e-11);
    EXPECT_NEAR(products.yy, testing_support::dot(columns[kCapacity + slot], columns[kCapacity + slot]), 1e-11);
  }
  for (size_t k = 0; k < vector_count * columns.size(); ++k) {
    EXPECT_NEAR(out[k], testing_support::dot(columns[k % columns.size()], v.at(k / columns.size())), 1e-11);
  }
  const Doubles weights = random.vector(columns.size());
  const Doubles expected = tabulate(n, [&](size_t i) {
    return 0.5 * v[0][i] +
           testing_support::dot(weights, tabulate(columns.size(), [&](size_t j) { return columns[j][i]; }));
  });
  Buffer sum(n);
  EXPECT_NEAR(expand_panels(panels, {0, n}, weights.data(), 0.5, v[0].data(), sum.data()),
              testing_support::dot(expected, v[0]), 1e-11);
  EXPECT_TRUE(near(sum, expected, 1e-14));
}

TEST_P(Kernels, Panels) {
  for (const size_t n : std::span(kLengths).subspan(1)) {
    for (const bool single : {false, true}) {
      for (const size_t vectors : {1, 3}) expect_panels(n, single, vectors, random_);
    }
  }
}

TEST(Chunks, CoverTheRangeAndGiveTheSameBitsOnAnyNumberOfThreads) {
  Random random(2);
  Workers one(1);
  Workers many(0);
  for (const size_t n : {65'535, 65'536, 300'007}) {
    const Doubles a = random.vector(n);
    EXPECT_EQ(sum_chunks(many, Chunks(n).reversed(), [](Range r) { return static_cast<double>(r.size()); }), n);
    EXPECT_EQ(kernels::dot(one, a, a), kernels::dot(many, a, a));
    EXPECT_NEAR(kernels::dot(many, a, a), testing_support::dot(a, a), 1e-8);
  }
}

}  // namespace testing_support::kernels_test
