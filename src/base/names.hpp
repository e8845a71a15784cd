// These functions build the messages for names that are not known.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace thw {

std::string join_names(std::span<const std::string_view> names);

// Refuses `name`, naming the nearest of `valid`. `kind` reads like "method" or "option of lbfgs".
[[noreturn]] void fail_unknown_name(std::string_view kind, std::string_view name,
                                    std::span<const std::string_view> valid);

// Returns text from a file or a user in a form fit for a message: cut short, and with its unprintable bytes escaped.
std::string excerpt(std::string_view text);

}  // namespace thw
