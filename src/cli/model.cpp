#include "cli/model.hpp"

#include <fmt/core.h>

namespace thalweg::cli {

LinearProblem read_model(const ModelArguments& arguments) {
  LinearProblem::Warnings warnings;
  LinearProblem model = LinearProblem::read(arguments.file, arguments.format, &warnings);
  print_warnings(warnings);
  for (std::int64_t j = 0; arguments.relax && j < model.dimension(); ++j) model.set_integer(j, false);
  return model;
}

void print_warnings(const LinearProblem::Warnings& warnings) {
  for (const std::string& warning : warnings) fmt::print(stderr, "thalweg: warning: {}\n", warning);
}

std::string describe(const LinearProblem& model) {
  std::string text = model.name().empty() ? "" : model.name() + ": ";
  text += fmt::format("{}, {} variables", model.maximizes() ? "maximize" : "minimize", model.dimension());
  if (model.integer_count() > 0) text += fmt::format(" ({} integer)", model.integer_count());
  text += fmt::format(", {} rows, {} nonzeros", model.rows(), model.nonzeros());
  if (model.quadratic_nonzeros() > 0) text += fmt::format(", {} in the quadratic term", model.quadratic_nonzeros());
  return text;
}

}  // namespace thalweg::cli
