#include <cmath>

#include "io/program/coordinates.hpp"
#include "io/program/formats.hpp"
#include "model/program/stored.hpp"

namespace thw {
namespace {

void require_plain(const Program& program) {
  const char* obstacle = program.is_quadratic()        ? "a quadratic objective"
                         : !program.cones.empty()      ? "cones; CBF can"
                         : program.integer_count() > 0 ? "integer variables; CBF can"
                         : program.constant != 0       ? "a constant in the objective; CBF can"
                                                       : nullptr;
  if (obstacle != nullptr) fail(ErrorCode::kUnsupported, "SDPA cannot hold {}", obstacle);
}

class SdpaWriter {
 public:
  explicit SdpaWriter(const Program& program) : program_(program), matrices_(program.variables() + 1) {}

  std::string write(Warnings& warnings) {
    std::string sizes;
    for (const MatrixInequality& inequality : program_.matrix_inequalities) {
      for (const auto& [variable, row, col, value] : inequality.entries) add(variable, row, col, value);
      sizes += fmt::format("{} ", inequality.order);
      ++blocks_;
    }
    if (!add_diagonal_block()) {
      warnings.emplace_back(
          "SDPA has only rows with a lower side, so each finite side of a row or variable becomes one of those");
    }
    if (diagonal_ > 0) {
      sizes += fmt::format("-{}", diagonal_);
      ++blocks_;
    }
    std::string costs;
    for (const double cost : program_.cost) costs += fmt::format("{} ", stored(program_.sense() * cost));
    std::string text = fmt::format("{}\n{}\n{}\n{}\n", program_.variables(), blocks_, trimmed(sizes), trimmed(costs));
    for (size_t k = 0; k < matrices_.size(); ++k) {
      // A matrix without entries would look like a truncated file, so it gets an entry of 0.
      if (k > 0 && blocks_ > 0 && matrices_[k].count == 0) matrices_[k].add("{} 1 1 1 0", k);
      text += matrices_[k].text;
    }
    return text;
  }

 private:
  // Adds an entry to the current block. The constant matrix is -F_0.
  void add(int64_t variable, size_t row, size_t col, double value) {
    if (value == 0) return;
    matrices_[variable + 1].add("{} {} {} {} {}", variable + 1, blocks_ + 1, row + 1, col + 1,
                                variable == MatrixEntry::kConstant ? -value : value);
  }

  // Adds a'x - lower >= 0 and upper - a'x >= 0, each if its bound is finite.
  void add_bounds(std::span<const int32_t> variables, ConstVector values, double lower, double upper) {
    for (const auto& [sign, bound] : {std::pair(1.0, lower), std::pair(-1.0, upper)}) {
      if (!std::isfinite(bound)) continue;
      for (size_t k = 0; k < values.size(); ++k) add(variables[k], diagonal_, diagonal_, sign * values[k]);
      add(MatrixEntry::kConstant, diagonal_, diagonal_, -sign * bound);
      ++diagonal_;
    }
  }

  // Returns whether the block will be read back as the same rows and bounds.
  bool add_diagonal_block() {
    const Compressed& a = program_.matrix;
    bool same = true;
    for (size_t i = 0; i < program_.rows(); ++i) {
      add_bounds(a.line(i).of(std::span(a.indices)), a.line(i).of(ConstVector(a.values)), program_.row_lower[i],
                 program_.row_upper[i]);
      same = same && std::isfinite(program_.row_lower[i]) && !std::isfinite(program_.row_upper[i]);
    }
    const double one = 1;
    for (int32_t j = 0; static_cast<size_t>(j) < program_.variables(); ++j)
      add_bounds({&j, 1}, {&one, 1}, program_.lower[j], program_.upper[j]);
    return same && diagonal_ == program_.rows();
  }

  const Program& program_;
  std::vector<CountedLines> matrices_;
  size_t blocks_ = 0;
  size_t diagonal_ = 0;
};

}  // namespace

std::string sdpa_text(const Program& program, Warnings& warnings) {
  require_plain(program);
  warn_of_lost_names(program, "SDPA", warnings);
  if (program.maximize) warnings.emplace_back("SDPA only minimizes, so the objective changes its sign");
  return SdpaWriter(program).write(warnings);
}

}  // namespace thw
