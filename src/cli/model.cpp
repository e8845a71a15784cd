#include "cli/model.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace thalweg::cli {

Program read_model(const ModelArguments& arguments) {
  Program::Warnings warnings;
  Program model = Program::read(arguments.file, arguments.format, &warnings);
  print_warnings(warnings);
  for (std::int64_t j = 0; arguments.relax && j < model.dimension(); ++j) model.set_integer(j, false);
  return model;
}

void print_warnings(const Program::Warnings& warnings) {
  for (const std::string& warning : warnings) fmt::print(stderr, "thalweg: warning: {}\n", warning);
}

std::string describe(const Program& model) {
  std::string text = model.name().empty() ? "" : model.name() + ": ";
  text += fmt::format("{}, {} variables", model.maximizes() ? "maximize" : "minimize", model.dimension());
  if (model.integer_count() > 0) text += fmt::format(" ({} integer)", model.integer_count());
  text += fmt::format(", {} rows, {} nonzeros", model.rows(), model.nonzeros());
  if (model.nonlinear_rows() > 0) text += fmt::format(", {} nonlinear rows", model.nonlinear_rows());
  if (model.quadratic_nonzeros() > 0) text += fmt::format(", {} in the quadratic term", model.quadratic_nonzeros());
  if (const std::int64_t cones = model.cone_count(); cones > 0) {
    text += fmt::format(", {} cone{} with {} rows and {} nonzeros", cones, cones == 1 ? "" : "s", model.cone_rows(),
                        model.cone_nonzeros());
  }
  const std::int64_t inequalities = model.matrix_inequality_count();
  std::int64_t largest = 0;
  for (std::int64_t k = 0; k < inequalities; ++k) largest = std::max(largest, model.matrix_inequality_order(k));
  if (inequalities == 1) text += fmt::format(", 1 matrix inequality of order {}", largest);
  if (inequalities > 1) text += fmt::format(", {} matrix inequalities of order up to {}", inequalities, largest);
  return text;
}

}  // namespace thalweg::cli
