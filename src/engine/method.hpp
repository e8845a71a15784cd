// A method is a state and a step. The driver owns the loop around it.
#pragma once

#include <fmt/format.h>

#include "base/workers.hpp"
#include "engine/budget.hpp"
#include "engine/certifier.hpp"
#include "model/problem.hpp"

namespace thw {

class Archive;

// What one solve lends to its method.
struct Context {
  Context(Problem solved, Options chosen, Hooks attached)
      : problem(std::move(solved)),
        options(std::move(chosen)),
        hooks(std::move(attached)),
        budget(options, hooks.cancel.get(), hooks.outer_check),
        workers(options.integer("threads")) {}

  template <class... Args>
  void log(LogLevel level, fmt::format_string<const Args&...> format, const Args&... arguments) const {
    if (hooks.log) hooks.log(level, fmt::vformat(format, fmt::make_format_args(arguments...)));
  }

  template <class Judge, class... Args>
  Judge& install_certifier(Args&&... arguments) {
    certifier = std::make_unique<Judge>(*this, std::forward<Args>(arguments)...);
    return static_cast<Judge&>(*certifier);
  }

  const Problem problem;
  Options options;
  const Hooks hooks;
  Budget budget;
  Workers workers;
  // Set by the base class of the method's problem class, such as SmoothMethod.
  std::unique_ptr<Certifier> certifier;
};

// kFinished hands a finding to the certifier without having taken an iteration.
enum class Step { kMoved, kFinished, kStalled };

// The points whose values a method waits for, when its caller finds them instead of the objective.
class Exchange {
 public:
  // While it is open, a step that needs values ends with the status kRunning.
  virtual void open(bool is_open) = 0;
  // One after another.
  virtual ConstVector wanted() = 0;
  // Of the first so many.
  virtual void supply(ConstVector values) = 0;

 protected:
  ~Exchange() = default;
};

class Method {
 public:
  Method() = default;
  Method(const Method&) = delete;
  Method& operator=(const Method&) = delete;
  virtual ~Method() = default;

  // One iteration. A limit may throw out of any oracle call, and step() is called again if the limit is raised, so
  // the state must be whole at each call of the oracle.
  virtual Step step() = 0;

  // Asked once the iterate is certified. A method that knows it can still do better, as at a saddle, says no and
  // gets another step. It cannot grant anything.
  virtual bool is_content() { return true; }

  // Adds the method's own fields.
  virtual void report(Result& /*result*/) const {}

  // Null unless the method can work by ask and tell.
  virtual Exchange* exchange() { return nullptr; }
  // Saves or loads its own state and its certifier's. False if it cannot.
  virtual bool persist(Archive& /*archive*/) { return false; }
};

// A method's line in the registry. The texts are string literals.
struct MethodInfo {
  std::string_view name;
  std::string_view family;
  std::string_view summary;
  OptionTable options;
  // The features that the method can handle. One that takes programs takes nothing else.
  Features takes = 0;
  // What the problem lacks for this method, or nothing if it fits.
  std::string_view (*misfit)(const Problem& problem);
  // `start` is empty or has the problem's dimension, and is valid during this call only.
  std::unique_ptr<Method> (*create)(Context& context, ConstVector start);
};

}  // namespace thw
