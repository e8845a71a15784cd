#include "methods/population/covariance.hpp"

#include <cmath>

#include "base/gaussian.hpp"
#include "kernels/vector.hpp"

namespace thw::population {

Covariance::Covariance(size_t dimension, size_t samples, double sigma)
    : n_(dimension),
      weights_(samples),
      sigma_(sigma),
      matrix_(n_),
      root_(n_),
      sigma_path_(n_),
      mean_normal_(n_),
      normals_(checked_product(n_, samples)),
      steps_(normals_.size() + n_),
      weighted_(steps_.size()) {
  matrix_.set_identity();
  root_.set_identity();
  const auto n = static_cast<double>(n_);
  const auto lambda = static_cast<double>(samples);
  for (size_t k = 0; k < samples; ++k) weights_[k] = std::log((lambda + 1) / 2 / static_cast<double>(k + 1));
  const Vector good = Vector(weights_).first(samples / 2);
  const Vector bad = Vector(weights_).subspan(samples / 2);
  const auto effective = [](ConstVector w) { return std::pow(kernels::sum(w), 2) / kernels::dot(w, w); };
  const double mu = mu_effective_ = effective(good);
  sigma_rate_ = (mu + 2) / (n + mu + 5);
  damping_ = 1 + 2 * std::max(0.0, std::sqrt((mu - 1) / (n + 1)) - 1) + sigma_rate_;
  path_rate_ = (4 + mu / n) / (n + 4 + 2 * mu / n);
  rank_one_rate_ = 2 / (std::pow(n + 1.3, 2) + mu);
  rank_mu_rate_ = std::min(1 - rank_one_rate_, 2 * (0.25 + mu - 2 + 1 / mu) / (std::pow(n + 2, 2) + mu));
  const double negative = std::min({1 + rank_one_rate_ / rank_mu_rate_, 1 + 2 * effective(bad) / (mu + 2),
                                    (1 - rank_one_rate_ - rank_mu_rate_) / (n * rank_mu_rate_)});
  kernels::scale(1 / kernels::sum(good), good, good);
  kernels::scale(-negative / kernels::sum(bad), bad, bad);
  factor_period_ = std::max<size_t>(1, static_cast<size_t>(0.5 / (n * (rank_one_rate_ + rank_mu_rate_))));
}

double Covariance::deviation(size_t i) const { return sigma_ * std::sqrt(matrix_.at(i, i)); }

void Covariance::draw(Random& random) {
  fill_gaussian(random, normals_);
  multiply(1, root_.transpose(), block_of(normals_, n_, samples()), 0, block_of(steps_, n_, samples()));
}

void Covariance::update(std::span<const size_t> order, Vector shift) {
  THW_INVARIANT(order.size() == samples());
  const auto n = static_cast<double>(n_);
  kernels::fill(0, shift);
  mean_normal_.fill(0);
  for (size_t rank = 0; rank < samples() / 2; ++rank) {
    const size_t k = order[rank];
    kernels::add_scaled(shift, weights_[rank], step(k), shift);
    kernels::add_scaled(mean_normal_, weights_[rank], normals_.part({k * n_, (k + 1) * n_}), mean_normal_);
  }
  const auto gain = [&](double rate) { return std::sqrt(rate * (2 - rate) * mu_effective_); };
  kernels::combine(1 - sigma_rate_, sigma_path_, gain(sigma_rate_), mean_normal_, sigma_path_);
  // This approximates the expected length of a standard normal vector.
  const double expected = std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
  const double length = kernels::norm(sigma_path_) / expected;
  // While sigma is far too small, the evolution path of C is stalled, so that C does not grow in its place (h_sigma).
  const bool is_stalled =
      length > (1.4 + 2 / (n + 1)) * std::sqrt(1 - std::pow(1 - sigma_rate_, 2 * static_cast<double>(++generation_)));
  const Vector path = steps_.part({samples() * n_, steps_.size()});
  kernels::combine(1 - path_rate_, path, is_stalled ? 0 : gain(path_rate_), shift, path);
  kernels::scale(sigma_, shift, shift);
  update_matrix(order, is_stalled);
  sigma_ *= std::exp(std::min(1.0, sigma_rate_ / damping_ * (length - 1)));
  if (generation_ % factor_period_ == 0) factor();
}

// Applies the rank-one and rank-mu updates. A negative weight is divided by its sample's squared length, which keeps C
// positive definite.
void Covariance::update_matrix(std::span<const size_t> order, bool is_stalled) {
  const DenseBlock weighted = block_of(weighted_, n_, samples() + 1);
  for (size_t rank = 0; rank < samples(); ++rank) {
    const size_t k = order[rank];
    const ConstVector z = normals_.part({k * n_, (k + 1) * n_});
    const double weight = weights_[rank] * (weights_[rank] < 0 ? static_cast<double>(n_) / kernels::dot(z, z) : 1);
    kernels::scale(rank_mu_rate_ * weight, step(k), weighted.column(k));
  }
  kernels::scale(rank_one_rate_, step(samples()), weighted.column(samples()));
  const double kept = 1 - rank_one_rate_ * (is_stalled ? 1 - path_rate_ * (2 - path_rate_) : 1) -
                      rank_mu_rate_ * kernels::sum(weights_);
  multiply_into_upper(1, weighted, block_of(steps_, n_, samples() + 1).transpose(), kept, matrix_);
}

// C is degenerate only if variables are nearly dependent. A difference in their scales costs no accuracy.
void Covariance::factor() {
  for (size_t j = 0; j < n_; ++j) std::copy_n(&matrix_.at(0, j), j + 1, &root_.at(0, j));
  degenerate_ = factor_cholesky(root_.upper()) < n_;
  for (size_t j = 0; j < n_; ++j) degenerate_ |= !(root_.at(j, j) > 1e-7 * std::sqrt(matrix_.at(j, j)));
}

void Covariance::persist(Archive& archive) {
  archive.real("sigma", sigma_);
  archive.array("covariance", matrix_.entries());
  archive.array("root", root_.entries());
  archive.array("sigma_path", sigma_path_);
  archive.array("normals", normals_);
  archive.array("steps", steps_);
  archive.count("generation", generation_);
  archive.count("degenerate", degenerate_, true);
}

}  // namespace thw::population
