#include <algorithm>
#include <vector>

#include "base/names.hpp"
#include "io/matrix_market.hpp"
#include "io/text/limits.hpp"
#include "io/text/line_reader.hpp"
#include "linalg/dense_matrix.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

enum class Field { kReal, kInteger, kPattern };
enum class Symmetry { kGeneral, kSymmetric, kSkew };

// Storage grows with what was read, never with what was declared.
class MatrixMarketParser {
 public:
  explicit MatrixMarketParser(const std::string& path) : reader_(path) {}

  MatrixPtr parse() {
    parse_banner();
    parse_sizes();
    return is_array_ ? parse_array() : parse_coordinates();
  }

 private:
  // Skips comments and blank lines.
  bool next_line() {
    while (reader_.next(rest_)) {
      rest_ = rest_.substr(0, rest_.find('%'));
      if (!std::all_of(rest_.begin(), rest_.end(), is_blank)) return true;
    }
    return false;
  }

  void end_line(std::string_view content) {
    const std::string_view extra = take_token(rest_);
    if (!extra.empty()) reader_.refuse("'{}' follows {}, where the line should end", excerpt(extra), content);
  }

  size_t banner_word(std::string_view role, std::initializer_list<std::string_view> words) {
    const std::string_view word = take_token(rest_);
    if (is_any_word(word, {"complex", "hermitian"}))
      reader_.refuse("the matrix is {}; only real ones can be read", word);
    const auto* found =
        std::find_if(words.begin(), words.end(), [&](std::string_view known) { return is_word(word, known); });
    if (found == words.end()) {
      reader_.refuse("the banner's {} is '{}', which is none of: {}", role, excerpt(word),
                     join_names({words.begin(), words.size()}));
    }
    return static_cast<size_t>(found - words.begin());
  }

  void parse_banner() {
    std::string_view mark;
    while (mark.empty() && reader_.next(rest_)) mark = take_token(rest_);
    if (!is_any_word(mark, {"%%matrixmarket", "%matrixmarket"})) {
      reader_.refuse("a Matrix Market file starts with a line like '%%MatrixMarket matrix coordinate real general'");
    }
    banner_word("object", {"matrix"});
    is_array_ = banner_word("format", {"coordinate", "array"}) == 1;
    field_ = static_cast<Field>(banner_word("field", {"real", "integer", "pattern"}));
    symmetry_ = static_cast<Symmetry>(banner_word("symmetry", {"general", "symmetric", "skew-symmetric"}));
    end_line("the banner");
    if (field_ == Field::kPattern && (is_array_ || symmetry_ == Symmetry::kSkew)) {
      reader_.refuse("a pattern has no values, so it can be neither an array nor skew-symmetric");
    }
  }

  int64_t parse_count(std::string_view role, int64_t most) {
    return reader_.whole_number(take_token(rest_), role, 0, most);
  }

  void parse_sizes() {
    if (!next_line()) reader_.refuse("the line with the sizes is missing; is the file cut off?");
    rows_ = parse_count("the number of rows", kLargestDimension);
    cols_ = parse_count("the number of columns", kLargestDimension);
    if (symmetry_ != Symmetry::kGeneral && rows_ != cols_) {
      reader_.refuse("a matrix given by one triangle must be square, not {} by {}", rows_, cols_);
    }
    const int64_t below_diagonal = rows_ * (rows_ - 1) / 2;
    entries_ = !is_array_                          ? parse_count("the number of entries", kUnlimited / 4)
               : symmetry_ == Symmetry::kGeneral   ? rows_ * cols_
               : symmetry_ == Symmetry::kSymmetric ? below_diagonal + rows_
                                                   : below_diagonal;
    end_line("the sizes");
    if ((std::max(rows_, cols_) - limits::kEmptyLines) / 2 > entries_) {
      reader_.refuse("a matrix of {} by {} with {} entries would have more than {} empty rows or columns", rows_, cols_,
                     entries_, limits::kEmptyLines);
    }
    try {
      require_memory_for(static_cast<size_t>(entries_));
    } catch (const Error& error) {
      reader_.refuse("the declared size is too large: {}", error.what());
    }
  }

  template <class ParseEntry>
  void for_each_entry(const ParseEntry& parse_entry) {
    for (int64_t k = 0; k < entries_; ++k) {
      if (!next_line()) reader_.refuse("the file ends after {} of its {} entries; is it cut off?", k, entries_);
      parse_entry();
      end_line("an entry");
    }
    if (next_line()) reader_.refuse("there are more entries than the {} that were declared", entries_);
  }

  double parse_value() {
    if (field_ == Field::kPattern) return 1;
    const std::string_view token = take_token(rest_);
    return field_ == Field::kReal ? reader_.finite_number(token, "the value")
                                  : static_cast<double>(reader_.whole_number(token, "the value"));
  }

  int64_t parse_index(std::string_view role, int64_t count) {
    return reader_.whole_number(take_token(rest_), role, 1, count) - 1;
  }

  double mirrored(double value) const { return symmetry_ == Symmetry::kSkew ? -value : value; }

  MatrixPtr parse_coordinates() {
    struct Entry {
      int64_t row;
      int64_t col;
      double value;
    };
    std::vector<Entry> entries;
    bool has_lower = false;
    bool has_upper = false;
    for_each_entry([&] {
      const Entry entry{parse_index("the row", rows_), parse_index("the column", cols_), parse_value()};
      entries.push_back(entry);
      if (symmetry_ == Symmetry::kGeneral || entry.value == 0) return;
      if (entry.row != entry.col) (entry.row > entry.col ? has_lower : has_upper) = true;
      if (has_lower && has_upper) {
        reader_.refuse(
            "there are entries on both sides of the diagonal; give one triangle, or declare the matrix general");
      }
      if (entry.row == entry.col && symmetry_ == Symmetry::kSkew) {
        reader_.refuse("the diagonal of a skew-symmetric matrix is zero, not {}", entry.value);
      }
    });
    SparseBuilder builder(rows_, cols_);
    builder.reserve((symmetry_ == Symmetry::kGeneral ? 1 : 2) * entries.size());
    for (const auto& [row, col, value] : std::exchange(entries, {})) {
      builder.add(row, col, value);
      if (symmetry_ != Symmetry::kGeneral && row != col) builder.add(col, row, mirrored(value));
    }
    return std::make_shared<SparseMatrix>(builder.build());
  }

  // An array is stored column by column, and a symmetric one has only its lower triangle.
  MatrixPtr parse_array() {
    std::vector<double> given;
    for_each_entry([&] { given.push_back(parse_value()); });
    Buffer values(static_cast<size_t>(rows_ * cols_));
    if (symmetry_ == Symmetry::kGeneral) {
      values.assign(given);
    } else {
      auto next = given.begin();
      for (int64_t col = 0; col < cols_; ++col) {
        for (int64_t row = symmetry_ == Symmetry::kSkew ? col + 1 : col; row < rows_; ++row) {
          values[row * rows_ + col] = mirrored(*next);
          values[col * rows_ + row] = *next++;
        }
      }
    }
    return std::make_shared<DenseMatrix>(rows_, cols_, Layout::kColumnMajor, std::move(values));
  }

  LineReader reader_;
  // This is the unread part of the current line.
  std::string_view rest_;
  bool is_array_ = false;
  Field field_ = Field::kReal;
  Symmetry symmetry_ = Symmetry::kGeneral;
  int64_t rows_ = 0;
  int64_t cols_ = 0;
  int64_t entries_ = 0;
};

}  // namespace

MatrixPtr read_matrix_market(const std::string& path) { return MatrixMarketParser(path).parse(); }

}  // namespace thw
