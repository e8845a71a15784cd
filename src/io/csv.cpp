#include "io/csv.hpp"

#include <cmath>
#include <map>
#include <unordered_map>

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/csv_records.hpp"
#include "linalg/dense_matrix.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

constexpr size_t kNone = -1;

class TableParser {
 public:
  explicit TableParser(const std::string& path) : records_(path) {}

  Dataset parse(const std::optional<std::string>& label, const std::vector<std::string>& features) {
    records_.next(cells_);
    width_ = cells_.size();
    has_header_ = is_header(label);
    for (size_t k = 0; k < width_; ++k) names_.push_back(has_header_ ? std::string(cells_[k]) : std::to_string(k + 1));
    features.empty() ? take_all_columns(label) : take_named_columns(label, features);
    if (!has_header_) add_sample();
    while (records_.next(cells_)) add_sample();
    if (rows_.lines() == 0) records_.refuse("there is a header, but no samples");
    return finish();
  }

 private:
  std::optional<double> number_in(std::string_view cell) {
    constexpr std::string_view kMinusSign = "\u2212";
    if (cell.find(',') == std::string_view::npos && !cell.starts_with(kMinusSign)) return parse_double(cell);
    copy_ = cell;
    if (cell.starts_with(kMinusSign)) copy_.replace(0, kMinusSign.size(), 1, '-');
    std::replace(copy_.begin(), copy_.end(), ',', '.');
    return parse_double(copy_);
  }

  // The first record is a header if it has text above a number, or if it holds the label's name.
  bool is_header(const std::optional<std::string>& label) {
    const std::vector<std::string> below = records_.peek();
    size_t texts = 0;
    for (size_t k = 0; k < width_; ++k) {
      if (cells_[k].empty() || number_in(cells_[k])) continue;
      ++texts;
      if (cells_[k] == label || (k < below.size() && number_in(below[k]))) return true;
    }
    return texts > 1;
  }

  size_t find_column(const std::string& name) {
    if (place_of_.empty()) {
      for (size_t k = 0; k < width_; ++k) {
        const auto [known, is_new] = place_of_.emplace(names_[k], k);
        if (!is_new && !names_[k].empty())
          records_.refuse("columns {} and {} are both named '{}'", known->second + 1, k + 1, excerpt(names_[k]));
      }
    }
    const auto found = place_of_.find(name);
    return found == place_of_.end() ? kNone : found->second;
  }

  size_t numbered_column(const std::string& text) const {
    const int64_t number = parse_integer(text).value_or(0);
    return number < 1 || static_cast<size_t>(number) > width_ ? kNone : static_cast<size_t>(number - 1);
  }

  void take_all_columns(const std::optional<std::string>& label) {
    // A separator at the end of every line makes no column.
    const size_t last = width_ > 1 && cells_.back().empty() ? width_ - 2 : width_ - 1;
    label_column_ = find_column(label.value_or(names_[last]));
    if (label_column_ == kNone) label_column_ = numbered_column(label.value_or(""));
    if (label_column_ == kNone) {
      const std::vector<std::string_view> first(names_.begin(), names_.begin() + std::min<std::ptrdiff_t>(width_, 12));
      records_.refuse("there is no column '{}' for the label; give a number from 1 to {}{}",
                      excerpt(label.value_or("")), width_,
                      has_header_ ? ", or a name such as " + join_names(first) : ", since there is no header");
    }
    const std::vector<std::string> below = records_.peek();
    // R and pandas write the rows' own names first, under an empty heading.
    for (size_t k = has_header_ && names_[0].empty() ? 1 : 0; k <= last; ++k) {
      const bool is_spacer = names_[k].empty() && k < below.size() && below[k].empty();
      if (k != label_column_) (is_spacer ? spacers_ : feature_columns_).push_back(k);
    }
    used_width_ = last + 1;
  }

  void take_named_columns(const std::optional<std::string>& label, const std::vector<std::string>& features) {
    used_width_ = width_;
    if (!has_header_ && width_ == features.size()) {
      for (size_t k = 0; k < width_; ++k) feature_columns_.push_back(k);
      return;
    }
    label_column_ = label ? find_column(*label) : kNone;
    for (const std::string& name : features) {
      if (feature_columns_.emplace_back(find_column(name)) != kNone) continue;
      records_.refuse("there is no column '{}'{}", excerpt(name),
                      has_header_ ? "" : fmt::format("; without a header there must be {} columns", features.size()));
    }
    const auto is_feature = [&](size_t column) { return std::ranges::count(feature_columns_, column) > 0; };
    // The name of a label that is missing may look like a number.
    if (label && label_column_ == kNone && !is_feature(numbered_column(*label)))
      label_column_ = numbered_column(*label);
    if (is_feature(label_column_)) records_.refuse("{} cannot be both the label and a feature", place(label_column_));
  }

  std::string place(size_t column) const {
    return has_header_ ? fmt::format("column '{}'", excerpt(names_[column])) : fmt::format("column {}", column + 1);
  }

  // Where one number has a decimal comma, another's point would separate thousands, or the other way round.
  void note_decimal_mark(size_t column) {
    const size_t at = cells_[column].find_first_of(",.");
    if (at == std::string_view::npos) return;
    const char mark = cells_[column][at];
    if (mark == ',' && records_.separator() == ',' && cells_[column].size() == at + 4)
      records_.refuse("'{}' in {} may have a decimal comma or one between thousands", excerpt(cells_[column]),
                      place(column));
    if (std::exchange(decimal_mark_, mark) == (mark == ',' ? '.' : ','))
      records_.refuse("'{}' in {} has another decimal mark than the numbers before it", excerpt(cells_[column]),
                      place(column));
  }

  double number_at(size_t column) {
    const std::string_view cell = cells_[column];
    if (cell.empty()) records_.refuse("{} is empty", place(column));
    const std::optional<double> value = number_in(cell);
    if (!value || !std::isfinite(*value))
      records_.refuse("'{}' in {} is not a finite number", excerpt(cell), place(column));
    note_decimal_mark(column);
    return *value;
  }

  void add_label() {
    const std::string_view cell = cells_[label_column_];
    if (labels_.empty()) text_labels_ = !cell.empty() && !number_in(cell);
    if (!text_labels_ || cell.empty()) return labels_.push_back(number_at(label_column_));
    if (number_in(cell))
      records_.refuse("'{}' in {} is a number, but the labels before it are text", excerpt(cell), place(label_column_));
    labels_.push_back(static_cast<double>(classes_.try_emplace(std::string(cell), classes_.size()).first->second));
  }

  void add_sample() {
    while (cells_.size() > used_width_ && cells_.back().empty()) cells_.pop_back();
    if (cells_.size() != used_width_)
      records_.refuse("there are {} cells, but the table has {} columns", cells_.size(), used_width_);
    for (size_t k = 0; k < feature_columns_.size(); ++k) {
      const double value = number_at(feature_columns_[k]);
      if (value == 0) continue;
      rows_.add(k, value);
    }
    for (const size_t k : spacers_) {
      if (!cells_[k].empty())
        records_.refuse("column {} has '{}', but no name and nothing in the first row", k + 1, excerpt(cells_[k]));
    }
    rows_.end_line();
    if (label_column_ != kNone) add_label();
  }

  Dataset finish() {
    Dataset data{.labels = std::move(labels_)};
    const size_t rows = rows_.lines();
    const size_t cols = feature_columns_.size();
    data.features = std::make_shared<SparseMatrix>(cols, std::move(rows_));
    if (cols > 0 && 3 * data.features->stored_entries() >= 2 * rows * cols) {
      Buffer values(rows * cols);
      copy_to_dense(*data.features, Layout::kRowMajor, values);
      data.features = std::make_shared<DenseMatrix>(rows, cols, Layout::kRowMajor, std::move(values));
    }
    for (const size_t column : feature_columns_) data.feature_names.push_back(names_[column]);
    if (label_column_ != kNone) data.label_names.push_back(names_[label_column_]);
    std::vector<double> ranks(classes_.size());
    for (const auto& [name, first_seen] : classes_) {
      ranks[first_seen] = static_cast<double>(data.class_names.size());
      data.class_names.push_back(name);
    }
    for (size_t i = 0; text_labels_ && i < rows; ++i) data.labels[i] = ranks[static_cast<size_t>(data.labels[i])];
    return data;
  }

  CsvRecords records_;
  std::vector<std::string_view> cells_;
  size_t width_ = 0;
  size_t used_width_ = 0;
  bool has_header_ = false;
  std::vector<std::string> names_;
  std::unordered_map<std::string, size_t> place_of_;
  std::vector<size_t> feature_columns_;
  // These columns are entirely empty.
  std::vector<size_t> spacers_;
  size_t label_column_ = kNone;
  char decimal_mark_ = 0;
  std::string copy_;
  Compressed rows_;
  std::vector<double> labels_;
  bool text_labels_ = false;
  std::map<std::string, size_t> classes_;
};

}  // namespace

Dataset read_csv(const std::string& path, const std::optional<std::string>& label,
                 const std::vector<std::string>& features) {
  return TableParser(path).parse(label, features);
}

}  // namespace thw
