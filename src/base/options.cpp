#include "base/options.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/names.hpp"
#include "base/numbers.hpp"

namespace thw {
namespace {

constexpr double kPastLargestInteger = 0x1p63;

std::string integer_text(int64_t value) { return value == kUnlimited ? "unlimited" : fmt::format("{}", value); }

OptionValue parse_number(const OptionSpec& spec, std::string_view text) {
  if (spec.type == OptionType::kSwitch) {
    if (text == "true" || text == "on" || text == "yes") return int64_t{1};
    if (text == "false" || text == "off" || text == "no") return int64_t{0};
  }
  if (text == "unlimited") return kInfinity;
  if (const auto integer = parse_integer(text)) return *integer;
  if (const auto real = parse_double(text)) return *real;
  fail(ErrorCode::kArgument, "option '{}' takes a number ({}), not '{}'", spec.name, spec.range_text, excerpt(text));
}

OptionValue checked_choice(const OptionSpec& spec, const OptionValue& value) {
  const auto* text = std::get_if<std::string_view>(&value);
  require(text != nullptr, "option '{}' takes one of {}, not a number", spec.name, spec.range_text);
  const auto found = std::find(spec.choices.begin(), spec.choices.end(), *text);
  if (found == spec.choices.end()) fail_unknown_name(fmt::format("value of '{}'", spec.name), *text, spec.choices);
  return *found;
}

OptionArray checked_array(const OptionSpec& spec, const OptionValue& value) {
  OptionArray array = std::holds_alternative<OptionArray>(value) ? std::get<OptionArray>(value) : nullptr;
  if (const auto* text = std::get_if<std::string_view>(&value)) {
    std::vector<double> numbers;
    for (size_t begin = 0; *text != "none" && begin <= text->size();) {
      const size_t end = std::min(text->find(',', begin), text->size());
      const std::optional<double> number = parse_double(text->substr(begin, end - begin));
      require(number.has_value(), "option '{}' takes numbers between commas, not '{}'", spec.name, excerpt(*text));
      numbers.push_back(*number);
      begin = end + 1;
    }
    array = std::make_shared<const std::vector<double>>(std::move(numbers));
  }
  require(array != nullptr, "option '{}' takes an array", spec.name);
  require_finite(*array, spec.name);
  return array;
}

}  // namespace

OptionSpec integer_option(std::string_view name, int64_t default_value, int64_t lowest, int64_t highest,
                          std::string_view description) {
  return {.name = name,
          .type = OptionType::kInteger,
          .default_value = default_value,
          .lowest = static_cast<double>(lowest),
          .highest = highest == kUnlimited ? kInfinity : static_cast<double>(highest),
          .choices = {},
          .description = description,
          .default_text = integer_text(default_value),
          .range_text = fmt::format("{} to {}", lowest, integer_text(highest))};
}

OptionSpec real_option(std::string_view name, double default_value, double lowest, double highest,
                       std::string_view description) {
  return {.name = name,
          .type = OptionType::kReal,
          .default_value = default_value,
          .lowest = lowest,
          .highest = highest,
          .choices = {},
          .description = description,
          .default_text = fmt::format("{}", default_value),
          .range_text = fmt::format("{} to {}", lowest, highest)};
}

OptionSpec switch_option(std::string_view name, bool default_value, std::string_view description) {
  OptionSpec spec = integer_option(name, default_value ? 1 : 0, 0, 1, description);
  spec.type = OptionType::kSwitch;
  spec.range_text = "0 or 1";
  return spec;
}

OptionSpec choice_option(std::string_view name, std::vector<std::string_view> choices, std::string_view description) {
  const std::string_view first = choices.front();
  std::string listed = join_names(choices);
  return {.name = name,
          .type = OptionType::kChoice,
          .default_value = first,
          .lowest = 0,
          .highest = 0,
          .choices = std::move(choices),
          .description = description,
          .default_text = std::string(first),
          .range_text = std::move(listed)};
}

OptionSpec array_option(std::string_view name, std::string_view description) {
  OptionSpec spec = choice_option(name, {"none"}, description);
  spec.type = OptionType::kArray;
  spec.default_value = std::make_shared<const std::vector<double>>();
  spec.range_text = "an array";
  return spec;
}

const char* type_name(OptionType type) {
  if (type == OptionType::kArray) return "array";
  if (type == OptionType::kChoice) return "string";
  return type == OptionType::kReal ? "double" : "int";
}

OptionValue checked_value(const OptionSpec& spec, const OptionValue& value) {
  if (spec.type == OptionType::kArray) return checked_array(spec, value);
  require(!std::holds_alternative<OptionArray>(value), "option '{}' takes no array", spec.name);
  if (spec.type == OptionType::kChoice) return checked_choice(spec, value);
  const auto* text = std::get_if<std::string_view>(&value);
  const OptionValue number = text != nullptr ? parse_number(spec, *text) : value;
  const auto* integer = std::get_if<int64_t>(&number);
  const double real = integer != nullptr ? static_cast<double>(*integer) : std::get<double>(number);
  require(real >= spec.lowest && real <= spec.highest, "option '{}' must be {}, not {}", spec.name, spec.range_text,
          real);
  if (spec.type == OptionType::kReal) return real;
  if (integer != nullptr) return *integer;
  require(real == std::floor(real), "option '{}' takes a whole number, not {}", spec.name, real);
  return real >= kPastLargestInteger ? kUnlimited : static_cast<int64_t>(real);
}

const OptionSpec* OptionTable::find(std::string_view name) const {
  const auto found = std::find_if(specs.begin(), specs.end(), [&](const OptionSpec& s) { return s.name == name; });
  return found == specs.end() ? nullptr : &*found;
}

const OptionSpec& OptionTable::at(std::string_view name) const {
  if (const OptionSpec* spec = find(name)) return *spec;
  std::vector<std::string_view> names;
  names.reserve(specs.size());
  for (const OptionSpec& spec : specs) names.push_back(spec.name);
  fail_unknown_name(fmt::format("option of {}", owner), name, names);
}

void Options::set(std::string_view name, const OptionValue& value) {
  const OptionSpec& spec = table_->at(name);
  const Setting setting{spec.name, checked_value(spec, value)};
  std::erase_if(settings_, [&](const Setting& earlier) { return earlier.name == name; });
  settings_.push_back(setting);
}

Options Options::for_table(const OptionTable& table) const {
  Options options(table);
  for (const auto& [name, value] : settings_) {
    if (table.find(name) != nullptr) options.set(name, value);
  }
  return options;
}

bool Options::is_set(std::string_view name) const {
  return std::any_of(settings_.begin(), settings_.end(), [&](const Setting& s) { return s.name == name; });
}

const OptionValue& Options::value(std::string_view name) const {
  for (const Setting& setting : settings_) {
    if (setting.name == name) return setting.value;
  }
  return table_->at(name).default_value;
}

void Options::fail_type(std::string_view name) const {
  fail(ErrorCode::kArgument, "option '{}' has type {}", name, type_name(table_->at(name).type));
}

int64_t Options::integer(std::string_view name) const {
  if (const auto* integer = std::get_if<int64_t>(&value(name))) return *integer;
  fail_type(name);
}

double Options::real(std::string_view name) const {
  if (const auto* real = std::get_if<double>(&value(name))) return *real;
  return static_cast<double>(integer(name));
}

ConstVector Options::array(std::string_view name) const {
  if (const auto* array = std::get_if<OptionArray>(&value(name))) return **array;
  fail_type(name);
}

std::string_view Options::choice(std::string_view name) const {
  if (const auto* text = std::get_if<std::string_view>(&value(name))) return *text;
  fail_type(name);
}

}  // namespace thw
