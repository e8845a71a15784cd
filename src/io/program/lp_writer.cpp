#include <cmath>

#include "io/program/file_names.hpp"
#include "io/program/formats.hpp"
#include "io/program/lp_tokens.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

constexpr size_t kLineWidth = 100;
constexpr NameRules kLpNames{"an LP file", lp_name};

class LpWriter {
 public:
  LpWriter(const Program& program, Warnings& warnings)
      : program_(program), warnings_(warnings), names_(file_names(program, kLpNames, warnings)) {}

  std::string write() {
    if (!program_.name.empty()) text_ = fmt::format("\\Problem name: {}\n", program_.name);
    write_objective();
    write_rows();
    write_bounds();
    if (program_.integer_count() > 0) new_line("\nGenerals\n");
    for (size_t j = 0; j < program_.variables(); ++j) {
      if (program_.integer[j] != 0) add(names_.variables[j]);
    }
    text_ += "\nEnd\n";
    return std::move(text_);
  }

 private:
  void new_line(std::string_view start) {
    line_start_ = text_.size();
    text_ += start;
  }

  // Appends a piece of text, on a new line if it does not fit. A piece is never split.
  void add(std::string_view piece) {
    if (text_.size() - line_start_ + piece.size() > kLineWidth && text_.back() != '\n') new_line("\n  ");
    text_.append(" ").append(piece);
  }

  void add_term(double value, std::string_view factor) {
    const char sign = value < 0 ? '-' : '+';
    add(std::abs(value) == 1 ? fmt::format("{} {}", sign, factor)
                             : fmt::format("{} {} {}", sign, std::abs(value), factor));
  }

  // Readers number the variables in order of appearance, so all of them are listed here, even those without a cost.
  void write_objective() {
    text_ += program_.maximize ? "Maximize" : "Minimize";
    new_line(program_.objective_name.empty() ? "\n" : fmt::format("\n {}:", names_.objective));
    for (size_t j = 0; j < program_.variables(); ++j) add_term(program_.cost[j], names_.variables[j]);
    if (program_.is_quadratic()) write_quadratic();
    if (program_.constant != 0)
      add(fmt::format("{} {}", program_.constant < 0 ? '-' : '+', std::abs(program_.constant)));
  }

  void write_quadratic() {
    const Compressed& q = program_.quadratic;
    add("+ [");
    q.for_each([&](int i, int j, int64_t k) {
      if (j == i) add_term(q.values[k], names_.variables[i] + " ^ 2");
      if (j <= i) return;
      require(std::isfinite(2 * q.values[k]), "twice the entry {} of Q overflows; write an MPS file", q.values[k]);
      add_term(2 * q.values[k], names_.variables[i] + " * " + names_.variables[j]);
    });
    add("] / 2");
  }

  void write_rows() {
    const Compressed& matrix = program_.matrix;
    size_t ranged_rows = 0;
    text_ += "\nSubject To";
    for (size_t i = 0; i < program_.rows(); ++i) {
      const double lower = program_.row_lower[i];
      const double upper = program_.row_upper[i];
      const bool ranged = lower != upper && std::isfinite(lower) && std::isfinite(upper);
      ranged_rows += ranged ? 1 : 0;
      new_line(fmt::format("\n {}:", names_.rows[i]));
      if (ranged) add(fmt::format("{} <=", lower));
      for_entries(matrix, i, [&](size_t j, double value) { add_term(value, names_.variables[j]); });
      if (matrix.line(i).size() == 0) add(program_.variables() > 0 ? "0 " + names_.variables[0] : "0");
      if (std::isfinite(upper)) {
        text_ += fmt::format(" {} {}", lower == upper ? "=" : "<=", upper);
      } else {
        text_ += fmt::format(" >= {}", std::isfinite(lower) ? lower : -1e30);
      }
    }
    if (ranged_rows > 0) {
      warnings_.push_back(fmt::format(
          "ranged rows ({} in all) are written as 'lower <= sum <= upper', which not every reader of LP files takes",
          ranged_rows));
    }
  }

  void write_bounds() {
    const char* heading = "\nBounds";
    for (size_t j = 0; j < program_.variables(); ++j) {
      const double lower = program_.lower[j];
      const double upper = program_.upper[j];
      const std::string& name = names_.variables[j];
      if (lower == 0 && upper == kInfinity) continue;
      text_ += std::exchange(heading, "");
      if (lower == upper) {
        text_ += fmt::format("\n {} = {}", name, lower);
      } else if (upper != kInfinity) {
        text_ += fmt::format("\n {} <= {} <= {}", lower, name, upper);
      } else {
        text_ += lower == -kInfinity ? fmt::format("\n {} free", name) : fmt::format("\n {} >= {}", name, lower);
      }
    }
  }

  const Program& program_;
  Warnings& warnings_;
  FileNames names_;
  std::string text_;
  size_t line_start_ = 0;
};

}  // namespace

std::string lp_text(const Program& program, Warnings& warnings) { return LpWriter(program, warnings).write(); }

}  // namespace thw
