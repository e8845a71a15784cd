// A feature far from 0, such as a timestamp, is nearly a multiple of the intercept's column of ones, and no method can
// tell the two apart. A linear model is therefore fitted to the features less their centres c. That changes only the
// intercept: b = b' - c'w.
#pragma once

#include <optional>

#include "model/view.hpp"

namespace thw {

class Centring {
 public:
  // Returns nothing unless the objective is a linear model with such a feature and an unconstrained intercept. In a
  // model without a ridge penalty, a column of equal entries can serve as the intercept.
  static std::optional<Centring> of(const View& problem);

  const View& problem() const { return problem_; }

  // These work in place, and leave an empty vector as it is.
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
  // This holds the index of the feature that serves as the intercept, and the value of its column. For an explicit
  // intercept the index is the number of features.
  Centre intercept_{0, 1};
};

}  // namespace thw
