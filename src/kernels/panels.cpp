#include "kernels/panels.hpp"

#define HWY_TARGET_INCLUDE "kernels/panels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

constexpr size_t kPacks = kPanel / kLanes;
using Narrow = hn::Rebind<float, Wide>;

HWY_INLINE Pack load(const double* from) { return hn::Load(Wide(), from); }
HWY_INLINE Pack load(const float* from) { return hn::PromoteTo(Wide(), hn::Load(Narrow(), from)); }

// Returns the value as it was stored.
HWY_INLINE Pack store(Pack value, double* to) {
  hn::Store(value, Wide(), to);
  return value;
}
HWY_INLINE Pack store(Pack value, float* to) {
  const auto rounded = hn::DemoteTo(Narrow(), value);
  hn::Store(rounded, Narrow(), to);
  return hn::PromoteTo(Wide(), rounded);
}

template <class Entry, size_t kVectors>
HWY_INLINE PairProducts project(const Panels& panels, Range coordinates, const NewPair* pair,
                                const double* const* vectors, double* HWY_RESTRICT sums, double* HWY_RESTRICT out) {
  const Wide d;
  const size_t capacity = panels.capacity;
  const size_t columns = 2 * panels.pairs;
  Pack sy = hn::Zero(d);
  Pack yy = hn::Zero(d);
  for (size_t i = coordinates.begin; i < coordinates.end; i += kPanel) {
    Entry* panel = static_cast<Entry*>(panels.entries) + i * 2 * capacity;
    if (pair != nullptr) {
      Entry* slot = panel + 2 * pair->slot * kPanel;
      for (size_t k = 0; k < kPanel; k += kLanes) {
        const Pack s = store(hn::Sub(load(pair->x_after + i + k), load(pair->x_before + i + k)), slot + k);
        const Pack change = hn::Sub(load(pair->gradient_after + i + k), load(pair->gradient_before + i + k));
        const Pack y = store(hn::Mul(hn::Set(d, pair->y_factor), change), slot + kPanel + k);
        sy = hn::MulAdd(s, y, sy);
        yy = hn::MulAdd(y, y, yy);
      }
    }
    Pack parts[kVectors][kPacks];
    for (size_t v = 0; v < kVectors; ++v) {
      for (size_t k = 0; k < kPacks; ++k) parts[v][k] = load(vectors[v] + i + k * kLanes);
    }
    const bool first = i == coordinates.begin;
    for (size_t column = 0; column < columns; ++column) {
      for (size_t v = 0; v < kVectors; ++v) {
        double* place = sums + (column * kVectors + v) * kLanes;
        Pack sum = first ? hn::Zero(d) : load(place);
        for (size_t k = 0; k < kPacks; ++k)
          sum = hn::MulAdd(load(panel + column * kPanel + k * kLanes), parts[v][k], sum);
        store(sum, place);
      }
    }
  }
  for (size_t v = 0; v < kVectors; ++v) {
    double* projection = out + v * projection_size(capacity);
    for (size_t j = 0; j < panels.pairs; ++j) {
      projection[j] = lane_sum(load(sums + (2 * j * kVectors + v) * kLanes));
      projection[capacity + j] = lane_sum(load(sums + ((2 * j + 1) * kVectors + v) * kLanes));
    }
  }
  return {lane_sum(sy), lane_sum(yy)};
}

template <class Entry>
HWY_INLINE double expand(const Panels& panels, Range coordinates, const double* weights, double alpha, const double* v,
                         double* out) {
  const Wide d;
  const size_t capacity = panels.capacity;
  const size_t pairs = panels.pairs;
  Pack product = hn::Zero(d);
  for (size_t i = coordinates.begin; i < coordinates.end; i += kPanel) {
    const Entry* pair = static_cast<const Entry*>(panels.entries) + i * 2 * capacity;
    Pack from_s[kPacks];
    Pack from_y[kPacks];
    for (size_t k = 0; k < kPacks; ++k) {
      from_s[k] = hn::Zero(d);
      from_y[k] = hn::Mul(hn::Set(d, alpha), load(v + i + k * kLanes));
    }
    for (size_t j = 0; j < pairs; ++j, pair += 2 * kPanel) {
      const Pack s_weight = hn::Set(d, weights[j]);
      const Pack y_weight = hn::Set(d, weights[capacity + j]);
      for (size_t k = 0; k < kPacks; ++k) {
        from_s[k] = hn::MulAdd(s_weight, load(pair + k * kLanes), from_s[k]);
        from_y[k] = hn::MulAdd(y_weight, load(pair + kPanel + k * kLanes), from_y[k]);
      }
    }
    for (size_t k = 0; k < kPacks; ++k) {
      const Pack sum = hn::Add(from_s[k], from_y[k]);
      product = hn::MulAdd(sum, load(v + i + k * kLanes), product);
      store(sum, out + i + k * kLanes);
    }
  }
  return lane_sum(product);
}

PairProducts project_panels(const Panels& panels, Range coordinates, const NewPair* pair,
                            std::span<const double* const> vectors, double* scratch, double* out) {
  if (vectors.size() == 1) {
    return panels.single_precision ? project<float, 1>(panels, coordinates, pair, vectors.data(), scratch, out)
                                   : project<double, 1>(panels, coordinates, pair, vectors.data(), scratch, out);
  }
  return panels.single_precision ? project<float, 3>(panels, coordinates, pair, vectors.data(), scratch, out)
                                 : project<double, 3>(panels, coordinates, pair, vectors.data(), scratch, out);
}

double expand_panels(const Panels& panels, Range coordinates, const double* weights, double alpha, const double* v,
                     double* out) {
  return panels.single_precision ? expand<float>(panels, coordinates, weights, alpha, v, out)
                                 : expand<double>(panels, coordinates, weights, alpha, v, out);
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(PairProducts project_panels(const Panels& panels, Range coordinates, const NewPair* pair,
                                         std::span<const double* const> vectors, double* scratch, double* out),
             project_panels, panels, coordinates, pair, vectors, scratch, out)
THW_DISPATCH(double expand_panels(const Panels& panels, Range coordinates, const double* weights, double alpha,
                                  const double* v, double* out),
             expand_panels, panels, coordinates, weights, alpha, v, out)

}  // namespace thw::kernels
#endif
