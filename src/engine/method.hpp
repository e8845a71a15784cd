// A method is a state and a step. The driver owns the loop around it.
#pragma once

#include <fmt/format.h>

#include "base/invariant.hpp"
#include "base/workers.hpp"
#include "engine/budget.hpp"
#include "engine/certifier.hpp"
#include "engine/features.hpp"
#include "model/view.hpp"

namespace thw {

class Archive;

// What one solve lends to its method.
struct Context {
  Context(View solved, Options chosen, Hooks attached)
      : problem(std::move(solved)),
        options(std::move(chosen)),
        hooks(std::move(attached)),
        budget(options, hooks.cancel.get(), hooks.outer_check, problem.sign()),
        workers(options.integer("threads")) {}

  template <class... Args>
  void log(LogLevel level, fmt::format_string<const Args&...> format, const Args&... arguments) const {
    if (hooks.log) hooks.log(level, fmt::vformat(format, fmt::make_format_args(arguments...)));
  }

  // The certifier, as the type that belongs to the method's problem class.
  template <class Judge>
  Judge& certifier_as() const {
    THW_INVARIANT(dynamic_cast<Judge*>(certifier.get()) != nullptr);
    return static_cast<Judge&>(*certifier);
  }

  const View problem;
  Options options;
  const Hooks hooks;
  Budget budget;
  Workers workers;
  // The user's start, or empty. It can be read only while the method is being constructed.
  ConstVector start;
  // The run makes it before the method.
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

// The class of problems that a method solves. It decides the view that the method gets, and its certifier.
enum class ProblemClass {
  kSmooth,
  kInterval,
  kLinearSystem,
  kComposite,
  kFit,
  kDerivativeFree,
  kNonlinear,
  // As kNonlinear, but the objective is evaluated only where the inequalities hold strictly.
  kStrictlyFeasible,
  kProgram,
  kInteger,
  // The method runs others, and the answer keeps the certificate that its own run gave it.
  kNested,
};

// A method's line in the registry. The texts are string literals.
struct MethodInfo {
  std::string_view name;
  std::string_view family;
  std::string_view summary;
  OptionTable options;
  ProblemClass problem_class = ProblemClass::kSmooth;
  // The parts that the method can handle. Outside the classes of programs, any kind of smooth objective is implied.
  Features takes = 0;
  // The capabilities that it needs of a problem.
  Features needs = 0;
  // The first point, if the method chooses that itself. The certifier begins there.
  std::vector<double> (*first_point)(const Context& context, ConstVector start) = nullptr;
  std::unique_ptr<Method> (*create)(Context& context);
};

// For MethodInfo::create, where the method's constructor takes the context and these constants.
template <class Kind, auto... kArguments>
std::unique_ptr<Method> construct(Context& context) {
  return std::make_unique<Kind>(context, kArguments...);
}

}  // namespace thw
