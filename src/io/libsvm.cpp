#include "io/libsvm.hpp"

#include <algorithm>

#include "base/names.hpp"
#include "io/line_reader.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

// Five times the widest public data set. A model has a weight for every column, so one stray index could
// otherwise claim all memory.
constexpr int64_t kMostColumns = int64_t{1} << 28;

class LibsvmParser {
 public:
  LibsvmParser(const std::string& path, int64_t first_index) : reader_(path), first_index_(first_index) {}

  Dataset parse() {
    for (std::string_view line; reader_.next(line);) parse_line(line.substr(0, line.find('#')));
    if (labels_.empty()) reader_.refuse("there are no samples");
    return {std::make_shared<SparseMatrix>(columns_, std::move(rows_)), std::move(labels_)};
  }

 private:
  void parse_line(std::string_view rest) {
    const std::string_view label = take_token(rest);
    if (label.empty()) return;
    if (label.find(':') != std::string_view::npos) reader_.refuse("the label is missing before '{}'", excerpt(label));
    labels_.push_back(reader_.finite_number(label, "the label"));
    const size_t begin = rows_.indices.size();
    for (std::string_view token = take_token(rest); !token.empty(); token = take_token(rest)) parse_feature(token);
    const auto first = rows_.indices.begin() + static_cast<std::ptrdiff_t>(begin);
    if (std::adjacent_find(first, rows_.indices.end(), std::greater_equal()) != rows_.indices.end()) sort_row(begin);
    if (rows_.indices.size() > begin) columns_ = std::max(columns_, static_cast<size_t>(rows_.indices.back()) + 1);
    rows_.end_line();
  }

  void parse_feature(std::string_view token) {
    const auto colon = static_cast<size_t>(std::find(token.begin(), token.end(), ':') - token.begin());
    if (colon == token.size()) reader_.refuse("'{}' is not of the form index:value", excerpt(token));
    const std::string_view name = token.substr(0, colon);
    const std::string_view value = token.substr(colon + 1);
    // A query id groups samples for ranking, and is no feature.
    if (name == "qid" || name == "QID") {
      reader_.whole_number(value, "the query id");
      return;
    }
    const int64_t index = reader_.whole_number(name, "a feature's index");
    if (index < first_index_) {
      reader_.refuse("feature index {} is below {}{}", index, first_index_,
                     index == 0 ? "; if the file counts from 0, read it as zero-based (--zero-based)" : "");
    }
    if (index - first_index_ >= kMostColumns)
      reader_.refuse("feature index {} is past the limit of {}", index, kMostColumns);
    rows_.values.push_back(reader_.finite_number(value, "a feature's value"));
    rows_.indices.push_back(static_cast<int32_t>(index - first_index_));
  }

  void sort_row(size_t begin) {
    unsorted_.clear();
    for (size_t k = begin; k < rows_.indices.size(); ++k) unsorted_.emplace_back(rows_.indices[k], rows_.values[k]);
    std::sort(unsorted_.begin(), unsorted_.end());
    for (size_t k = 0; k < unsorted_.size(); ++k) {
      const auto [index, value] = unsorted_[k];
      if (k > 0 && index == unsorted_[k - 1].first)
        reader_.refuse("feature index {} is given twice", index + first_index_);
      rows_.indices[begin + k] = index;
      rows_.values[begin + k] = value;
    }
  }

  LineReader reader_;
  int64_t first_index_;
  Compressed rows_;
  std::vector<double> labels_;
  size_t columns_ = 0;
  std::vector<std::pair<int32_t, double>> unsorted_;
};

}  // namespace

Dataset read_libsvm(const std::string& path, int64_t first_index) {
  require(first_index == 0 || first_index == 1, "first_index must be 0 or 1, not {}", first_index);
  return LibsvmParser(path, first_index).parse();
}

}  // namespace thw
