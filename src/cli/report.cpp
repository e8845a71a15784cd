#include "cli/report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <optional>
#include <thalweg/cpp/diagnostics.hpp>

namespace thalweg::cli {
namespace {

Json value_of(const Result& result, const Field& field) {
  const char* name = field.name.c_str();
  if (field.type == "int") return result.get_int(name);
  if (field.type == "double") return result.get_double(name);
  if (field.type == "string") return result.get_string(name);
  return result.get_array(name);
}

std::string certificate_text(const Json& certificate) {
  std::string text;
  for (const auto& [name, value] : certificate.items()) {
    if (value.is_number_float())
      text += fmt::format("{}{} {:.3g}", text.empty() ? "" : ", ", name, value.get<double>());
  }
  return text;
}

std::optional<Result> observed_rate(const Result& result) {
  if (!result.has("history.measure")) return std::nullopt;
  return estimate_rate(result.get_array("history.measure"));
}

}  // namespace

Json to_json(const Result& result) {
  Json json = Json::object();
  for (const Field& field : result.fields()) {
    if (field.name == "matrix_multipliers" || field.name == "matrix_farkas") continue;
    const size_t dot = field.name.find('.');
    Json& place =
        dot == std::string::npos ? json[field.name] : json[field.name.substr(0, dot)][field.name.substr(dot + 1)];
    place = value_of(result, field);
  }
  if (const auto rate = observed_rate(result)) {
    json["rate"] = {
        {"kind", rate->get_string("kind")}, {"constant", rate->get_double("constant")}, {"message", rate->message()}};
  }
  return json;
}

void print_row(std::string_view label, std::string_view text) { fmt::print("{:<13}{}\n", label, text); }

void print_summary(const Json& result) {
  const auto text = [&](const char* key) { return result.at(key).get<std::string>(); };
  const auto count = [&](const char* key) { return result.at(key).get<std::int64_t>(); };
  print_row("method", fmt::format("{}: {}", text("method"), text("reason")));
  print_row("status", fmt::format("{}: {}", text("status"), text("message")));
  print_row("objective", fmt::format("{:.12g}", result.at("objective").get<double>()));
  print_row("certificate", certificate_text(result.at("certificate")));
  if (result.contains("rate")) print_row("rate", result.at("rate").at("message").get<std::string>());
  print_row("work", fmt::format("{} iterations, {} evaluations, {:.3g} s", count("iterations"), count("evaluations"),
                                result.at("seconds").get<double>()));
}

void print_summary(const Result& result) { print_summary(to_json(result)); }

std::string csv_text(std::string_view text) {
  std::string cell(text.find_first_of("=+-@\t\r") == 0 ? 1 : 0, '\'');
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",;\"\t\r\n") == std::string_view::npos ? cell : fmt::format("\"{}\"", cell);
}

std::string preview(std::span<const double> values) {
  std::string text;
  for (const double value : values.first(std::min(values.size(), kPreviewLength))) {
    text += fmt::format("{}{:.6g}", text.empty() ? "" : " ", value);
  }
  if (values.size() > kPreviewLength) text += fmt::format(" ... ({} in all; see --output)", values.size());
  return text;
}

}  // namespace thalweg::cli
