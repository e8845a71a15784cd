#include <cmath>
#include <unordered_set>

#include "base/names.hpp"
#include "io/program/formats.hpp"
#include "io/program/lp_tokens.hpp"
#include "io/program/program_builder.hpp"
#include "model/program/stored.hpp"

namespace thw {
namespace {

// Returns -1 for "at most", 0 for "equal" and 1 for "at least".
int direction(std::string_view relation) {
  if (relation.find('<') != std::string_view::npos) return -1;
  return relation.find('>') != std::string_view::npos ? 1 : 0;
}

class LpParser {
 public:
  explicit LpParser(Document& document) : document_(document), tokens_(document), builder_(document) {}

  Program parse() {
    read_objective();
    for (;;) {
      const LpTokens::Heading heading = tokens_.heading();
      if (heading.section == LpSection::kNone) unexpected("a sign, or a section such as 'Subject To',");
      for (size_t k = 0; k < heading.tokens; ++k) tokens_.take();
      if (heading.section == LpSection::kEnd) return finish();
      while (!at_section_end()) read_statement(heading);
    }
  }

 private:
  struct Sum {
    double constant = 0;
    bool has_variables = false;
  };

  bool at(LpToken::Kind kind, size_t ahead = 0) { return tokens_.peek(ahead).kind == kind; }
  bool at_section_end() { return at(LpToken::kEndOfFile) || tokens_.heading().section != LpSection::kNone; }
  bool at_label() { return (at(LpToken::kName) || at(LpToken::kNumber)) && tokens_.peek(1).is(':'); }
  bool at_variable() { return at(LpToken::kName) && !at_label() && !at_section_end(); }

  [[noreturn]] void unexpected(std::string_view wanted) {
    const LpToken token = tokens_.take();
    if (token.kind == LpToken::kEndOfFile) document_.refuse("'End' is missing; is the file cut off?");
    document_.refuse("{} should stand before '{}'", wanted, excerpt(token.text));
  }

  bool accept(char symbol) {
    if (!tokens_.peek().is(symbol)) return false;
    tokens_.take();
    return true;
  }

  std::string_view take_label() {
    if (!at_label()) return {};
    const std::string_view label = tokens_.take().text;
    tokens_.take();
    return label;
  }

  double take_signs() {
    double sign = 1;
    while (at(LpToken::kSign)) sign *= tokens_.take().text == "-" ? -1 : 1;
    return sign;
  }

  double take_number() {
    const double sign = take_signs();
    if (!at(LpToken::kNumber) || at_label()) unexpected("a number");
    return sign * document_.number(tokens_.take().text, "the number");
  }

  int take_relation() {
    if (!at(LpToken::kRelation)) unexpected("a sign or one of <=, >= and =");
    return direction(tokens_.take().text);
  }

  size_t take_variable() {
    if (!at_variable()) unexpected("a variable");
    return builder_.variable(tokens_.take().text);
  }

  double finite(double value) const {
    if (!std::isfinite(value)) document_.refuse("a coefficient or constant is not finite");
    return value;
  }

  // Reads the terms of a row, or those of the objective if no row is given.
  Sum read_sum(std::optional<size_t> row) {
    Sum sum;
    do {
      double value = take_signs();
      const bool has_number = at(LpToken::kNumber) && !at_label();
      if (has_number) value *= take_number();
      if (tokens_.peek().is('[')) {
        tokens_.take();
        if (row) document_.refuse("quadratic constraints are not supported");
        read_quadratic(value);
      } else if (!has_number || accept('*') || at_variable()) {
        const size_t j = take_variable();
        if (accept('^') || accept('*'))
          document_.refuse("{}",
                           row ? "quadratic constraints are not supported" : "a quadratic term must stand in [ ]");
        row ? builder_.add_entry(*row, j, finite(value)) : builder_.add_cost(j, finite(value));
        sum.has_variables = true;
      } else {
        sum.constant += value;
      }
    } while (at(LpToken::kSign));
    return sum;
  }

  // Inside [ ] / 2, the term a x^2 puts a on the diagonal of Q, and a x * y puts a / 2 in both triangles.
  void read_quadratic(double factor) {
    std::vector<std::tuple<size_t, size_t, double>> terms;
    while (!accept(']')) {
      if (!terms.empty() && !at(LpToken::kSign)) unexpected("a sign or ']'");
      double value = take_signs();
      if (at(LpToken::kNumber)) value *= take_number();
      accept('*');
      const size_t i = take_variable();
      const bool square = accept('^');
      if (square && take_number() != 2) document_.refuse("the only power that is supported is 2");
      if (!square && !accept('*')) unexpected("'^' or '*'");
      terms.emplace_back(i, square ? i : take_variable(), value);
    }
    const bool halved = accept('/');
    if (halved && take_number() != 2) document_.refuse("a quadratic term can only be divided by 2");
    for (const auto& [i, j, value] : terms)
      builder_.add_quadratic(i, j, finite(value * (factor * (halved ? 1 : 2) / (i == j ? 1 : 2))));
  }

  void read_objective() {
    const std::string_view sense = tokens_.peek().text;
    builder_.program.maximize = is_any_word(sense, {"max", "maximize", "maximise", "maximum"});
    if (!builder_.program.maximize && !is_any_word(sense, {"min", "minimize", "minimise", "minimum"}))
      unexpected("'Minimize' or 'Maximize'");
    tokens_.take();
    builder_.program.objective_name = take_label();
    if (!at_section_end()) builder_.program.constant = finite(read_sum(std::nullopt).constant);
  }

  void read_statement(const LpTokens::Heading& heading) {
    if (heading.section == LpSection::kRefused) document_.refuse("{} are not supported", heading.refused);
    if (heading.section == LpSection::kRows) return read_row();
    if (heading.section == LpSection::kBounds) return read_bound();
    const size_t j = take_variable();
    builder_.program.integer[j] = 1;
    if (heading.section == LpSection::kBinaries) binaries_.push_back(j);
  }

  // Returns whether only a number is left of the row, as in "0 >= 1".
  bool at_last_number() {
    const size_t signs = at(LpToken::kSign) ? 1 : 0;
    return at(LpToken::kNumber, signs) && tokens_.peek(signs + 1).starts_line;
  }

  // Reads a row of the form sum <= number, number <= sum, or number <= sum <= number.
  void read_row() {
    const std::string_view name = take_label();
    if (!name.empty() && !row_names_.insert(name).second) document_.refuse("row '{}' is declared twice", excerpt(name));
    const size_t i = builder_.add_row(name);
    const auto set_bound = [&](int relation, double value, const Sum& sum) {
      if (relation >= 0) builder_.program.row_lower[i] = builder_.lower_bound(value - finite(sum.constant));
      if (relation <= 0) builder_.program.row_upper[i] = builder_.upper_bound(value - finite(sum.constant));
    };
    const Sum left = read_sum(i);
    const int relation = take_relation();
    if (left.has_variables || at_last_number()) {
      if (at_variable()) document_.refuse("a variable stands on the right of the relation; move it to the left");
      set_bound(relation, take_number(), left);
    } else {
      const Sum middle = read_sum(i);
      set_bound(-relation, left.constant, middle);
      if (at(LpToken::kRelation)) set_bound(relation, take_second_bound(relation), middle);
    }
    if (tokens_.peek().starts_line || at_label()) return;
    if (tokens_.peek().text == "-" && tokens_.peek(1).text == ">")
      document_.refuse("indicator constraints are not supported");
    document_.refuse("'{}' follows the right-hand side, which must be a single number", excerpt(tokens_.peek().text));
  }

  // Takes the relation and the number that end "number <= ... <= number".
  double take_second_bound(int first) {
    if (take_relation() != first || first == 0) document_.refuse("two relations must be both <= or both >=");
    return take_number();
  }

  void read_bound() {
    const auto set_bound = [&](size_t j, int relation, double value) {
      if (relation >= 0) builder_.program.lower[j] = builder_.lower_bound(value);
      if (relation <= 0) builder_.program.upper[j] = builder_.upper_bound(value);
      if (relation >= 0) has_lower_.insert(j);
      if (relation < 0 && value < 0) negative_uppers_.emplace_back(j, document_.line_number());
    };
    if (!at(LpToken::kName)) {
      const double value = take_number();
      const int relation = take_relation();
      const size_t j = take_variable();
      set_bound(j, -relation, value);
      if (at(LpToken::kRelation)) set_bound(j, relation, take_second_bound(relation));
      return;
    }
    const size_t j = take_variable();
    if (is_word(tokens_.peek().text, "free")) {
      tokens_.take();
      set_bound(j, 1, -kInfinity);
      set_bound(j, -1, kInfinity);
    } else {
      if (!at(LpToken::kRelation)) unexpected("'free' or one of <=, >= and =");
      const int relation = take_relation();
      set_bound(j, relation, take_number());
    }
  }

  Program finish() {
    Program& program = builder_.program;
    if (!at(LpToken::kEndOfFile)) document_.refuse("'{}' follows 'End'", excerpt(tokens_.take().text));
    for (const size_t j : binaries_) {
      program.lower[j] = std::max(program.lower[j], 0.0);
      program.upper[j] = std::min(program.upper[j], 1.0);
    }
    for (const auto& [j, line] : negative_uppers_) {
      if (has_lower_.contains(j)) continue;
      document_.point_at(line);
      document_.warn("variable '{}' has a negative upper bound, and its lower bound stays 0; write -inf for none",
                     excerpt(program.variable_names[j]));
    }
    program.name = tokens_.problem_name();
    return builder_.finish();
  }

  Document& document_;
  LpTokens tokens_;
  ProgramBuilder builder_;
  std::unordered_set<std::string_view> row_names_;
  std::unordered_set<size_t> has_lower_;
  std::vector<std::pair<size_t, int64_t>> negative_uppers_;  // Each pair is a variable and a line number.
  std::vector<size_t> binaries_;
};

}  // namespace

Program read_lp(Document& document) { return LpParser(document).parse(); }

}  // namespace thw
