#pragma once

#include <thalweg/methods.h>

#include <thalweg/cpp/common.hpp>

namespace thalweg {

struct OptionInfo {
  std::string name;
  std::string type;
  std::string default_value;
  std::string range;
  std::string description;
};

struct MethodInfo {
  std::string name;
  std::string family;
  std::string summary;
  std::vector<OptionInfo> options;
};

inline MethodInfo describe_method(const std::string& name) {
  const char* method = name.c_str();
  MethodInfo info{name,
                  detail::fetch<const char*>(thw_method_describe, method, "family"),
                  detail::fetch<const char*>(thw_method_describe, method, "summary"),
                  {}};
  const auto count = detail::fetch<std::int64_t>(thw_option_get_count, method);
  for (std::int64_t i = 0; i < count; ++i) {
    const char* option = detail::fetch<const char*>(thw_option_get_name, method, i);
    const auto text = [&](const char* property) {
      return detail::fetch<const char*>(thw_option_describe, method, option, property);
    };
    info.options.push_back({option, text("type"), text("default"), text("range"), text("description")});
  }
  return info;
}

inline std::vector<MethodInfo> methods() {
  std::vector<MethodInfo> all(static_cast<std::size_t>(detail::fetch<std::int64_t>(thw_method_get_count)));
  std::int64_t index = 0;
  for (MethodInfo& info : all) info = describe_method(detail::fetch<const char*>(thw_method_get_name, index++));
  return all;
}

}  // namespace thalweg
