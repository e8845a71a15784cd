#include "io/program/basis_file.hpp"

#include "base/names.hpp"
#include "io/file_writer.hpp"
#include "io/program/file_names.hpp"
#include "model/program/stored.hpp"

namespace thw {
namespace {

// Returns the names with underscores for blanks, so that every name is one word.
FileNames basis_names(const Program& program) {
  Warnings ignored;
  return file_names(program, kFreeMpsNames, ignored);
}

// Clp removes the blanks from names, so each name is also looked up in that spelling.
class Spellings {
 public:
  Spellings(const std::vector<std::string>& written, std::vector<std::string> own)
      : packed_(without_blanks(std::move(own))), written_index_(written), packed_index_(packed_) {}

  std::optional<size_t> find(std::string_view name) const {
    const std::optional<size_t> found = written_index_.find(name);
    return found ? found : packed_index_.find(name);
  }

 private:
  static std::vector<std::string> without_blanks(std::vector<std::string> names) {
    for (std::string& name : names) std::erase_if(name, is_blank);
    return names;
  }

  std::vector<std::string> packed_;
  NameIndex written_index_;
  NameIndex packed_index_;
};

// A name is the next word, unless the eight columns of a fixed field hold a known name with blanks in it.
size_t take_name(const Document& document, std::string_view line, std::string_view& rest, size_t field,
                 const Spellings& index, const char* kind) {
  const std::string_view word = take_token(rest);
  if (word.empty()) document.refuse("the name of the {} is missing", kind);
  if (word.data() == line.data() + std::min(field, line.size()) && word.size() < 8) {
    const std::string_view whole = trimmed(line.substr(field, 8));
    if (const std::optional<size_t> found = index.find(kFreeMpsNames.legalize(whole))) {
      rest = line.substr(field + whole.size());
      return *found;
    }
  }
  const std::optional<size_t> found = index.find(word);
  if (!found) document.refuse("the model has no {} '{}'", kind, excerpt(word));
  return *found;
}

}  // namespace

Basis read_basis(const Program& program, const std::string& path) {
  Document document(path);
  const FileNames names = basis_names(program);
  const Spellings variables(names.variables, program.variable_names);
  const Spellings rows(names.rows, program.row_names);
  Basis basis{{}, std::vector(program.rows(), BasisStatus::kBasic)};
  for (size_t j = 0; j < program.variables(); ++j)
    basis.variables.push_back(nonbasic_status(program.lower[j], program.upper[j]));
  for (std::string_view line; document.next(line);) {
    std::string_view rest = line;
    const std::string_view code = take_token(rest);
    if (code.empty() || line[0] == '*' || is_word(code, "name")) continue;
    if (is_word(code, "endata")) return basis;
    if (!is_any_word(code, {"xl", "xu", "ll", "ul", "bs"}))
      document.refuse("the code is '{}', which is none of XL, XU, LL, UL and BS", excerpt(code));
    const BasisStatus status = is_any_word(code, {"xu", "ul"}) ? BasisStatus::kUpper : BasisStatus::kLower;
    const size_t j = take_name(document, line, rest, 4, variables, "variable");
    if (basis.variables[j] == BasisStatus::kBasic)
      document.refuse("variable '{}' is basic already", excerpt(names.variables[j]));
    basis.variables[j] = is_any_word(code, {"ll", "ul"}) ? nonbasic_status(program.lower[j], program.upper[j], status)
                                                         : BasisStatus::kBasic;
    if (!is_any_word(code, {"xl", "xu"})) continue;
    const size_t i = take_name(document, line, rest, 14, rows, "row");
    if (basis.rows[i] != BasisStatus::kBasic) document.refuse("row '{}' is nonbasic already", excerpt(names.rows[i]));
    basis.rows[i] = nonbasic_status(program.row_lower[i], program.row_upper[i], status);
  }
  document.refuse("ENDATA is missing; is the file cut off?");
}

void write_basis(const Program& program, const std::string& path) {
  const Basis& basis = program.basis;
  require(!basis.empty() || program.rows() + program.variables() == 0,
          "the problem has no basis; take one from a result with thw_problem_warm_start");
  const auto basic = std::count(basis.variables.begin(), basis.variables.end(), BasisStatus::kBasic) +
                     std::count(basis.rows.begin(), basis.rows.end(), BasisStatus::kBasic);
  require(static_cast<size_t>(basic) == program.rows(),
          "the basis has {} basic entries for {} rows, which the format cannot hold; a solve completes it", basic,
          program.rows());
  const FileNames names = basis_names(program);
  std::string text = program.name.empty() ? "NAME\n" : fmt::format("NAME          {}\n", program.name);
  size_t i = 0;
  for (size_t j = 0; j < program.variables(); ++j) {
    // Clp skips a line that has no second name.
    if (basis.variables[j] == BasisStatus::kUpper) text += fmt::format(" UL {:<8}  _dummy_\n", names.variables[j]);
    if (basis.variables[j] != BasisStatus::kBasic) continue;
    while (basis.rows[i] == BasisStatus::kBasic) ++i;
    text += fmt::format(" {} {:<8}  {}\n", basis.rows[i] == BasisStatus::kUpper ? "XU" : "XL", names.variables[j],
                        names.rows[i]);
    ++i;
  }
  write_file(path, text + "ENDATA\n");
}

}  // namespace thw
