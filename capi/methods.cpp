#include <thalweg/methods.h>

#include "base/names.hpp"
#include "boundary.hpp"
#include "methods/registry.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

struct Property {
  std::string_view name;
  const char* text;
};

const char* pick(const char* property, std::initializer_list<Property> properties) {
  const std::string_view wanted = text(property, "property");
  std::vector<std::string_view> names;
  for (const Property& candidate : properties) {
    if (candidate.name == wanted) return candidate.text;
    names.push_back(candidate.name);
  }
  fail_unknown_name("property", wanted, names);
}

const MethodInfo& method_of(const char* name) { return find_method(text(name, "method")); }

}  // namespace

int32_t thw_method_get_count(int64_t* out) {
  return guarded(__func__, [&] { need(out, "out") = std::ssize(all_methods()); });
}

int32_t thw_method_get_name(int64_t index, const char** out) {
  return guarded(__func__,
                 [&] { need(out, "out") = all_methods()[capi::index(index, all_methods().size())].name.data(); });
}

int32_t thw_method_describe(const char* method, const char* property, const char** out) {
  return guarded(__func__, [&] {
    const MethodInfo& info = method_of(method);
    need(out, "out") = pick(property, {{"family", info.family.data()}, {"summary", info.summary.data()}});
  });
}

int32_t thw_option_get_count(const char* method, int64_t* out) {
  return guarded(__func__, [&] { need(out, "out") = std::ssize(method_of(method).options.specs); });
}

int32_t thw_option_get_name(const char* method, int64_t index, const char** out) {
  return guarded(__func__, [&] {
    const auto& specs = method_of(method).options.specs;
    need(out, "out") = specs[capi::index(index, specs.size())].name.data();
  });
}

int32_t thw_option_describe(const char* method, const char* option, const char* property, const char** out) {
  return guarded(__func__, [&] {
    const OptionSpec& spec = method_of(method).options.at(text(option, "option"));
    need(out, "out") = pick(property, {{"type", type_name(spec.type)},
                                       {"default", spec.default_text.c_str()},
                                       {"range", spec.range_text.c_str()},
                                       {"description", spec.description.data()}});
  });
}
