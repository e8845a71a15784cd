#include <cmath>

#include "base/names.hpp"
#include "io/program/formats.hpp"
#include "io/program/mps_fields.hpp"
#include "io/program/program_builder.hpp"
#include "model/program/stored.hpp"

namespace thw {
namespace {

constexpr size_t kNone = std::numeric_limits<size_t>::max();

constexpr std::pair<std::string_view, MpsSection> kSections[] = {
    {"objsense", MpsSection::kSense},    {"objsens", MpsSection::kSense},     {"objname", MpsSection::kObjectiveName},
    {"rows", MpsSection::kRows},         {"columns", MpsSection::kColumns},   {"rhs", MpsSection::kRhs},
    {"ranges", MpsSection::kRanges},     {"bounds", MpsSection::kBounds},     {"quadobj", MpsSection::kTriangle},
    {"qsection", MpsSection::kTriangle}, {"qmatrix", MpsSection::kFullSquare}};

constexpr std::pair<std::string_view, std::string_view> kRefusedSections[] = {{"sos", "SOS constraints"},
                                                                              {"sets", "SOS constraints"},
                                                                              {"qcmatrix", "quadratic constraints"},
                                                                              {"indicators", "indicator constraints"},
                                                                              {"csection", "cone constraints"},
                                                                              {"gencons", "general constraints"},
                                                                              {"pwlobj", "piecewise-linear objectives"},
                                                                              {"lazycons", "lazy constraints"},
                                                                              {"usercuts", "user cuts"}};

class MpsParser {
 public:
  MpsParser(Document& document, bool fixed) : document_(document), builder_(document), fixed_(fixed) {}

  Program parse() {
    for (std::string_view line; document_.next(line);) {
      if (is_comment(line)) continue;
      if (is_word(trimmed(line), "endata")) return finish();
      if (is_blank(line[0]) || !read_header(line)) read_data(line);
    }
    document_.refuse("ENDATA is missing; is the file cut off?");
  }

 private:
  enum class RowKind { kObjective, kIgnored, kAtMost, kAtLeast, kEqual };

  struct Row {
    RowKind kind;
    size_t index = kNone;
    size_t last_column = kNone;
    std::optional<double> rhs;
    std::string_view range;
    int64_t line = 0;  // This is the line of its last right-hand side or range.
  };

  struct Column {
    bool has_bound = false;
    bool has_lower = false;
    int64_t upper_line = 0;
  };

  static bool is_comment(std::string_view line) { return trimmed(line).empty() || line[0] == '*'; }

  // Returns false for a data line that starts in the first column, as free MPS allows.
  bool read_header(std::string_view rest) {
    const std::string_view word = take_token(rest);
    rest = trimmed(rest);
    if (is_word(word, "name") && rows_.empty()) {
      builder_.program.name = rest;
      return true;
    }
    const bool may_be_data = !fixed_ && section_ >= MpsSection::kRows && !rest.empty();
    if (may_be_data && rest[0] != '$' && rest.find_first_of(" \t") != std::string_view::npos) return false;
    for (const auto& [keyword, what] : kRefusedSections) {
      if (is_word(word, keyword)) document_.refuse("{} (section {}) are not supported", what, word);
    }
    for (const auto& [keyword, section] : kSections) {
      if (!is_word(word, keyword)) continue;
      if (section_ == MpsSection::kSense) document_.refuse("OBJSENSE is followed by neither MIN nor MAX");
      section_ = section;
      has_rows_section_ = has_rows_section_ || section == MpsSection::kRows;
      set_.reset();
      if (rest.empty()) return true;
      if (section < MpsSection::kRows) read_data(rest);
      if (is_word(word, "qsection") && row_named(rest).kind != RowKind::kObjective)
        document_.refuse("quadratic constraints (QSECTION of row '{}') are not supported", excerpt(rest));
      return true;
    }
    if (may_be_data || section_ == MpsSection::kSense) return false;
    document_.refuse("'{}' is no section of an MPS file", excerpt(word));
  }

  void read_data(std::string_view line) {
    if (section_ < MpsSection::kRows) return read_objective_setting(trimmed(line));
    if (section_ == MpsSection::kColumns && read_marker(line)) return;
    const auto is_name = [&](std::string_view name) {
      return section_ >= MpsSection::kBounds ? builder_.find_variable(name).has_value() : row_places_.contains(name);
    };
    const MpsFields fields =
        fixed_ ? fixed_fields(document_, line, is_name) : free_fields(document_, line, section_, is_name);
    if (section_ == MpsSection::kRows) return read_row(fields);
    if (section_ == MpsSection::kBounds) return read_bound(fields);
    if (!fields.code.empty())
      document_.refuse("'{}' stands in columns 2 and 3, which must be blank", excerpt(fields.code));
    for (const MpsFields::Pair& pair : fields.pairs) {
      if (&pair != fields.pairs.data() && pair.name.empty() && pair.number.empty()) break;
      if (pair.name.empty()) document_.refuse("a name and a number must follow '{}'", excerpt(fields.owner));
      if (section_ == MpsSection::kColumns) {
        read_entry(fields.owner, pair);
      } else if (section_ > MpsSection::kBounds) {
        read_quadratic(fields.owner, pair);
      } else if (is_first_set(fields.owner)) {
        read_rhs_or_range(pair);
      }
    }
  }

  void read_objective_setting(std::string_view word) {
    if (section_ == MpsSection::kNone) document_.refuse("'{}' stands outside any section", excerpt(word));
    if (section_ == MpsSection::kObjectiveName) {
      if (has_objective_) document_.refuse("OBJNAME must come before ROWS");
      builder_.program.objective_name = word;
    } else {
      builder_.program.maximize = is_any_word(word, {"max", "maximize", "maximise"});
      if (!builder_.program.maximize && !is_any_word(word, {"min", "minimize", "minimise"}))
        document_.refuse("the sense is '{}', which is neither MIN nor MAX", excerpt(word));
    }
    section_ = MpsSection::kNone;
  }

  void read_row(const MpsFields& fields) {
    if (!is_any_word(fields.code, {"n", "l", "g", "e"}))
      document_.refuse("the row type is '{}', which is none of N, L, G and E", excerpt(fields.code));
    if (fields.owner.empty()) document_.refuse("the row has no name");
    if (!fields.pairs[0].name.empty()) document_.refuse("'{}' is one field too many", excerpt(fields.pairs[0].name));
    if (!row_places_.try_emplace(fields.owner, rows_.size()).second)
      document_.refuse("row '{}' is declared twice", excerpt(fields.owner));
    std::string& objective = builder_.program.objective_name;
    if (!is_word(fields.code, "n")) {
      const RowKind inequality = is_word(fields.code, "l") ? RowKind::kAtMost : RowKind::kAtLeast;
      rows_.push_back({is_word(fields.code, "e") ? RowKind::kEqual : inequality, builder_.add_row(fields.owner)});
    } else if (objective.empty() || objective == fields.owner) {
      objective = fields.owner;
      has_objective_ = true;
      rows_.push_back({RowKind::kObjective});
    } else {
      document_.warn("N row '{}' is not the objective, and is left out", excerpt(fields.owner));
      rows_.push_back({RowKind::kIgnored});
    }
  }

  bool read_marker(std::string_view line) {
    if (line.find('\'') == std::string_view::npos) return false;
    std::string_view word = take_token(line);
    while (!word.empty() && !is_word(word, "'marker'")) word = take_token(line);
    if (word.empty()) return false;
    const std::string_view kind = take_token(line);
    if (is_word(kind, "'sosorg'")) document_.refuse("SOS constraints (marker 'SOSORG') are not supported");
    in_integers_ = is_word(kind, "'intorg'");
    if (!in_integers_ && !is_word(kind, "'intend'"))
      document_.refuse("the marker is {}, which is neither 'INTORG' nor 'INTEND'",
                       kind.empty() ? "missing" : excerpt(kind));
    return true;
  }

  // In fixed MPS a blank name repeats the one before.
  void read_entry(std::string_view name, const MpsFields::Pair& pair) {
    if (!name.empty() && name != column_name_) {
      column_name_ = name;
      column_ = builder_.variable(name);
      if (column_ < columns_.size())
        document_.warn("column '{}' has entries further up too; they make one column", excerpt(name));
      columns_.resize(builder_.program.variables());
    }
    if (column_ == kNone) document_.refuse("the column has no name");
    if (in_integers_) builder_.program.integer[column_] = 1;
    Row& row = row_named(pair.name);
    const double value = document_.finite_number(pair.number, "the coefficient");
    if (std::exchange(row.last_column, column_) == column_)
      document_.warn("column '{}' has row '{}' twice; the entries are summed", excerpt(column_name_),
                     excerpt(pair.name));
    if (row.kind == RowKind::kObjective) builder_.add_cost(column_, value);
    if (row.index != kNone) builder_.add_entry(row.index, column_, value);
  }

  bool is_first_set(std::string_view name) {
    if (!set_) first_set_ = name;
    if (!set_ || (!name.empty() && name != *set_)) {
      set_ = name;
      if (name != first_set_) document_.warn("set '{}' is left out: only the first of a section counts", excerpt(name));
    }
    return *set_ == first_set_;
  }

  void read_rhs_or_range(const MpsFields::Pair& pair) {
    Row& row = row_named(pair.name);
    const bool is_range = section_ == MpsSection::kRanges;
    const char* role = is_range ? "the range" : "the right-hand side";
    const double value = row.kind == RowKind::kObjective ? document_.finite_number(pair.number, role)
                                                         : document_.number(pair.number, role);
    if (is_range ? !row.range.empty() : row.rhs.has_value())
      document_.refuse("{} of row '{}' is given twice", role, excerpt(pair.name));
    row.line = document_.line_number();
    if (is_range) {
      if (row.index == kNone) document_.warn("the range of N row '{}' is left out", excerpt(pair.name));
      row.range = pair.number;
    } else {
      row.rhs = value;
    }
  }

  void read_bound(const MpsFields& fields) {
    const auto is = [&](std::initializer_list<std::string_view> codes) { return is_any_word(fields.code, codes); };
    if (is({"sc", "si"})) document_.refuse("semi-continuous variables (bound type {}) are not supported", fields.code);
    if (!is({"up", "lo", "fx", "fr", "mi", "pl", "bv", "li", "ui"}))
      document_.refuse("the bound type is '{}', which is none of UP, LO, FX, FR, MI, PL, BV, LI and UI",
                       excerpt(fields.code));
    if (!fields.pairs[1].name.empty()) document_.refuse("'{}' is one field too many", excerpt(fields.pairs[1].name));
    const size_t j = column_named(fields.pairs[0].name);
    const double value = bound_needs_value(fields.code) ? document_.number(fields.pairs[0].number, "the bound") : 0;
    if (!is_first_set(fields.owner)) return;
    Program& program = builder_.program;
    if (is({"lo", "li", "fx", "bv"})) program.lower[j] = builder_.lower_bound(value);
    if (is({"up", "ui", "fx"})) program.upper[j] = builder_.upper_bound(value);
    if (is({"fr", "mi"})) program.lower[j] = -kInfinity;
    if (is({"fr", "pl"})) program.upper[j] = kInfinity;
    if (is({"bv"})) program.upper[j] = 1;
    if (is({"bv", "li", "ui"})) program.integer[j] = 1;
    columns_[j].has_bound = true;
    columns_[j].has_lower = columns_[j].has_lower || !is({"up", "ui", "pl"});
    if (is({"up", "ui"})) columns_[j].upper_line = document_.line_number();
  }

  void read_quadratic(std::string_view name, const MpsFields::Pair& pair) {
    const size_t i = column_named(name);
    const size_t j = column_named(pair.name);
    const double value = document_.finite_number(pair.number, "the coefficient");
    const bool has_mirror = section_ == MpsSection::kFullSquare && i != j;
    builder_.add_quadratic(i, j, has_mirror ? value / 2 : value);
    if (has_mirror) unmirrored_ += i < j ? 1 : -1;
  }

  Row& row_named(std::string_view name) {
    const auto found = row_places_.find(name);
    if (found == row_places_.end()) document_.refuse("row '{}' is not declared in ROWS", excerpt(name));
    return rows_[found->second];
  }

  size_t column_named(std::string_view name) const {
    if (name.empty()) document_.refuse("the name of the column is missing");
    const std::optional<size_t> found = builder_.find_variable(name);
    if (!found) document_.refuse("column '{}' is not declared in COLUMNS", excerpt(name));
    return *found;
  }

  void finish_row(const Row& row) {
    const double rhs = row.rhs.value_or(0);
    if (row.kind == RowKind::kObjective) builder_.program.constant = stored(-rhs);
    if (row.index == kNone) return;
    document_.point_at(row.line);
    double lower = row.kind == RowKind::kAtMost ? -kInfinity : rhs;
    double upper = row.kind == RowKind::kAtLeast ? kInfinity : rhs;
    if (!row.range.empty()) {
      const double range = document_.number(row.range, "the range");
      const bool downward = row.kind == RowKind::kAtMost || (row.kind == RowKind::kEqual && range < 0);
      (downward ? lower : upper) = range_end(rhs, downward ? -1 : 1, range, row.range);
    }
    builder_.program.row_lower[row.index] = builder_.lower_bound(lower);
    builder_.program.row_upper[row.index] = builder_.upper_bound(upper);
  }

  void finish_column(size_t j) {
    Program& program = builder_.program;
    if (program.integer[j] != 0 && !columns_[j].has_bound) program.upper[j] = 1;
    if (program.upper[j] >= 0 || columns_[j].has_lower) return;
    program.lower[j] = -kInfinity;
    document_.point_at(columns_[j].upper_line);
    document_.warn("column '{}' has a negative upper bound and no lower one, so its lower bound is -infinity, not 0",
                   excerpt(program.variable_names[j]));
  }

  Program finish() {
    if (!has_rows_section_) document_.refuse("there is no ROWS section");
    if (!has_objective_ && !builder_.program.objective_name.empty())
      document_.refuse("OBJNAME names '{}', which is no N row", excerpt(builder_.program.objective_name));
    if (unmirrored_ != 0)
      document_.warn("QMATRIX lacks mirror entries, so Q is its symmetric part; one triangle belongs in QUADOBJ");
    for (std::string_view line; document_.next(line);) {
      if (is_comment(line)) continue;
      document_.warn("the text after ENDATA is left out");
      break;
    }
    for (const Row& row : rows_) finish_row(row);
    for (size_t j = 0; j < columns_.size(); ++j) finish_column(j);
    return builder_.finish();
  }

  Document& document_;
  ProgramBuilder builder_;
  bool fixed_;
  MpsSection section_ = MpsSection::kNone;
  bool has_rows_section_ = false;
  bool has_objective_ = false;
  std::vector<Row> rows_;
  std::unordered_map<std::string_view, size_t> row_places_;
  std::vector<Column> columns_;
  std::string_view column_name_;
  size_t column_ = kNone;
  bool in_integers_ = false;
  std::string_view first_set_;
  std::optional<std::string_view> set_;
  int64_t unmirrored_ = 0;  // This counts the entries of QMATRIX above the diagonal, less those below.
};

}  // namespace

// The fixed layout is tried first, because it is stricter and a free file fails it within a few lines. If both fail,
// the error comes from the parser that read further.
Program read_mps(Document& document, MpsLayout layout) {
  if (layout != MpsLayout::kEither) return MpsParser(document, layout == MpsLayout::kFixed).parse();
  try {
    return MpsParser(document, true).parse();
  } catch (const Error& as_fixed) {
    const int64_t reached = document.lines_read();
    document.rewind();
    try {
      return MpsParser(document, false).parse();
    } catch (const Error&) {
      if (document.lines_read() >= reached) throw;
      throw as_fixed;
    }
  }
}

}  // namespace thw
