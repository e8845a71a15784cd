// This is the interface of a method, which is a state and a step. The driver in run.hpp owns the loop around it, and a
// certifier decides when the iterate is an answer.
#pragma once

#include <fmt/format.h>

#include "base/workers.hpp"
#include "engine/budget.hpp"
#include "engine/certifier.hpp"
#include "engine/features.hpp"
#include "model/view.hpp"

namespace thw {

class Archive;

// The context holds what one solve lends to its method.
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

  // Returns the certifier as the type that belongs to the method's problem class.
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
  // This is the user's start, or empty. It can be read only while the method is being constructed.
  ConstVector start;
  // The run makes the certifier before it makes the method.
  std::unique_ptr<Certifier> certifier;
};

// kFinished means that the method has handed a result to the certifier without taking an iteration.
enum class Step { kMoved, kFinished, kStalled };

// A method that supports ask and tell lets its caller evaluate the objective. Through this interface the caller gets
// the points that the method is waiting for, and returns their values.
class AskTell {
 public:
  // While ask and tell is switched on, a step that needs values ends with the status kRunning.
  virtual void open(bool is_open) = 0;
  // Returns the points whose values are missing, stored one after another.
  virtual ConstVector wanted() = 0;
  // Takes the values of the first values.size() of those points. The others remain wanted.
  virtual void supply(ConstVector values) = 0;

 protected:
  ~AskTell() = default;
};

class Method : public Interface {
 public:
  // Takes one iteration. Any oracle call may throw when a limit is reached, and step() is called again if the user
  // raises that limit, so the state must be consistent at each call of the oracle.
  virtual Step step() = 0;

  // The driver asks this once the iterate is certified. A method that knows it can still do better, as at a saddle
  // point, returns false and gets another step. Returning true grants no status.
  virtual bool is_content() { return true; }

  // Adds the method's own fields to the result.
  virtual void report(Result& /*result*/) const {}

  // Returns null unless the method can work by ask and tell.
  virtual AskTell* ask_tell() { return nullptr; }
  // Saves or loads the state of the method and its certifier. Returns false if the method cannot be saved.
  virtual bool persist(Archive& /*archive*/) { return false; }
};

// The class of problems that a method solves decides which view it gets and which certifier judges it.
enum class ProblemClass {
  kSmooth,
  kInterval,
  kLinearSystem,
  kComposite,
  kFit,
  kDerivativeFree,
  kNonlinear,
  // This is like kNonlinear, but the objective is evaluated only where the inequalities hold strictly.
  kStrictlyFeasible,
  kProgram,
  kInteger,
  // The method runs others, and the answer keeps the certificate that its own run gave it.
  kNested,
};

// This describes a method to the registry. The texts are string literals.
struct MethodInfo {
  std::string_view name;
  std::string_view family;
  std::string_view summary;
  OptionTable options;
  ProblemClass problem_class = ProblemClass::kSmooth;
  // These are the parts that the method can handle. Outside the classes of programs, any smooth objective is implied.
  Features takes = 0;
  // These are the capabilities that the method needs of a problem.
  Features needs = 0;
  // If the method chooses its first point itself, this computes it. The certifier begins there.
  std::vector<double> (*first_point)(const Context& context, ConstVector start) = nullptr;
  std::unique_ptr<Method> (*create)(Context& context);
};

// This serves as MethodInfo::create for a method whose constructor takes the context and these constants.
template <class Kind, auto... kArguments>
std::unique_ptr<Method> construct(Context& context) {
  return std::make_unique<Kind>(context, kArguments...);
}

}  // namespace thw
