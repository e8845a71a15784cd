// A feature far from 0, such as a timestamp, is nearly a multiple of the intercept's column of ones, and no method can
// tell the two apart. A linear model is therefore fitted to the features less their centres c. That changes only the
// intercept: b = b' - c'w.
#pragma once

#include <optional>

#include "model/view.hpp"

namespace thw {

class Centring {
 public:
  // Nothing unless the objective is a linear model with such a feature, and nothing constrains its intercept. A column
  // of equal entries serves as the intercept of a model without a ridge.
  static std::optional<Centring> of(const View& problem);

  const View& problem() const { return problem_; }

  // Each works in place, and leaves an empty vector as it is.
  void to_centred_point(Vector x) const { move_intercepts(1, x); }
  void to_users_point(Vector x) const { move_intercepts(-1, x); }
  void to_users_gradient(Vector gradient) const;

 private:
  struct Centre {
    size_t feature;
    double value;
  };

  explicit Centring(View problem) : problem_(std::move(problem)) {}

  static std::vector<Centre> find_centres(const Matrix& features);
  void move_intercepts(double sign, Vector x) const;

  View problem_;
  std::vector<Centre> centres_;
  size_t outputs_ = 1;
  // The feature that is the intercept, or the number of features, and the value of its column.
  Centre intercept_{0, 1};
};

}  // namespace thw
