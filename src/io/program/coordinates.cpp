#include "io/program/coordinates.hpp"

#include "io/text/limits.hpp"
#include "model/program/cone_rules.hpp"
#include "model/program/stored.hpp"

namespace thw {

SizeBudget::SizeBudget(const Document& document)
    : document_(document),
      left_(static_cast<int64_t>(std::min(limits::kEmptyLines + document.bytes(), kLargestDimension))) {}

void SizeBudget::claim(int64_t size) {
  if (size > left_)
    document_.refuse("a size of {} is more than a file of {} bytes can describe", size, document_.bytes());
  left_ -= size;
}

void SymmetricEntries::add(size_t matrix, int64_t variable, int64_t i, int64_t j, double value) {
  if (value == 0) return;
  const MatrixEntry entry{static_cast<int32_t>(variable), static_cast<int32_t>(std::min(i, j)),
                          static_cast<int32_t>(std::max(i, j)), value};
  matrices_[matrix].entries.push_back({entry, document_.line_number()});
}

std::vector<MatrixInequality> SymmetricEntries::finish() {
  std::vector<MatrixInequality> all;
  all.reserve(matrices_.size());
  for (auto& [order, given] : matrices_) {
    std::ranges::stable_sort(given, [](const Given& a, const Given& b) { return comes_before(a.entry, b.entry); });
    std::vector<MatrixEntry> entries;
    entries.reserve(given.size());
    for (size_t k = 0; k < given.size(); ++k) {
      if (k > 0 && !comes_before(given[k - 1].entry, given[k].entry)) {
        document_.point_at(given[k].line);
        document_.refuse("this entry, or its mirror image, is in line {} already; give each once, in one triangle",
                         given[k - 1].line);
      }
      entries.push_back(given[k].entry);
    }
    given = std::vector<Given>();
    all.push_back({order, std::move(entries)});
  }
  return all;
}

double row_bound(Document& document, double value, double sign) {
  if (sign * value <= -kInfiniteBound)
    document.refuse("a right-hand side of {} counts as infinite, which nothing meets", value);
  if (sign * value >= kInfiniteBound) document.warn("a right-hand side of {} counts as infinite", value);
  return stored_bound(value);
}

void warn_of_missing_newline(Document& document) {
  if (document.has_open_end()) document.warn("the last line has no line end; make sure that the file is not cut off");
}

}  // namespace thw
