// What the readers of CBF and SDPA share. Both formats declare sizes, and then list entries by index.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

// Variables and rows cost memory even when they are empty, so a file may declare only so many more than it has bytes.
class SizeAllowance {
 public:
  explicit SizeAllowance(const Document& document);
  // Refuses the file once the sizes add up to too much.
  void claim(int64_t size);

 private:
  const Document& document_;
  int64_t left_;
};

// The entries of symmetric matrices, each from either triangle.
class SymmetricEntries {
 public:
  explicit SymmetricEntries(Document& document) : document_(document) {}

  void add_matrix(size_t order) { matrices_.push_back({order, {}}); }
  int64_t count() const { return std::ssize(matrices_); }
  int64_t order(size_t matrix) const { return static_cast<int64_t>(matrices_[matrix].order); }
  // The indices have been checked, and start at 0.
  void add(size_t matrix, int64_t variable, int64_t i, int64_t j, double value);

  // Refuses a position that was given twice: it could mean a sum, or a file with both triangles.
  std::vector<MatrixInequality> finish();

 private:
  struct Given {
    MatrixEntry entry;
    int64_t line;
  };
  struct Collected {
    size_t order;
    std::vector<Given> entries;
  };

  Document& document_;
  std::vector<Collected> matrices_;
};

// A side of a row as a Program stores it. `sign` is -1 for the lower side and 1 for the upper one.
double row_side(Document& document, double value, double sign);

// Neither format has a mark at its end, so a cut inside the last number shows only in this way.
void warn_of_open_end(Document& document);

}  // namespace thw
