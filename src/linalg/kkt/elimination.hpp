// The order in which the nodes of a symmetric pattern are eliminated, and the fill that comes of it.
#pragma once

#include "linalg/kkt/quasi_definite.hpp"

namespace thw {

// For each position, the entries of the pattern that join it to earlier, or to later, positions.
struct Neighbours {
  struct Link {
    int position;
    int entry;
  };

  std::span<const Link> of(size_t position) const {
    return {links.data() + starts[position], links.data() + starts[position + 1]};
  }

  std::vector<int> starts;
  std::vector<Link> links;
};

// Approximate minimum degree, and then a postorder of the elimination tree. All but `node_at` go by position.
struct EliminationOrder {
  explicit EliminationOrder(const QuasiDefinitePattern& pattern);

  size_t size() const { return node_at.size(); }
  Neighbours neighbours(const QuasiDefinitePattern& pattern, bool earlier) const;

  std::vector<int> node_at;
  std::vector<int> position_of;
  std::vector<int> parent;  // -1 at a root
  std::vector<int> counts;  // of the column of L, below the diagonal
  size_t first_dense = 0;
  double entries = 0;
  double multiplications = 0;
};

class LdlFactor : public QuasiDefiniteFactor {
 public:
  // The entry of D at this position.
  virtual double pivot(size_t position) const = 0;
};

std::unique_ptr<LdlFactor> make_simplicial_ldl(const QuasiDefinitePattern& pattern, EliminationOrder order);
std::unique_ptr<LdlFactor> make_supernodal_ldl(const QuasiDefinitePattern& pattern, EliminationOrder order);
// The one of those two that is predicted to be quicker.
std::unique_ptr<LdlFactor> make_cheaper_ldl(const QuasiDefinitePattern& pattern, EliminationOrder order);

// The times of the two factorizations, in multiplications of a sparse loop.
inline double simplicial_work(double entries, double multiplications) { return multiplications + 4 * entries; }
inline double supernodal_work(double entries, double multiplications) { return 12 * entries + multiplications / 12; }

}  // namespace thw
