// A Point is an iterate of the homogeneous embedding, or a direction in it. All its parts lie in one array, so that a
// linear combination is one loop.
#pragma once

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "methods/interior/conic_form.hpp"

namespace thw::interior {

class Point {
 public:
  // The value of a kind is its number of dense matrices for each semidefinite block: none, `dense_z`, or that and
  // `scaled_z`.
  enum class Kind { kNoMatrices, kIterate, kDirection };

  Point(const ConicForm& form, Kind kind)
      : data_(2 + form.variables() + 2 * form.slacks() + static_cast<size_t>(kind) * form.packed_size()) {
    size_t end = 2;
    const auto next = [&](size_t count) {
      end += count;
      return data_.part({end - count, end});
    };
    x = next(form.variables());
    s = next(form.slacks());
    z = next(form.slacks());
    dense_z = next(kind == Kind::kNoMatrices ? 0 : form.packed_size());
    scaled_z = next(kind == Kind::kDirection ? form.packed_size() : 0);
  }

  double& tau() { return data_[0]; }
  double tau() const { return data_[0]; }
  double& kappa() { return data_[1]; }
  double kappa() const { return data_[1]; }
  Vector all() { return data_; }
  ConstVector all() const { return data_; }

  // Both of these work on the parts that the two points have in common.
  void add(double factor, const Point& other) {
    const Vector own = all().first(std::min(data_.size(), other.data_.size()));
    kernels::add_scaled(own, factor, other.all().first(own.size()), own);
  }
  void assign(const Point& other) {
    std::copy_n(other.data_.begin(), std::min(data_.size(), other.data_.size()), data_.begin());
  }

  Vector x;
  Vector s;
  Vector z;
  // This holds the whole upper triangles of the semidefinite multipliers.
  Vector dense_z;
  // This holds the same matrices in the coordinates of the scaling.
  Vector scaled_z;

 private:
  Buffer data_;
};

}  // namespace thw::interior
