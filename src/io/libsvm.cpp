#include "io/libsvm.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <utility>

#include "base/names.hpp"
#include "io/text/file_part.hpp"
#include "io/text/limits.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/plain_number.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

// After this many bytes, the reader estimates the size of the whole matrix.
constexpr size_t kProbeBytes = 1 << 16;

// This selects the lines of `bytes`, or of the whole file, whose number is `offset` modulo `stride`.
struct Selection {
  std::optional<Range> bytes;
  int64_t lines_before = 0;
  size_t stride = 1;
  size_t offset = 0;
};

class LibsvmParser {
 public:
  LibsvmParser(const std::string& path, int64_t first_index, const Selection& selection = {})
      : reader_(path, selection.bytes, selection.lines_before), first_index_(first_index), selection_(selection) {
    require(first_index == 0 || first_index == 1, "first_index must be 0 or 1, not {}", first_index);
    std::error_code unknown;
    const size_t bytes = selection.bytes ? selection.bytes->size() : std::filesystem::file_size(path, unknown);
    expected_bytes_ = unknown || path == "-" ? 0 : bytes;
  }

  void parse() {
    size_t bytes = 0;
    size_t skipped = selection_.offset;
    for (std::string_view line; reader_.next(line);) {
      if (skipped-- == 0) {
        parse_line(line.substr(0, line.find('#')));
        skipped = selection_.stride - 1;
      }
      bytes += line.size() + 1;
      if (bytes >= kProbeBytes && expected_bytes_ > bytes) reserve(bytes);
    }
  }

  const LineReader& reader() const { return reader_; }
  size_t samples() const { return labels_.size(); }
  size_t columns() const { return columns_; }
  Dataset take(size_t columns) {
    return {std::make_shared<SparseMatrix>(columns, std::move(rows_)), std::move(labels_)};
  }

 private:
  // Growing by copies would cost as much as the parsing, and half as much memory again. Room that stays unused is never
  // touched, and so takes no memory.
  void reserve(size_t bytes_read) {
    const double factor =
        1.25 * static_cast<double>(std::exchange(expected_bytes_, 0)) / static_cast<double>(bytes_read);
    const auto extend = [&](auto& array) {
      array.reserve(static_cast<size_t>(factor * static_cast<double>(array.size())));
    };
    try {
      extend(rows_.values);
      extend(rows_.indices);
      extend(rows_.starts);
      extend(labels_);
    } catch (const std::bad_alloc&) {
      // The estimate may be far too high, so a failed reservation is no error.
      return;
    }
  }

  void parse_line(std::string_view rest) {
    const std::string_view label = take_token(rest);
    if (label.empty()) return;
    labels_.push_back(parse_label(label));
    const size_t begin = rows_.indices.size();
    for (take_plain_features(rest); !rest.empty(); take_plain_features(rest)) parse_feature(take_token(rest));
    const auto first = rows_.indices.begin() + static_cast<std::ptrdiff_t>(begin);
    if (std::adjacent_find(first, rows_.indices.end(), std::greater_equal()) != rows_.indices.end()) sort_row(begin);
    if (rows_.indices.size() > begin) columns_ = std::max(columns_, static_cast<size_t>(rows_.indices.back()) + 1);
    rows_.end_line();
  }

  double parse_label(std::string_view label) const {
    const char* const end = label.data() + label.size();
    if (double value = 0; scan_number(label.data(), end, value) == end) return value;
    if (label.find(':') != std::string_view::npos) reader_.refuse("the label is missing before '{}'", excerpt(label));
    return reader_.finite_number(label, "the label");
  }

  // Takes features off `rest` up to its end, or to a token that is unusual or wrong, which is left to parse_feature().
  void take_plain_features(std::string_view& rest) {
    const char* at = rest.data();
    const char* const end = at + rest.size();
    for (;;) {
      while (is_blank(*at)) ++at;
      std::uint64_t index = 0;
      const char* const colon = scan_digits(at, index);
      index -= static_cast<std::uint64_t>(first_index_);
      if (*colon != ':' || colon == at || colon - at > 18 || index >= limits::kFeatures) break;
      // Indicator features are so common, and so short, that a test of their own pays.
      double value = 1;
      const char* const stop = colon[1] == '1' && colon[2] == ' ' ? colon + 2 : scan_number(colon + 1, end, value);
      if (stop == nullptr || (stop != end && !is_blank(*stop))) break;
      rows_.add(index, value);
      at = stop;
    }
    rest = {at, static_cast<size_t>(end - at)};
  }

  void parse_feature(std::string_view token) {
    const auto colon = static_cast<size_t>(std::find(token.begin(), token.end(), ':') - token.begin());
    if (colon == token.size()) reader_.refuse("'{}' is not of the form index:value", excerpt(token));
    const std::string_view name = token.substr(0, colon);
    const std::string_view value = token.substr(colon + 1);
    // A query id groups samples for ranking, and is no feature.
    if (is_word(name, "qid")) {
      reader_.whole_number(value, "the query id");
      return;
    }
    const int64_t index = reader_.whole_number(name, "a feature's index");
    if (index < first_index_) {
      reader_.refuse("feature index {} is below {}{}", index, first_index_,
                     index == 0 ? "; if the file counts from 0, read it as zero-based (--zero-based)" : "");
    }
    if (index - first_index_ >= limits::kFeatures)
      reader_.refuse("feature index {} is past the limit of {}", index, limits::kFeatures);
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
  Selection selection_;
  // This is 0 if the size is unknown, or once it has been used.
  size_t expected_bytes_;
  Compressed rows_;
  std::vector<double> labels_;
  size_t columns_ = 0;
  std::vector<std::pair<int32_t, double>> unsorted_;
};

}  // namespace

Dataset read_libsvm(const std::string& path, int64_t first_index) {
  LibsvmParser parser(path, first_index);
  parser.parse();
  if (parser.samples() == 0) parser.reader().refuse("there are no samples");
  return parser.take(parser.columns());
}

Dataset read_libsvm_part(const Communicator& communicator, const std::string& path, int64_t first_index) {
  if (communicator.size() == 1) return read_libsvm(path, first_index);
  const auto largest_of = [&](size_t own) {
    const std::vector<double> all = communicator.gather(static_cast<double>(own));
    return static_cast<size_t>(*std::max_element(all.begin(), all.end()));
  };
  size_t size = 0;
  communicator.together([&] { size = size_of_shared_file(path); });
  const size_t largest_size = largest_of(size);
  Selection selection;
  std::unique_ptr<LibsvmParser> parser;
  bool is_refused = false;
  communicator.together([&] {
    if (size != largest_size)
      fail(ErrorCode::kFile, "{} has {} bytes for one process, and {} for another", path, size, largest_size);
    selection.bytes = bytes_of_part(path, communicator.rank(), communicator.size());
    if (!selection.bytes) selection = {.stride = communicator.size(), .offset = communicator.rank()};
    parser = std::make_unique<LibsvmParser>(path, first_index, selection);
    try {
      parser->parse();
    } catch (const Error&) {
      is_refused = true;
    }
  });
  // Only now is it known where a part's lines begin, so a part that was refused is read again for the message.
  const std::vector<double> lines = communicator.gather(static_cast<double>(parser->reader().line_number()));
  if (selection.bytes)
    selection.lines_before = static_cast<int64_t>(std::reduce(lines.data(), lines.data() + communicator.rank()));
  communicator.together([&] {
    if (!is_refused) return;
    parser = std::make_unique<LibsvmParser>(path, first_index, selection);
    parser->parse();
  });
  if (largest_of(parser->samples()) == 0) parser->reader().refuse_at(0, "there are no samples");
  const size_t columns = largest_of(parser->columns());
  Dataset part;
  communicator.together([&] { part = parser->take(columns); });
  return part;
}

}  // namespace thw
