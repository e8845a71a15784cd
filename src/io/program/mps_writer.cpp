#include <cmath>

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/program/file_names.hpp"
#include "io/program/formats.hpp"

namespace thw {
namespace {

constexpr size_t kFixedNameWidth = 8;
constexpr size_t kFixedNumberWidth = 12;

std::string fixed_mps_name(std::string_view name) {
  std::string legal(name);
  std::replace(legal.begin(), legal.end(), '\t', '_');
  return is_word(name, "'marker'") ? "marker" : legal;
}

constexpr NameRules kFixedMpsNames{"fixed MPS", fixed_mps_name, kFixedNameWidth};

// Shortens a number, writing "-0.5" as "-.5" and "1e+08" as "1e8".
std::string compact(std::string number) {
  if (const size_t start = number[0] == '-' ? 1 : 0; number.compare(start, 2, "0.") == 0) number.erase(start, 1);
  const size_t mark = number.find('e');
  if (mark == std::string::npos) return number;
  return number.substr(0, mark + 1) + std::to_string(parse_integer(number.substr(mark + 1)).value_or(0));
}

// Returns the range with the fewest digits for which rhs + sign * range is read back as `end`.
std::string exact_range(double rhs, double sign, double end) {
  const long double range = std::abs(static_cast<long double>(end) - rhs);
  for (int digits = 15; digits <= 17; ++digits) {
    std::string text = fmt::format("{:.{}g}", static_cast<double>(range), digits);
    if (range_end(rhs, sign, parse_double(text).value_or(0), text) == end) return text;
  }
  return fmt::format("{:.20e}", range);
}

class MpsWriter {
 public:
  MpsWriter(const Program& program, bool fixed)
      : program_(program),
        fixed_(fixed),
        names_(file_names(program, fixed ? kFixedMpsNames : kFreeMpsNames, warnings)) {
    text = program.name.empty() ? "NAME\n" : fmt::format("NAME          {}\n", program.name);
    if (program.maximize) text += "OBJSENSE\n    MAX\n";
    write_rows();
    write_columns();
    write_rhs_and_ranges();
    write_bounds();
    write_quadratic();
    text += "ENDATA\n";
    if (rounded_ > 0) {
      warnings.push_back(
          fmt::format("numbers that need more than the 12 characters of fixed MPS are rounded ({} in all)", rounded_));
    }
  }

  bool is_exact() const { return names_.changed == 0 && rounded_ == 0; }

  std::string text;
  Warnings warnings;

 private:
  // Writes a line. Its fields start in the columns of fixed MPS as long as they fit.
  void line(std::string_view code, std::string_view owner, std::string_view name = {}, std::string_view number = {}) {
    text += std::exchange(pending_header_, "");
    const size_t start = text.size();
    for (const auto& [field, column] : {std::pair(code, 1U), {owner, 4U}, {name, 14U}, {number, 24U}}) {
      if (field.empty()) continue;
      text.resize(std::max(start + column, text.size() + 1), ' ');
      text += field;
    }
    text += '\n';
  }

  std::string fitted(std::string exact) {
    if (!fixed_ || exact.size() <= kFixedNumberWidth) return exact;
    const double value = parse_double(exact).value_or(0);
    std::string shorter = exact = compact(exact);
    for (int digits = 12; shorter.size() > kFixedNumberWidth; --digits)
      shorter = compact(fmt::format("{:.{}g}", value, digits));
    if (shorter != exact) ++rounded_;
    return shorter;
  }
  std::string number(double value) { return fitted(fmt::format("{}", value)); }

  // The right-hand side of a ranged row is its bound of smaller size, whose digits would be lost in a sum with the
  // range.
  std::string_view row_type(size_t i) const {
    const double lower = program_.row_lower[i];
    const double upper = program_.row_upper[i];
    if (lower == upper) return "E";
    return std::abs(lower) < std::abs(upper) ? "G" : "L";
  }

  void write_rows() {
    text += "ROWS\n";
    line("N", names_.objective);
    for (size_t i = 0; i < program_.rows(); ++i) {
      if (program_.row_lower[i] > program_.row_upper[i]) {
        fail(ErrorCode::kUnsupported, "MPS cannot hold row '{}', whose lower bound exceeds its upper; write an LP file",
             excerpt(names_.rows[i]));
      }
      line(row_type(i), names_.rows[i]);
    }
  }

  void write_columns() {
    text += "COLUMNS\n";
    const Compressed columns = transpose(program_.matrix, program_.variables());
    bool in_integers = false;
    const auto mark = [&](bool integer) {
      if (std::exchange(in_integers, integer) != integer)
        text += fmt::format("    MARKER    'MARKER'                 '{}'\n", integer ? "INTORG" : "INTEND");
    };
    for (size_t j = 0; j < program_.variables(); ++j) {
      mark(program_.integer[j] != 0);
      if (program_.cost[j] != 0 || columns.line(j).size() == 0)
        line("", names_.variables[j], names_.objective, number(program_.cost[j]));
      for (int64_t k = columns.starts[j]; k < columns.starts[j + 1]; ++k)
        line("", names_.variables[j], names_.rows[columns.indices[k]], number(columns.values[k]));
    }
    mark(false);
  }

  // A free row is written as an L row with an infinite bound, since readers drop a second N row.
  void write_rhs_and_ranges() {
    text += "RHS\n";
    if (program_.constant != 0) line("", "RHS", names_.objective, number(-program_.constant));
    for (size_t i = 0; i < program_.rows(); ++i) {
      const double rhs = row_type(i) == "G" ? program_.row_lower[i] : program_.row_upper[i];
      if (rhs != 0) line("", "RHS", names_.rows[i], std::isfinite(rhs) ? number(rhs) : "1e30");
    }
    pending_header_ = "RANGES\n";
    for (size_t i = 0; i < program_.rows(); ++i) {
      const double lower = program_.row_lower[i];
      const double upper = program_.row_upper[i];
      if (lower == upper || !std::isfinite(lower) || !std::isfinite(upper)) continue;
      line("", "RANGE", names_.rows[i],
           fitted(row_type(i) == "G" ? exact_range(lower, 1, upper) : exact_range(upper, -1, lower)));
    }
  }

  // Readers differ on the default bounds of an integer column and after a negative UP, so those are written out.
  void write_bounds() {
    pending_header_ = "BOUNDS\n";
    for (size_t j = 0; j < program_.variables(); ++j) {
      const double lower = program_.lower[j];
      const double upper = program_.upper[j];
      const std::string& name = names_.variables[j];
      if (lower == upper) {
        line("FX", "BOUND", name, number(lower));
      } else if (lower == -kInfinity && upper == kInfinity) {
        line("FR", "BOUND", name);
      } else {
        if (lower == -kInfinity) line("MI", "BOUND", name);
        if (lower != -kInfinity && (lower != 0 || upper < 0)) line("LO", "BOUND", name, number(lower));
        if (upper != kInfinity) line("UP", "BOUND", name, number(upper));
        if (upper == kInfinity && program_.integer[j] != 0) line("PL", "BOUND", name);
      }
    }
  }

  void write_quadratic() {
    pending_header_ = "QUADOBJ\n";
    const Compressed& q = program_.quadratic;
    q.for_each([&](int i, int j, int64_t k) {
      if (j >= i) line("", names_.variables[i], names_.variables[j], number(q.values[k]));
    });
  }

  const Program& program_;
  bool fixed_;
  FileNames names_;
  const char* pending_header_ = "";  // It is written before the next line, so an empty section is left out.
  size_t rounded_ = 0;
};

}  // namespace

std::string mps_text(const Program& program, MpsLayout layout, Warnings& warnings) {
  const auto take = [&](MpsWriter& writer) {
    warnings = std::move(writer.warnings);
    return std::move(writer.text);
  };
  MpsWriter writer(program, layout == MpsLayout::kFixed);
  if (layout == MpsLayout::kEither && !writer.is_exact()) {
    MpsWriter fixed(program, true);
    if (fixed.is_exact()) return take(fixed);
  }
  return take(writer);
}

}  // namespace thw
