// The command `thalweg methods` lists the methods and their options.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <thalweg/cpp/methods.hpp>

#include "cli/commands.hpp"
#include "cli/report.hpp"

namespace thalweg::cli {
namespace {

void print_json(const std::vector<MethodInfo>& shown) {
  Json list = Json::array();
  for (const MethodInfo& method : shown) {
    Json options = Json::array();
    for (const OptionInfo& option : method.options) {
      options.push_back({{"name", option.name},
                         {"type", option.type},
                         {"default", option.default_value},
                         {"range", option.range},
                         {"description", option.description}});
    }
    list.push_back(
        {{"name", method.name}, {"family", method.family}, {"summary", method.summary}, {"options", options}});
  }
  fmt::print("{}", json_text({{"methods", list}}));
}

void print_options(const MethodInfo& method) {
  fmt::print("{}: {}\n\nOptions, for --set NAME=VALUE:\n", method.name, method.summary);
  for (const OptionInfo& option : method.options) {
    fmt::print("  {} = {}  ({})\n      {}\n", option.name, option.default_value, option.range, option.description);
  }
}

void print_list(const std::vector<MethodInfo>& shown) {
  for (const MethodInfo& method : shown) fmt::print("{:<25}{}\n", method.name, method.summary);
  fmt::print("\n'thalweg methods NAME' lists the options of one.\n");
}

bool has_same_option(const std::vector<OptionInfo>& options, const OptionInfo& wanted) {
  return std::any_of(options.begin(), options.end(), [&](const OptionInfo& option) {
    return option.name == wanted.name && option.default_value == wanted.default_value &&
           option.description == wanted.description;
  });
}

void print_table(const std::vector<OptionInfo>& options) {
  if (options.empty()) return;
  fmt::print("\n| Option | Default | Values | Meaning |\n|---|---|---|---|\n");
  for (const OptionInfo& option : options) {
    fmt::print("| `{}` | {} | {} | {} |\n", option.name, option.default_value, option.range, option.description);
  }
}

void print_reference(const std::vector<MethodInfo>& shown) {
  const std::vector<MethodInfo> all = methods();
  std::vector<OptionInfo> common = describe_method("lbfgs").options;
  std::erase_if(common, [&](const OptionInfo& option) {
    return std::any_of(all.begin(), all.end(), [&](const MethodInfo& method) {
      return std::none_of(method.options.begin(), method.options.end(),
                          [&](const OptionInfo& other) { return other.name == option.name; });
    });
  });
  fmt::print("# Methods and options\n\n`thalweg methods --markdown` writes this page from the option tables.\n");
  fmt::print("\n## Options of every method\n\nA method's own table repeats one only where it differs.\n");
  print_table(common);
  for (MethodInfo method : shown) {
    fmt::print("\n## `{}`\n\n{}\n", method.name, method.summary);
    std::erase_if(method.options, [&](const OptionInfo& option) { return has_same_option(common, option); });
    print_table(method.options);
  }
}

}  // namespace

int run_methods(const MethodsArguments& arguments) {
  const std::vector<MethodInfo> shown =
      arguments.method.empty() ? methods() : std::vector{describe_method(arguments.method)};
  if (arguments.json) {
    print_json(shown);
  } else if (arguments.markdown) {
    print_reference(shown);
  } else if (arguments.method.empty()) {
    print_list(shown);
  } else {
    print_options(shown.front());
  }
  return kAnswered;
}

}  // namespace thalweg::cli
