#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/program/coordinates.hpp"
#include "io/program/formats.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/program/stored.hpp"

namespace thw {
namespace {

bool is_separator(char c) { return is_blank(c) || c == ',' || c == '{' || c == '}' || c == '(' || c == ')'; }
bool starts_comment(char c) { return c == '"' || c == '*' || c == '='; }

class SdpaReader {
 public:
  explicit SdpaReader(Document& document)
      : document_(document), budget_(document), matrices_(document), diagonal_(document) {}

  Program read() {
    const int64_t variables = count("the number of variables");
    const int64_t blocks = count("the number of blocks");
    for (int64_t k = 0; k < blocks; ++k) read_block_size();
    end_header_line("the block sizes");
    for (int64_t j = 0; j < variables; ++j)
      program_.cost.push_back(stored(document_.finite_number(next_field("a cost"), "a cost")));
    end_header_line("the costs");
    program_.lower.assign(program_.variables(), -kInfinity);
    program_.upper.assign(program_.variables(), kInfinity);
    program_.integer.resize(program_.variables());
    program_.row_lower.assign(rows_, 0);
    program_.row_upper.assign(rows_, kInfinity);
    diagonal_.add_matrix(rows_);

    in_entries_ = true;
    while (next_line()) read_entry();
    // Files list their matrices in order and have no end marker, so a missing last matrix suggests truncation.
    if (last_matrix_ < variables && blocks > 0)
      document_.refuse("matrix {} has no entry; is the file cut off? If not, give it an entry of 0", variables);
    warn_of_missing_newline(document_);
    program_.matrix_inequalities = matrices_.finish();
    finish_rows();
    return std::move(program_);
  }

 private:
  struct Block {
    bool is_diagonal;
    int64_t order;
    size_t place;  // This is the first row of a diagonal block, or the matrix inequality of any other.
  };

  void skip_separators() {
    while (!rest_.empty() && is_separator(rest_.front())) rest_.remove_prefix(1);
  }

  // Returns the next field, which is empty at the end of the line and at a comment.
  std::string_view field() {
    skip_separators();
    size_t end = 0;
    while (end < rest_.size() && !is_separator(rest_[end]) && !starts_comment(rest_[end])) ++end;
    const std::string_view token = rest_.substr(0, end);
    rest_.remove_prefix(end);
    return token;
  }

  bool next_line() {
    while (document_.next(rest_)) {
      skip_separators();
      if (rest_.empty()) continue;
      if (!starts_comment(rest_.front())) return true;
      if (in_entries_ && rest_.front() == '*') read_extension(trimmed(rest_.substr(1)));
    }
    return false;
  }

  // Mixed-integer files end with "*INTEGER" and a line "*j" for each integer variable.
  void read_extension(std::string_view text) {
    if (is_word(text, "rank1")) document_.refuse("*RANK1 is not supported");
    if (is_word(text, "integer")) in_integers_ = true;
    if (in_integers_ && parse_integer(text))
      program_.integer[document_.whole_number(text, "the integer variable", 1, std::ssize(program_.cost)) - 1] = 1;
  }

  // A list in the header may continue over several lines.
  std::string_view next_field(std::string_view role) {
    for (;;) {
      if (const std::string_view token = field(); !token.empty()) return token;
      if (!next_line()) document_.refuse("{} is missing; is the file cut off?", role);
    }
  }

  // Text may follow the numbers of a header line, as in "3 = mDIM".
  void end_header_line(std::string_view content) {
    if (const std::string_view extra = field(); parse_double(extra))
      document_.refuse("'{}' follows {}, where the line should end", excerpt(extra), content);
    rest_ = {};
  }

  int64_t count(std::string_view role) {
    const int64_t value = document_.whole_number(next_field(role), role, 0, kLargestDimension);
    budget_.claim(value);
    end_header_line(role);
    return value;
  }

  void read_block_size() {
    constexpr auto kMost = static_cast<int64_t>(kLargestDimension);
    const int64_t size = document_.whole_number(next_field("a block size"), "a block size", -kMost, kMost);
    if (size == 0) document_.refuse("a block size is 0");
    budget_.claim(std::abs(size));
    if (size < 0) {
      blocks_.push_back({true, -size, rows_});
      rows_ += static_cast<size_t>(-size);
    } else {
      blocks_.push_back({false, size, static_cast<size_t>(matrices_.count())});
      matrices_.add_matrix(static_cast<size_t>(size));
    }
  }

  void read_entry() {
    const int64_t matrix = document_.whole_number(field(), "the matrix", 0, std::ssize(program_.cost));
    const Block& block = blocks_[document_.whole_number(field(), "the block", 1, std::ssize(blocks_)) - 1];
    const int64_t i = document_.whole_number(field(), "the row", 1, block.order) - 1;
    const int64_t j = document_.whole_number(field(), "the column", 1, block.order) - 1;
    const double value = document_.finite_number(field(), "the value");
    if (const std::string_view extra = field(); !extra.empty())
      document_.refuse("'{}' follows the value, where the line should end; a comma separates fields", excerpt(extra));
    last_matrix_ = std::max(last_matrix_, matrix);

    if (!block.is_diagonal) return matrices_.add(block.place, matrix - 1, i, j, matrix == 0 ? -value : value);
    if (value == 0) return;
    if (i != j) document_.refuse("row {}, column {} is off the diagonal of a diagonal block", i + 1, j + 1);
    const int64_t row = static_cast<int64_t>(block.place) + i;
    diagonal_.add(0, matrix - 1, row, row, value);
    if (matrix == 0) program_.row_lower[row] = row_bound(document_, value, -1);
  }

  void finish_rows() {
    const std::vector<MatrixInequality> diagonal = diagonal_.finish();
    SparseBuilder builder(rows_, program_.variables());
    for (const MatrixEntry& entry : diagonal.front().entries) {
      if (entry.variable != MatrixEntry::kConstant) builder.add(entry.row, entry.variable, entry.value);
    }
    program_.matrix = builder.build().by_rows();
  }

  Document& document_;
  SizeBudget budget_;
  SymmetricEntries matrices_;
  SymmetricEntries diagonal_;  // All diagonal blocks are collected as one matrix.
  std::vector<Block> blocks_;
  Program program_;
  std::string_view rest_;
  size_t rows_ = 0;
  int64_t last_matrix_ = 0;
  bool in_entries_ = false;
  bool in_integers_ = false;
};

}  // namespace

Program read_sdpa(Document& document) { return SdpaReader(document).read(); }

}  // namespace thw
