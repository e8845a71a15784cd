// This is the search distribution of CMA-ES, a normal distribution with covariance sigma^2 C, and its update from
// ranked samples.
//
// Samples are R'z for the Cholesky factorization C = R'R and standard normal z. The evolution path that controls sigma
// accumulates the z, so no eigendecomposition is needed: Krause, Arbones and Igel, "CMA-ES with optimal covariance
// update and storage complexity" (2016). The weights, including the negative ones, and all learning rates are those of
// Hansen, "The CMA evolution strategy: a tutorial" (2016).
#pragma once

#include "base/random.hpp"
#include "engine/population/points.hpp"
#include "linalg/square.hpp"

namespace thw::population {

class Covariance {
 public:
  Covariance(size_t dimension, size_t samples, double sigma);

  size_t samples() const { return weights_.size(); }
  double& sigma() { return sigma_; }
  double deviation(size_t i) const;
  // Returns whether C is too ill-conditioned for a useful factorization.
  bool is_degenerate() const { return degenerate_; }

  // Draws a generation. Sample k is then the mean plus sigma times step(k).
  void draw(Random& random);
  ConstVector step(size_t k) const { return steps_.part({k * n_, (k + 1) * n_}); }

  // Takes the order of the samples from best to worst, and writes the shift of the mean.
  void update(std::span<const size_t> order, Vector shift);

  void persist(Archive& archive);

 private:
  void update_matrix(std::span<const size_t> order, bool is_stalled);
  void factor();

  size_t n_;
  std::vector<double> weights_;
  double mu_effective_ = 0;
  double sigma_rate_ = 0;
  double damping_ = 0;
  double path_rate_ = 0;
  double rank_one_rate_ = 0;
  double rank_mu_rate_ = 0;
  size_t factor_period_ = 1;

  double sigma_;
  // Only the upper triangle of C is kept.
  Square matrix_;
  Square root_;
  Buffer sigma_path_;
  Buffer mean_normal_;
  Buffer normals_;
  // This has a column for each sample, and a last column for the evolution path of C.
  Buffer steps_;
  Buffer weighted_;
  size_t generation_ = 0;
  bool degenerate_ = false;
};

}  // namespace thw::population
