#include <cmath>

#include "io/program/coordinates.hpp"
#include "io/program/formats.hpp"
#include "model/program/cone_rules.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

std::string_view linear_cone(bool has_lower, bool has_upper) {
  if (has_lower) return has_upper ? "L=" : "L+";
  return has_upper ? "L-" : "F";
}

// Collects the lines of a VAR or CON section. Neighbours in the same linear cone share a line.
class Domains {
 public:
  void add_linear(std::string_view name) {
    if (runs_.empty() || runs_.back().first != name) runs_.emplace_back(name, 0);
    ++runs_.back().second;
    ++size_;
  }
  void add_cone(std::string name, size_t size) {
    runs_.emplace_back(std::move(name), size);
    size_ += size;
  }

  std::string section(std::string_view keyword) const {
    CountedLines lines;
    for (const auto& [name, size] : runs_) lines.add("{} {}", name, size);
    return fmt::format("\n{}\n{} {}\n{}", keyword, size_, lines.count, lines.text);
  }

 private:
  std::vector<std::pair<std::string, size_t>> runs_;
  size_t size_ = 0;
};

std::string section(std::string_view keyword, const CountedLines& lines) {
  return lines.count == 0 ? "" : fmt::format("\n{}\n{}\n{}", keyword, lines.count, lines.text);
}

// Each cone has the three lines 2, a and 1 - a. In floating point the two weights add up to exactly 1.
std::string weights_section(std::string_view keyword, const CountedLines& cones) {
  return cones.count == 0 ? "" : fmt::format("\n{}\n{} {}\n{}", keyword, cones.count, 2 * cones.count, cones.text);
}

// Returns the oldest version of CBF that has this cone.
int version_for(ConeKind kind) {
  if (kind == ConeKind::kOneNorm || kind == ConeKind::kMaxNorm) return 4;
  if (has_exponent(kind)) return 3;
  return kind == ConeKind::kExponential || kind == ConeKind::kDualExponential ? 2 : 1;
}

class CbfWriter {
 public:
  CbfWriter(const Program& program, Warnings& warnings) : program_(program), warnings_(warnings) {}

  std::string write() {
    add_rows();
    add_variables();
    add_cones();
    add_matrix_inequalities();
    std::string text = fmt::format("VER\n{}\n", version_);
    text += weights_section("POWCONES", weights_) + weights_section("POW*CONES", dual_weights_);
    text += fmt::format("\nOBJSENSE\n{}\n", program_.maximize ? "MAX" : "MIN");
    text += variables_.section("VAR") + section("INT", integers_) + section("PSDCON", orders_);
    if (rows_ > 0) text += constraints_.section("CON");
    text += section("OBJACOORD", costs_);
    if (program_.constant != 0) text += fmt::format("\nOBJBCOORD\n{}\n", program_.constant);
    text += section("ACOORD", a_);
    text += section("BCOORD", b_);
    text += section("HCOORD", h_);
    text += section("DCOORD", d_);
    return text;
  }

 private:
  void end_row(double offset) {
    if (offset != 0) b_.add("{} {}", rows_, offset);
    ++rows_;
  }

  void add_row(const Compressed& matrix, size_t i, double offset) {
    for_entries(matrix, i, [&](int32_t j, double value) { a_.add("{} {} {}", rows_, j, value); });
    end_row(offset);
  }

  // The upper bounds of ranged rows are written after all rows, so that the rows keep their indices.
  void add_rows() {
    std::vector<size_t> ranged;
    for (size_t i = 0; i < program_.rows(); ++i) {
      const double lower = program_.row_lower[i];
      const double upper = program_.row_upper[i];
      const bool is_ranged = std::isfinite(lower) && std::isfinite(upper) && lower != upper;
      if (is_ranged) ranged.push_back(i);
      constraints_.add_linear(linear_cone(std::isfinite(lower), std::isfinite(upper) && !is_ranged));
      add_row(program_.matrix, i, std::isfinite(lower) ? -lower : std::isfinite(upper) ? -upper : 0);
    }
    for (const size_t i : ranged) {
      constraints_.add_linear("L-");
      add_row(program_.matrix, i, -program_.row_upper[i]);
    }
    if (!ranged.empty())
      warnings_.push_back(fmt::format("CBF has no ranged rows, so each ({} in all) becomes two", ranged.size()));
  }

  void add_bound(size_t j, std::string_view cone, double bound) {
    if (bound == 0 || !std::isfinite(bound)) return;
    constraints_.add_linear(cone);
    a_.add("{} {} 1", rows_, j);
    end_row(-bound);
  }

  void add_variables() {
    const size_t rows_before = rows_;
    for (size_t j = 0; j < program_.variables(); ++j) {
      const double lower = program_.lower[j];
      const double upper = program_.upper[j];
      variables_.add_linear(linear_cone(lower == 0, upper == 0));
      add_bound(j, lower == upper ? "L=" : "L+", lower);
      if (lower != upper) add_bound(j, "L-", upper);
      if (program_.cost[j] != 0) costs_.add("{} {}", j, program_.cost[j]);
      if (program_.integer[j] != 0) integers_.add("{}", j);
    }
    if (rows_ > rows_before)
      warnings_.push_back(
          fmt::format("CBF has no bounds but 0, so the others ({} in all) become rows", rows_ - rows_before));
  }

  void add_cones() {
    for (const Cone& cone : program_.cones) {
      std::string name(kCbfConeNames[static_cast<size_t>(cone.kind)]);
      if (has_exponent(cone.kind)) {
        CountedLines& weights = cone.kind == ConeKind::kPower ? weights_ : dual_weights_;
        name = fmt::format("@{}:{}", weights.count, name);
        weights.add("2\n{}\n{}", cone.exponent, 1 - cone.exponent);
      }
      version_ = std::max(version_, version_for(cone.kind));
      constraints_.add_cone(std::move(name), cone.rows.size());
      for (size_t i = cone.rows.begin; i < cone.rows.end; ++i)
        add_row(program_.cone_matrix, i, program_.cone_offset[i]);
    }
  }

  // The entries are written in the lower triangle, as is usual in CBF.
  void add_matrix_inequalities() {
    for (const MatrixInequality& inequality : program_.matrix_inequalities) {
      for (const auto& [variable, row, col, value] : inequality.entries) {
        if (variable == MatrixEntry::kConstant) {
          d_.add("{} {} {} {}", orders_.count, col, row, value);
        } else {
          h_.add("{} {} {} {} {}", orders_.count, variable, col, row, value);
        }
      }
      orders_.add("{}", inequality.order);
    }
  }

  const Program& program_;
  Warnings& warnings_;
  int version_ = 1;
  size_t rows_ = 0;
  Domains variables_, constraints_;
  CountedLines weights_, dual_weights_, integers_, orders_, costs_, a_, b_, h_, d_;
};

}  // namespace

std::string cbf_text(const Program& program, Warnings& warnings) {
  if (program.is_quadratic())
    fail(ErrorCode::kUnsupported, "CBF cannot hold a quadratic objective; state it as a constraint on a new variable");
  warn_of_lost_names(program, "CBF", warnings);
  return CbfWriter(program, warnings).write();
}

}  // namespace thw
