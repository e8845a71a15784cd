// Each method has one table of options, which gives its defaults, range checks, introspection and reference page.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/types.hpp"

namespace thw {

enum class OptionType { kInteger, kReal, kSwitch, kChoice, kArray };

// A switch is the integer 0 or 1. A choice views the table's own text.
using OptionArray = std::shared_ptr<const std::vector<double>>;
using OptionValue = std::variant<int64_t, double, std::string_view, OptionArray>;

// Names, choices and descriptions are string literals: the C layer hands out their addresses.
struct OptionSpec {
  std::string_view name;
  OptionType type;
  OptionValue default_value;
  double lowest;
  double highest;
  std::vector<std::string_view> choices;
  std::string_view description;
  std::string default_text;
  std::string range_text;
};

OptionSpec integer_option(std::string_view name, int64_t default_value, int64_t lowest, int64_t highest,
                          std::string_view description);
OptionSpec real_option(std::string_view name, double default_value, double lowest, double highest,
                       std::string_view description);
OptionSpec switch_option(std::string_view name, bool default_value, std::string_view description);
// The first choice is the default.
OptionSpec choice_option(std::string_view name, std::vector<std::string_view> choices, std::string_view description);

// An array option is empty by default. As text it is numbers between commas, or "none".
OptionSpec array_option(std::string_view name, std::string_view description);

const char* type_name(OptionType type);

// Returns `value` in the option's own type, checked against its range. Text is parsed, and a real that is a whole
// number is accepted as an integer.
OptionValue checked_value(const OptionSpec& spec, const OptionValue& value);

struct OptionTable {
  std::string_view owner;
  std::vector<OptionSpec> specs;

  const OptionSpec* find(std::string_view name) const;
  // Refuses an unknown name.
  const OptionSpec& at(std::string_view name) const;
};

// Options holds a table and the values that were set.
class Options {
 public:
  struct Setting {
    std::string_view name;
    OptionValue value;
  };

  explicit Options(const OptionTable& table) : table_(&table) {}

  void set(std::string_view name, const OptionValue& value);
  // Returns the settings that another table has too, as options of that table.
  Options for_table(const OptionTable& table) const;
  const std::vector<Setting>& settings() const { return settings_; }
  bool is_set(std::string_view name) const;

  int64_t integer(std::string_view name) const;
  double real(std::string_view name) const;
  bool enabled(std::string_view name) const { return integer(name) != 0; }
  std::string_view choice(std::string_view name) const;
  ConstVector array(std::string_view name) const;

 private:
  const OptionValue& value(std::string_view name) const;
  [[noreturn]] void fail_type(std::string_view name) const;

  const OptionTable* table_;
  std::vector<Setting> settings_;
};

}  // namespace thw
