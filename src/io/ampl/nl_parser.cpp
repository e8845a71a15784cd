// An .nl file has a header of ten lines, and then segments that each begin with a letter.
//
// Gay, "Writing .nl files" (2005), and "Hooking your solver to AMPL" (1997).
#include <algorithm>
#include <array>
#include <bit>

#include "base/function_ref.hpp"
#include "base/names.hpp"
#include "io/ampl/nl_expressions.hpp"
#include "io/ampl/nl_model.hpp"
#include "kernels/vector.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/program/stored.hpp"

namespace thw::ampl {
namespace {

struct Header {
  size_t variables = 0;
  size_t rows = 0;
  size_t objectives = 0;
  size_t defined_variables = 0;
  int64_t jacobian_entries = 0;
  int64_t gradient_entries = 0;
  std::vector<char> integer;
};

using HeaderLine = std::array<int64_t, 6>;

// Older writers leave out the last numbers of some lines, which are then 0. The caller ends the record.
HeaderLine read_counts(Scanner& scanner, size_t required) {
  HeaderLine counts{};
  scanner.skip_blank_lines();
  for (size_t k = 0; k < counts.size() && (k < required || scanner.has_item()); ++k)
    counts[k] = scanner.integer("a count in the header", 0, kLargestDimension);
  return counts;
}

// The variables that are nonlinear in both rows and objectives come first, then those that are so in rows alone and in
// objectives alone, and then the linear ones. Each group ends with its integer variables.
std::vector<char> integer_marks(Scanner& scanner, int64_t n, const HeaderLine& nonlinear, const HeaderLine& discrete) {
  const std::array<int64_t, 4> ends{nonlinear[2], nonlinear[0], std::max(nonlinear[0], nonlinear[1]), n};
  const std::array<int64_t, 4> counts{discrete[2], discrete[3], discrete[4], discrete[0] + discrete[1]};
  std::vector<char> marks(n);
  for (size_t group = 0; group < ends.size(); ++group) {
    if (counts[group] == 0) continue;
    if (ends[group] > n || ends[group] - counts[group] < (group == 0 ? 0 : ends[group - 1]))
      scanner.refuse("the header declares more integer variables than their group has");
    std::fill_n(marks.begin() + ends[group] - counts[group], counts[group], 1);
  }
  return marks;
}

Header read_header(Scanner& scanner) {
  const char form = scanner.letter("the header");
  if (form == 'z' || form == 'h') scanner.refuse_feature("binary forms other than 'b'");
  if (form != 'g' && form != 'b') scanner.refuse("this is no .nl file, which begins with g or b");
  scanner.end_record(/*may_have_more=*/true);
  const auto next_line = [&](size_t required) {
    scanner.end_record();
    return read_counts(scanner, required);
  };
  // Each of these needs a record, so a small file cannot claim much memory.
  const auto require_room = [&](int64_t count, std::string_view plural) {
    if (static_cast<size_t>(count) > scanner.bytes_left())
      scanner.refuse("the header declares {} {}, but only {} bytes follow", count, plural, scanner.bytes_left());
    return static_cast<size_t>(count);
  };
  const HeaderLine sizes = read_counts(scanner, 3);
  if (sizes[5] > 0) scanner.refuse_feature("logical constraints");
  Header header{require_room(sizes[0], "variables"), require_room(sizes[1], "constraints"),
                require_room(sizes[2], "objectives")};
  if (next_line(2)[2] > 0) scanner.refuse_feature("complementarity constraints");
  next_line(2);
  const HeaderLine nonlinear = next_line(2);
  const HeaderLine machine = next_line(2);
  // The arithmetic is 1 or 2 for IEEE numbers with the low or the high byte first, and 0 if it is not stated.
  if (form == 'b' && machine[2] > 2) scanner.refuse_feature("binary numbers other than IEEE's");
  header.integer = integer_marks(scanner, sizes[0], nonlinear, next_line(2));
  const HeaderLine entries = next_line(2);
  header.jacobian_entries = entries[0];
  header.gradient_entries = entries[1];
  next_line(0);
  int64_t defined = 0;
  for (const int64_t count : next_line(0)) defined += count;
  header.defined_variables = require_room(defined, "defined variables");
  scanner.end_record();
  if (form == 'b') scanner.begin_binary(machine[2] == (std::endian::native == std::endian::little ? 2 : 1));
  return header;
}

class SegmentParser {
 public:
  SegmentParser(const Place& file, std::string_view content)
      : file_(file),
        scanner_(file, content),
        header_(read_header(scanner_)),
        expressions_(scanner_, model_.graph, header_.variables, header_.defined_variables),
        jacobian_(header_.rows, header_.variables),
        has_objective_(header_.objectives) {
    model_.rows.assign(header_.rows, kNoNode);
    model_.objective = model_.graph.constant(0);
    model_.program.cost.resize(header_.variables);
    model_.program.integer = std::move(header_.integer);
  }

  NlModel parse(Warnings& warnings) {
    while (!scanner_.has_ended()) read_segment(scanner_.letter("a segment"));
    require_all_segments();
    // Writers send multipliers of 0 for a model that has not been solved yet, which is no warm start.
    if (kernels::max_norm(duals_) > 0) model_.start.multipliers = std::move(duals_);
    try {
      model_.program.matrix = without_zeros(jacobian_.build().by_rows());
    } catch (const Error& error) {
      if (error.code() != ErrorCode::kArgument) throw;
      file_.refuse_at(0, fmt::format("once repeated coefficients are summed, {}", error.what()));
    }
    if (header_.objectives > 1)
      warnings.push_back(fmt::format("{}: only the first of {} objectives is used", file_.name(), header_.objectives));
    if (scanner_.has_open_end())
      warnings.push_back(fmt::format("{}: the last line has no line end; is the file cut off?", file_.name()));
    return std::move(model_);
  }

 private:
  void read_segment(char letter) {
    Program& program = model_.program;
    switch (letter) {
      case 'C':
        return read_row();
      case 'O':
        return read_objective();
      case 'V':
        return read_defined_variable();
      case 'J':
        return read_jacobian_row();
      case 'G':
        return read_gradient();
      case 'r':
        return read_bounds(header_.rows, program.row_lower, program.row_upper);
      case 'b':
        return read_bounds(header_.variables, program.lower, program.upper);
      case 'x':
        return read_start(header_.variables, model_.start.x);
      case 'd':
        return read_start(header_.rows, duals_);
      case 'k':
        return skip_column_counts();
      case 'S':
        return read_suffix();
      case 'F':
        scanner_.refuse_feature("imported functions");
      case 'L':
        scanner_.refuse_feature("logical constraints");
      default:
        scanner_.refuse("'{}' begins no segment", excerpt({&letter, 1}));
    }
  }

  int64_t read_count(size_t most) { return scanner_.integer("the number of entries", 0, static_cast<int64_t>(most)); }

  // Ends the first record of a segment, and then reads `count` records of an index and a number.
  void read_pairs(int64_t count, size_t indices, FunctionRef<void(int64_t, double)> take) {
    scanner_.end_record();
    for (int64_t k = 0; k < count; ++k) {
      const int64_t index = scanner_.index("the index of an entry", indices);
      take(index, scanner_.number("the value of an entry"));
      scanner_.end_record();
    }
  }

  void read_row() {
    const int64_t i = scanner_.index("the index of a constraint", header_.rows);
    if (model_.rows[i] != kNoNode) scanner_.refuse("constraint {} has two C segments", i);
    scanner_.end_record();
    model_.rows[i] = expressions_.read();
  }

  void read_objective() {
    const int64_t i = scanner_.index("the index of an objective", header_.objectives);
    if (std::exchange(has_objective_[i], 1) != 0) scanner_.refuse("objective {} has two O segments", i);
    const bool maximizes = scanner_.integer("the sense of an objective", 0, 1) == 1;
    scanner_.end_record();
    const NodeId root = expressions_.read();
    if (i > 0) return;
    model_.objective = root;
    model_.program.maximize = maximizes;
  }

  void read_defined_variable() {
    using expression::Op;
    expression::Graph& graph = model_.graph;
    NodeId& defined = expressions_.read_undefined_variable();
    const int64_t count = read_count(scanner_.bytes_left());
    scanner_.integer("the user of a defined variable", -kUnlimited, kUnlimited);
    scanner_.end_record();
    NodeId sum = graph.constant(0);
    for (int64_t k = 0; k < count; ++k) {
      const NodeId variable = expressions_.read_variable();
      const NodeId weight = graph.constant(scanner_.number("the value of an entry"));
      sum = graph.apply(Op::kAdd, sum, graph.apply(Op::kMultiply, weight, variable));
      scanner_.end_record();
    }
    defined = graph.apply(Op::kAdd, sum, expressions_.read());
  }

  void read_jacobian_row() {
    const int64_t i = scanner_.index("the index of a constraint", header_.rows);
    const int64_t count = read_count(header_.variables);
    jacobian_entries_ += count;
    read_pairs(count, header_.variables, [&](int64_t j, double value) {
      if (value != 0) jacobian_.add(i, j, value);
    });
  }

  void read_gradient() {
    const int64_t i = scanner_.index("the index of an objective", header_.objectives);
    const int64_t count = read_count(header_.variables);
    gradient_entries_ += count;
    read_pairs(count, header_.variables, [&](int64_t j, double value) {
      if (i == 0 && std::isinf(model_.program.cost[j] += value)) scanner_.refuse("the costs add up to infinity");
    });
  }

  // The kinds of bound are 0 for a range, 1 for an upper bound, 2 for a lower one, 3 for none and 4 for an equality.
  void read_bounds(size_t count, std::vector<double>& lower, std::vector<double>& upper) {
    if (!lower.empty()) scanner_.refuse("these bounds have been given before");
    scanner_.end_record();
    for (size_t k = 0; k < count; ++k) {
      const char kind = scanner_.letter("the kind of a bound");
      if (kind == '5') scanner_.refuse_feature("complementarity constraints");
      if (kind < '0' || kind > '4') scanner_.refuse("'{}' is no kind of bound", excerpt({&kind, 1}));
      const auto read_bound = [&] { return scanner_.number("a bound", /*is_finite=*/false); };
      const double low = kind == '1' || kind == '3' ? -kInfinity : read_bound();
      const double high = kind == '4' ? low : kind == '2' || kind == '3' ? kInfinity : read_bound();
      if (low >= kInfiniteBound || high <= -kInfiniteBound)
        scanner_.refuse("the bounds {} and {} count as infinite, so nothing meets them", low, high);
      lower.push_back(stored_bound(low));
      upper.push_back(stored_bound(high));
      scanner_.end_record();
    }
  }

  void read_start(size_t size, std::vector<double>& values) {
    read_pairs(read_count(size), size, [&](int64_t index, double value) {
      values.resize(size);
      values[index] = value;
    });
  }

  void skip_column_counts() {
    const int64_t count = read_count(header_.variables);
    scanner_.end_record();
    for (int64_t k = 0; k < count; ++k) {
      scanner_.integer("the length of the Jacobian's columns", 0, header_.jacobian_entries);
      scanner_.end_record();
    }
  }

  // Most suffixes are advice to some solver, and can be passed over. Those of special ordered sets are constraints.
  void read_suffix() {
    constexpr int64_t kRealValues = 4;
    const int64_t kind = scanner_.integer("the kind of a suffix", 0, 255);
    const size_t size = std::array{header_.variables, header_.rows, header_.objectives, size_t{1}}[kind & 3];
    const int64_t count = read_count(size);
    const std::string_view name = scanner_.name("the name of a suffix");
    if (count > 0 && (name == "sosno" || name == "sos")) scanner_.refuse_feature("special ordered sets (SOS)");
    scanner_.end_record();
    for (int64_t k = 0; k < count; ++k) {
      scanner_.index("the index of an entry", size);
      if ((kind & kRealValues) != 0) {
        scanner_.number("the value of a suffix", /*is_finite=*/false);
      } else {
        scanner_.integer("the value of a suffix", -kUnlimited, kUnlimited);
      }
      scanner_.end_record();
    }
  }

  // A file has no mark at its end, so one that is cut off shows only by what it lacks.
  void require_all_segments() const {
    const auto require_present = [&](bool is_present, const std::string& what) {
      if (!is_present) scanner_.refuse("the file ends without {}; is it cut off?", what);
    };
    const auto row = std::ranges::find(model_.rows, kNoNode);
    require_present(row == model_.rows.end(), fmt::format("the C segment of constraint {}", row - model_.rows.begin()));
    require_present(std::ranges::count(has_objective_, 0) == 0, "the O segment of an objective");
    require_present(model_.program.row_lower.size() == header_.rows, "the r segment, which bounds the constraints");
    require_present(model_.program.lower.size() == header_.variables, "the b segment, which bounds the variables");
    if (jacobian_entries_ != header_.jacobian_entries || gradient_entries_ != header_.gradient_entries) {
      scanner_.refuse(
          "the J and G segments have {} and {} entries, but the header says {} and {}; is the file cut off?",
          jacobian_entries_, gradient_entries_, header_.jacobian_entries, header_.gradient_entries);
    }
  }

  const Place& file_;
  Scanner scanner_;
  Header header_;
  NlModel model_;
  ExpressionReader expressions_;
  SparseBuilder jacobian_;
  std::vector<char> has_objective_;
  std::vector<double> duals_;
  int64_t jacobian_entries_ = 0;
  int64_t gradient_entries_ = 0;
};

}  // namespace

NlModel parse_nl(const Place& file, std::string_view content, Warnings& warnings) {
  return SegmentParser(file, content).parse(warnings);
}

}  // namespace thw::ampl
