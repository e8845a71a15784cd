// A compressed symmetric matrix as the list of entries that the factorizations of this folder take.
#pragma once

#include "linalg/kkt/quasi_definite.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

struct TriangleEntries {
  // Reads the upper triangle, with the lines as columns. Every node is positive.
  explicit TriangleEntries(const Compressed& symmetric) : diagonal_sources(symmetric.lines(), -1) {
    pattern.signs.assign(symmetric.lines(), 1);
    for (int j = 0; j < static_cast<int>(symmetric.lines()); ++j) {
      for (int64_t k = symmetric.starts[j]; k < symmetric.starts[j + 1] && symmetric.indices[k] <= j; ++k) {
        if (symmetric.indices[k] == j) {
          diagonal_sources[j] = k;
        } else {
          pattern.add_entry(j, symmetric.indices[k]);
          sources.push_back(k);
        }
      }
    }
  }

  double diagonal(ConstVector values, size_t node) const {
    return diagonal_sources[node] < 0 ? 0 : values[diagonal_sources[node]];
  }

  QuasiDefinitePattern pattern;
  // Where the compressed matrix stores each entry of the pattern, and each of the diagonal, or -1.
  std::vector<int64_t> sources;
  std::vector<int64_t> diagonal_sources;
};

}  // namespace thw
