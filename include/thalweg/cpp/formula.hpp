// See thalweg/formula.h, Function::from_formula and Problem::set_formula_constraints.
#pragma once

#include <thalweg/formula.h>

#include <thalweg/cpp/problem.hpp>

namespace thalweg {

inline Texts formula_names(const std::string& formula) {
  Texts names;
  const thw_text_fn add = [](void* user, std::int64_t size, const char* name) {
    return detail::shield([&] { static_cast<Texts*>(user)->emplace_back(name, static_cast<std::size_t>(size)); });
  };
  detail::check(thw_formula_list_names(formula.c_str(), add, &names));
  return names;
}

}  // namespace thalweg
