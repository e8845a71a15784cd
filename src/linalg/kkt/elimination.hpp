// This is the symbolic analysis of a sparse symmetric factorization: the elimination order, the elimination tree and
// the column counts of L. A node is an index of the matrix, and its position is its place in the order.
//
// Davis, "Direct Methods for Sparse Linear Systems" (2006), chapter 4.
#pragma once

#include "linalg/kkt/quasi_definite.hpp"

namespace thw {

// For each position, this lists the entries of the pattern that join it to earlier positions, or those that join it to
// later ones.
struct Adjacency {
  struct Edge {
    int position;
    int entry;
  };

  std::span<const Edge> of(size_t position) const {
    return {edges.data() + starts[position], edges.data() + starts[position + 1]};
  }

  std::vector<int> starts;
  std::vector<Edge> edges;
};

// The order is approximate minimum degree (AMD) followed by a postorder of the elimination tree, so a parent always
// comes after its children. Every array except `position_of` is indexed by position.
struct EliminationOrder {
  explicit EliminationOrder(const QuasiDefinitePattern& pattern);

  size_t size() const { return node_at.size(); }
  Adjacency adjacency(const QuasiDefinitePattern& pattern, bool earlier) const;

  std::vector<int> node_at;
  std::vector<int> position_of;
  // The parent of a root is -1.
  std::vector<int> parent;
  // These count the entries below the diagonal in each column of L.
  std::vector<int> counts;
  // The dense nodes of the pattern take the positions from this one on.
  size_t first_dense = 0;
  double entries = 0;
  double multiplications = 0;
};

class LdlFactor : public QuasiDefiniteFactor {
 public:
  // Returns the entry of D at this position.
  virtual double pivot(size_t position) const = 0;
  double solves_per_factorization() const final { return solves_per_factorization_; }

 protected:
  LdlFactor(const QuasiDefinitePattern& pattern, const EliminationOrder& order, double cost_in_solves)
      : node_at_(order.node_at), solves_per_factorization_(cost_in_solves) {
    for (const int node : node_at_) signs_.push_back(pattern.signs[node]);
  }

  // These give the node at each position, and its sign.
  std::vector<int> node_at_;
  std::vector<std::int8_t> signs_;

 private:
  double solves_per_factorization_;
};

std::unique_ptr<LdlFactor> make_simplicial_ldl(const QuasiDefinitePattern& pattern, const EliminationOrder& order);
std::unique_ptr<LdlFactor> make_supernodal_ldl(const QuasiDefinitePattern& pattern, const EliminationOrder& order);
// Makes whichever of those two is predicted to be faster.
std::unique_ptr<LdlFactor> make_cheaper_ldl(const QuasiDefinitePattern& pattern, const EliminationOrder& order);

// These predict the times of the two factorizations and of the faster one, counted in multiplications of a sparse loop.
inline double simplicial_work(double entries, double multiplications) { return multiplications + 4 * entries; }
inline double supernodal_work(double entries, double multiplications) { return 12 * entries + multiplications / 12; }
inline double ldl_work(double entries, double multiplications) {
  return std::min(simplicial_work(entries, multiplications), supernodal_work(entries, multiplications));
}

}  // namespace thw
