#include <cmath>

#include "base/names.hpp"
#include "io/program/cbf_model.hpp"
#include "io/program/formats.hpp"
#include "model/program/cone_rules.hpp"

namespace thw {
namespace {

constexpr int64_t kNewestVersion = 4;

class CbfReader {
 public:
  explicit CbfReader(Document& document) : document_(document), budget_(document), model_(document) {}

  Program read() {
    while (next_line()) {
      section_ = upper_case(take_token(rest_));
      if (seen_.empty() && section_ != "VER") document_.refuse("a CBF file starts with VER");
      if (has(section_)) document_.refuse("{} comes a second time", section_);
      read_section();
      seen_.push_back(section_);
    }
    if (!has("OBJSENSE")) document_.refuse("OBJSENSE is missing; is the file cut off?");
    if ((!model_.offsets.empty() && !has("ACOORD") && !has("FCOORD")) ||
        (model_.inequalities.count() > 0 && !has("HCOORD")))
      document_.warn("constraints are declared, but have no coefficients; make sure that the file is not cut off");
    warn_of_missing_newline(document_);
    return to_program(model_, document_);
  }

 private:
  using Weights = std::vector<std::vector<double>>;

  bool has(std::string_view keyword) const { return std::count(seen_.begin(), seen_.end(), keyword) > 0; }

  bool next_line() {
    if (const std::string_view extra = take_token(rest_); !extra.empty())
      document_.refuse("'{}' stands where the line should end", excerpt(extra));
    while (document_.next(rest_)) {
      rest_ = trimmed(rest_.substr(0, rest_.find('#')));
      if (!rest_.empty()) return true;
    }
    return false;
  }

  void need_line() {
    if (!next_line()) document_.refuse("{} ends too early; is the file cut off?", section_);
  }

  int64_t integer(std::string_view role, int64_t least, int64_t most = kLargestDimension) {
    return document_.whole_number(take_token(rest_), role, least, most);
  }
  int32_t index(std::string_view role, int64_t count) { return static_cast<int32_t>(integer(role, 0, count - 1)); }
  int32_t variable() { return index("the variable", std::ssize(model_.program.cost)); }
  int32_t constraint() { return index("the constraint", std::ssize(model_.offsets)); }

  double value() { return document_.finite_number(take_token(rest_), "the value"); }

  void add_value(double& sum) {
    sum += value();
    if (!std::isfinite(sum)) document_.refuse("the repeated values add up to infinity");
  }

  // Reads a count, and then that many lines.
  template <class ReadLine>
  void read_list(const ReadLine& read_line) {
    need_line();
    for (int64_t left = integer("the number of entries", 0, kUnlimited); left > 0; --left) {
      need_line();
      read_line();
    }
  }

  void read_section() {
    Program& program = model_.program;
    if (section_ == "VER") {
      need_line();
      integer("the version", 1, kNewestVersion);
    } else if (section_ == "OBJSENSE") {
      read_sense();
    } else if (section_ == "POWCONES" || section_ == "POW*CONES") {
      read_weights(section_ == "POWCONES" ? weights_ : dual_weights_);
    } else if (section_ == "VAR") {
      program.cost.resize(read_domains(model_.variable_domains));
      program.integer.resize(program.variables());
    } else if (section_ == "CON") {
      model_.offsets.resize(read_domains(model_.constraint_domains));
    } else if (section_ == "INT") {
      read_list([&] { program.integer[variable()] = 1; });
    } else if (section_ == "PSDVAR" || section_ == "PSDCON") {
      read_orders(section_ == "PSDVAR");
    } else {
      read_coordinates();
    }
  }

  void read_coordinates() {
    if (section_ == "OBJACOORD") {
      read_list([&] { add_value(model_.program.cost[variable()]); });
    } else if (section_ == "OBJBCOORD") {
      need_line();
      add_value(model_.program.constant);
    } else if (section_ == "ACOORD") {
      read_list([&] { model_.coefficients.push_back({constraint(), variable(), value()}); });
    } else if (section_ == "BCOORD") {
      read_list([&] { add_value(model_.offsets[constraint()]); });
    } else if (section_ == "OBJFCOORD" || section_ == "FCOORD") {
      read_list([&, of_objective = section_ == "OBJFCOORD"] {
        const int32_t owner = of_objective ? MatrixEntry::kConstant : constraint();
        read_position(model_.matrix_variables, index("the matrix variable", model_.matrix_variables.count()), owner);
      });
    } else if (section_ == "DCOORD" || section_ == "HCOORD") {
      read_list([&, is_constant = section_ == "DCOORD"] {
        const int32_t matrix = index("the matrix constraint", model_.inequalities.count());
        read_position(model_.inequalities, matrix, is_constant ? MatrixEntry::kConstant : variable());
      });
    } else if (section_ == "CHANGE") {
      document_.refuse("CHANGE is not supported: a file can hold only one problem");
    } else {
      document_.refuse("'{}' is no keyword of CBF{}", excerpt(section_),
                       section_.front() <= '9' ? "; is the count of the list before it too small?" : "");
    }
  }

  void read_position(SymmetricEntries& entries, size_t matrix, int32_t owner) {
    const int32_t i = index("the row", entries.order(matrix));
    const int32_t j = index("the column", entries.order(matrix));
    entries.add(matrix, owner, i, j, value());
  }

  void read_sense() {
    need_line();
    const std::string_view sense = take_token(rest_);
    if (!is_any_word(sense, {"min", "max"})) document_.refuse("the sense is '{}', not MIN or MAX", excerpt(sense));
    model_.program.maximize = is_word(sense, "max");
  }

  void read_orders(bool of_variables) {
    read_list([&] {
      const int64_t order = integer("the order", 1);
      budget_.claim(of_variables ? order * (order + 1) / 2 : order);
      (of_variables ? model_.matrix_variables : model_.inequalities).add_matrix(static_cast<size_t>(order));
    });
  }

  void read_weights(Weights& all) {
    need_line();
    const int64_t count = integer("the number of cones", 0);
    const int64_t stated = integer("the number of weights", 0);
    int64_t found = 0;
    while (std::ssize(all) < count) {
      std::vector<double>& weights = all.emplace_back();
      read_list([&] {
        weights.push_back(value());
        if (weights.back() <= 0) document_.refuse("a weight is {}, but must be positive", weights.back());
      });
      found += std::ssize(weights);
    }
    if (found != stated) document_.refuse("{} declares {} weights, but has {}", section_, stated, found);
  }

  size_t read_domains(std::vector<CbfDomain>& domains) {
    need_line();
    const int64_t stated = integer("the size", 0);
    budget_.claim(stated);
    size_t found = 0;
    for (int64_t left = integer("the number of cones", 0); left > 0; --left) {
      need_line();
      domains.push_back(read_domain());
      found += domains.back().size;
    }
    if (found != static_cast<size_t>(stated))
      document_.refuse("{} declares a size of {}, but its cones add up to {}", section_, stated, found);
    return found;
  }

  CbfDomain read_domain() {
    const std::string word = upper_case(take_token(rest_));
    CbfDomain domain{.nonnegative = word == "L+" || word == "L=",
                     .nonpositive = word == "L-" || word == "L=",
                     .size = static_cast<size_t>(integer("the size of the cone", 0)),
                     .line = document_.line_number()};
    if (word == "F" || domain.nonnegative || domain.nonpositive) return domain;

    const size_t start = word.starts_with('@') ? word.find(':') + 1 : 0;
    const auto* name = std::find(std::begin(kCbfConeNames), std::end(kCbfConeNames), word.substr(start));
    if (name == std::end(kCbfConeNames)) document_.refuse("the cone '{}' is not supported", excerpt(word));
    const auto kind = static_cast<ConeKind>(name - std::begin(kCbfConeNames));
    if (has_exponent(kind) != (start > 0))
      document_.refuse("'{}' is no cone: only power cones name their weights, and must, as in @0:POW", excerpt(word));
    if (start > 0) domain.exponent = exponent(word, start, kind == ConeKind::kPower ? weights_ : dual_weights_);
    if (const std::string fault = cone_fault(kind, domain.size, domain.exponent); !fault.empty())
      document_.refuse("the cone '{}' is not supported in this form: {}", excerpt(word), fault);
    domain.cone = kind;
    return domain;
  }

  double exponent(std::string_view word, size_t start, const Weights& all) const {
    const std::vector<double>& weights =
        all[document_.whole_number(word.substr(1, start - 2), "the list of weights", 0, std::ssize(all) - 1)];
    if (weights.size() != 2)
      document_.refuse("the cone '{}' has {} weights, but only 2 are supported", excerpt(word), weights.size());
    return weights[0] / (weights[0] + weights[1]);
  }

  Document& document_;
  SizeBudget budget_;
  CbfModel model_;
  Weights weights_;
  Weights dual_weights_;
  std::vector<std::string> seen_;
  std::string section_;
  std::string_view rest_;
};

}  // namespace

Program read_cbf(Document& document) { return CbfReader(document).read(); }

}  // namespace thw
