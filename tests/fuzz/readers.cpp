#include "fuzz/readers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <filesystem>
#include <thalweg/thalweg.hpp>

#include "cli/fitted_model.hpp"

namespace testing_support {
namespace {

using namespace thalweg;
using Path = const std::string&;

// Larger things are read, but not looked at.
constexpr std::int64_t kSmall = 40;

template <class List>
std::string listed(const List& list) {
  return fmt::format("[{}]", fmt::join(list, " "));
}

std::string text_of(const Matrix& matrix) {
  if (std::max(matrix.rows(), matrix.cols()) > kSmall) return "large";
  return fmt::format("{} by {} {}", matrix.rows(), matrix.cols(), listed(matrix.to_dense()));
}

bool is_small(const Program& model) {
  std::int64_t size = std::max({model.dimension(), model.rows(), model.cone_rows()});
  for (std::int64_t k = 0; size <= kSmall && k < model.matrix_inequality_count(); ++k)
    size += model.matrix_inequality_order(k);
  return size <= kSmall;
}

std::string numbers_of(const Program& model) {
  std::string text =
      fmt::format("{} {} {} {} {} {} {} ", model.maximizes(), model.constant(), listed(model.cost()),
                  listed(model.lower()), listed(model.upper()), listed(model.row_lower()), listed(model.row_upper()));
  for (const bool is_integer : model.integrality()) text += is_integer ? 'i' : 'c';
  text +=
      text_of(model.matrix()) + text_of(model.quadratic()) + text_of(model.cone_matrix()) + listed(model.cone_offset());
  for (std::int64_t k = 0; k < model.matrix_inequality_count(); ++k) {
    for (const auto& [variable, row, col, value] : model.matrix_inequality_entries(k))
      text += fmt::format("({} {} {} {} {})", k, variable, row, col, value);
  }
  return text;
}

std::string text_of(const Program& model) {
  if (!is_small(model)) return "large";
  std::string text = numbers_of(model) + model.name();
  for (std::int64_t j = 0; j < model.dimension(); ++j) text += "|" + model.variable_name(j);
  for (std::int64_t i = 0; i < model.rows(); ++i) text += "|" + model.row_name(i);
  return text;
}

std::string text_of(const Dataset& data) {
  return text_of(data.features()) + listed(data.labels()) + listed(data.names("features")) +
         listed(data.names("classes"));
}

// A model that is written without a warning comes back the same, and any model can be given to the solver.
void write_and_solve(Path path, const char* format) {
  const Program model = Program::read(path, format);
  if (!is_small(model)) return;
  Solver().set("max_iterations", 30).set("threads", 1).solve(model);
  const std::string copy = std::filesystem::temp_directory_path() / fmt::format("thalweg-copy-{}", getpid());
  const bool is_exact = model.write(copy, format).empty();
  std::string numbers;
  try {
    numbers = numbers_of(Program::read(copy, format));
  } catch (const Error& error) {
    throw std::logic_error(fmt::format("the written model is refused: {}", error.what()));
  }
  unlink(copy.c_str());
  if (is_exact && numbers != numbers_of(model))
    throw std::logic_error(fmt::format("{}\nwas written and read as\n{}", numbers_of(model), numbers));
}

template <const char* kFormat>
Reader model_reader() {
  return {kFormat, [](Path path) { return text_of(Program::read(path, kFormat)); },
          [](Path path) { write_and_solve(path, kFormat); }};
}

constexpr char kMps[] = "mps";
constexpr char kLp[] = "lp";
constexpr char kCbf[] = "cbf";
constexpr char kSdpa[] = "sdpa";

// An .nl model may be nonlinear, so it is compared by its numbers and by where a few iterations take it.
std::string read_nl(Path path) {
  const Program model = Program::read(path, "nl");
  if (!is_small(model) || model.nonlinear_rows() > kSmall) return "large";
  return text_of(model) + listed(Solver().set("max_iterations", 30).set("threads", 1).solve(model).x());
}

Program sample_model(const char* format) { return Program::read(sample_of({format}), format); }

std::string read_solution(Path path) {
  static const Program linear = sample_model("lp");
  static const Program conic = sample_model("cbf");
  const Program& model = read_file(path).starts_with("thalweg-solution 2") ? conic : linear;
  return model.check_file(path).message();
}

std::string read_basis(Path path) {
  Program model = sample_model("lp");
  model.read_basis(path);
  return fmt::format("{}", Solver("simplex").set("relax_integers", 1).solve(model).iterations());
}

std::string read_run(Path path) {
  const Problem problem(Function(2, [](std::span<const double> x) { return x[0] * x[0] + 3 * x[1] * x[1]; }));
  Run run = Solver().load(problem, path);
  run.set("max_evaluations", 300).set("max_iterations", 300).finish();
  return listed(run.result().x());
}

std::string read_model(Path path) {
  const cli::FittedModel model = cli::FittedModel::read(path);
  return model.loss + listed(model.weights[0]) + listed(model.intercepts) + listed(model.feature_names);
}

std::string read_formula(Path path) {
  std::string text = read_file(path);
  const Texts names = formula_names(text);
  if (std::ssize(names) > kSmall) return "large";
  const std::vector<double> x(names.size(), 0.5);
  if (text.find_first_of("<>=") == std::string::npos) {
    const Function f = Function::from_formula(text, names);
    return fmt::format("{} {} {}", listed(names), f(x), listed(f.hessian_product(x, x)));
  }
  Problem problem(Function::squared_l2_norm(std::ssize(names)));
  return problem.set_formula_constraints({text}, names).check_kkt(x).message();
}

}  // namespace

const std::vector<Reader>& readers() {
  static const std::vector<Reader> all{
      model_reader<kMps>(),
      model_reader<kLp>(),
      model_reader<kCbf>(),
      model_reader<kSdpa>(),
      {"nl", read_nl},
      {"libsvm", [](Path path) { return text_of(Dataset::read_libsvm(path)); }},
      {"csv", [](Path path) { return text_of(Dataset::read_csv(path)); }},
      {"matrix-market", [](Path path) { return text_of(Matrix::read_matrix_market(path)); }},
      {"solution", read_solution},
      {"basis", read_basis},
      {"run", read_run},
      {"model", read_model},
      {"formula", read_formula}};
  return all;
}

std::string corpus_of(const Reader& reader) { return fmt::format("{}/fuzz/corpus/{}", THALWEG_TESTS, reader.name); }

std::string sample_of(const Reader& reader) { return corpus_of(reader) + "/sample"; }

void put_through(const Reader& reader, const std::string& path) {
  try {
    reader.read(path);
    if (reader.exercise != nullptr) reader.exercise(path);
  } catch (const Error& error) {
    if (error.code() == THW_ERROR_INTERNAL) throw;
  } catch (const std::runtime_error&) {
    // The program's way to refuse.
  }
}

}  // namespace testing_support
