#include "engine/result.hpp"

#include <array>

#include "base/error.hpp"
#include "base/names.hpp"

namespace thw {

void Result::set(std::string_view name, Value value) {
  for (Field& field : fields_) {
    if (field.name != name) continue;
    field.value = std::move(value);
    return;
  }
  constexpr size_t kUsualFields = 32;
  fields_.reserve(kUsualFields);
  fields_.push_back({std::string(name), std::move(value)});
}

void Result::set(const Field& field) {
  std::visit([&](const auto& value) { set(field.name, Value(value)); }, field.value);
}

const Result::Value* Result::find(std::string_view name) const {
  for (const Field& field : fields_) {
    if (field.name == name) return &field.value;
  }
  return nullptr;
}

const Result::Value& Result::at(std::string_view name) const {
  if (const Value* value = find(name)) return *value;
  if (name.starts_with("history.") && find("history.objective") == nullptr) {
    fail(ErrorCode::kName, "this result has no history; set the option 'history' to 1 before solving");
  }
  std::vector<std::string_view> names;
  names.reserve(fields_.size());
  for (const Field& field : fields_) names.emplace_back(field.name);
  fail_unknown_name("field of this result", name, names);
}

template <class T>
const T& Result::typed(std::string_view name) const {
  const Value& value = at(name);
  require(std::holds_alternative<T>(value), "the field '{}' has type {}", name, type_name(value));
  return std::get<T>(value);
}

int64_t Result::integer(std::string_view name) const { return typed<int64_t>(name); }

double Result::real(std::string_view name) const {
  const auto* integer = std::get_if<int64_t>(&at(name));
  return integer != nullptr ? static_cast<double>(*integer) : typed<double>(name);
}

const std::string& Result::text(std::string_view name) const { return typed<std::string>(name); }

ConstVector Result::array(std::string_view name) const {
  const auto* view = std::get_if<ConstVector>(&at(name));
  return view != nullptr ? *view : ConstVector(typed<std::vector<double>>(name));
}

const char* type_name(const Result::Value& value) {
  constexpr std::array kNames{"int", "double", "string", "array", "array"};
  return kNames.at(value.index());
}

}  // namespace thw
