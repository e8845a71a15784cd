// All derivative-free methods run their Strategy under this one loop.
#pragma once

#include "engine/method.hpp"
#include "methods/population/strategy.hpp"

namespace thw::population {

using MakeStrategy = std::unique_ptr<Strategy> (*)(const StrategyContext& context);

std::unique_ptr<Method> make_search(Context& context, MakeStrategy make);

// Returns a registry entry without its `create`. The first choice for "polish" is the default.
MethodInfo describe_search(std::string_view name, std::string_view summary, std::vector<OptionSpec> own,
                           std::vector<std::string_view> polish);

template <class Kind>
MethodInfo describe(std::string_view name, std::string_view summary, std::vector<OptionSpec> own,
                    std::vector<std::string_view> polish = {"end", "each", "none"}) {
  MethodInfo info = describe_search(name, summary, std::move(own), std::move(polish));
  info.create = [](Context& context) {
    return make_search(context, [](const StrategyContext& context) -> std::unique_ptr<Strategy> {
      return std::make_unique<Kind>(context);
    });
  };
  return info;
}

}  // namespace thw::population
