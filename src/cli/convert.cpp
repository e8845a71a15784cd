// The command `thalweg convert` rewrites a model in another format.
#include "cli/model.hpp"
#include "cli/solving.hpp"

namespace thalweg::cli {

int run_convert(const ConvertArguments& arguments) {
  require_output("the output", arguments.output, arguments.model.file);
  Program model = read_model(arguments.model);
  if (arguments.standard_form && model.maximizes())
    print_warnings({"the standard form minimizes the negative of the objective"});
  if (arguments.standard_form) model = model.to_standard_form();
  if (arguments.dual) model = model.to_dual();
  print_warnings(model.write(arguments.output, arguments.output_format));
  return kAnswered;
}

}  // namespace thalweg::cli
