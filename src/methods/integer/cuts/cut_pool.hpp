// The cut pool. It cleans and stores the cuts that the separators find, and selects those that enter the relaxation.
// The efficacy of a cut is its violation divided by its norm.
#pragma once

#include "methods/integer/domain.hpp"

namespace thw::integer {

// The inequality terms'x <= rhs, whose terms are sorted by column.
struct Cut {
  std::vector<SparseEntry> terms;
  double rhs = 0;
  double norm = 0;
  int age = 0;
};

class CutPool {
 public:
  CutPool(const Mip& mip, const Domain& domain);

  // Cleans a valid inequality, and keeps it if it is numerically safe and cuts x off. Returns its efficacy, or 0.
  double add(std::vector<SparseEntry> terms, double rhs, ConstVector x);

  // Selects the most efficacious cuts, skipping those nearly parallel to a selected one. The pointers are valid until
  // the next call.
  std::vector<const Cut*> select(ConstVector x, size_t most);

  size_t longest() const { return longest_; }

 private:
  bool drop_small_terms(Cut& cut) const;
  void tighten_coefficients(Cut& cut) const;

  const Mip& mip_;
  const Domain& domain_;
  size_t longest_;
  std::vector<Cut> cuts_;
};

}  // namespace thw::integer
