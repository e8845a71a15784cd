// The command `thalweg check` verifies a claimed solution against its model.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <optional>

#include "cli/model.hpp"
#include "cli/report.hpp"

namespace thalweg::cli {
namespace {

// Returns the claim if the file is the output of solve --json.
std::optional<Claim> json_claim(const Program& model, const std::string& path) {
  if (!holds_json_object(path)) return std::nullopt;
  try {
    const nlohmann::json json = read_json(path);
    Claim claim{static_cast<Status>(json.at("status_code").get<std::int32_t>())};
    if (!json.at("objective").is_null()) claim.objective = json.at("objective").get<double>();
    json.at("x").get_to(claim.x);
    const char* proof = claim.status == Status::infeasible  ? "farkas"
                        : claim.status == Status::unbounded ? "ray"
                                                            : "multipliers";
    if (claim.status != Status::unbounded && model.matrix_inequality_count() > 0) {
      print_warnings({"JSON has no multipliers of matrix inequalities; for a proof, check the file of solve --output"});
      return claim;
    }
    for (const std::string& part : {std::string(proof), fmt::format("cone_{}", proof)}) {
      const auto values = json.value(part, std::vector<double>());
      claim.proof.insert(claim.proof.end(), values.begin(), values.end());
    }
    return claim;
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("{} is not the output of solve --json: {}", path, cause_of(error)));
  }
}

void print_verdict(const Program& model, const Result& verdict) {
  print_row("model", describe(model));
  print_row("claim", verdict.get_string("claim"));
  print_row("verdict", fmt::format("{}: {}", verdict.get_int("passed") != 0 ? "passed" : "failed", verdict.message()));
  print_row("proven", verdict.get_string("proven"));
  if (verdict.has("objective")) print_row("objective", fmt::format("{:.12g}", verdict.objective()));
  std::string measures;
  for (const Field& field : verdict.fields()) {
    if (field.type == "double" && field.name != "objective")
      measures +=
          fmt::format("{}{} {:.3g}", measures.empty() ? "" : ", ", field.name, verdict.get_double(field.name.c_str()));
  }
  print_row("measures", measures);
  if (verdict.has("worst")) print_row("worst", verdict.get_string("worst"));
}

}  // namespace

int run_check(const CheckArguments& arguments) {
  const Program model = read_model(arguments.model);
  const std::optional<Claim> claim = json_claim(model, arguments.solution);
  const Result verdict =
      claim ? model.check(*claim, arguments.tolerance) : model.check_file(arguments.solution, arguments.tolerance);
  const bool passed = verdict.get_int("passed") != 0;
  if (arguments.json) {
    Json json = to_json(verdict);
    json["passed"] = passed;
    fmt::print("{}", json_text(json));
  } else {
    print_verdict(model, verdict);
  }
  return passed ? kAnswered : kUnanswered;
}

}  // namespace thalweg::cli
