#include "cli/solving.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <filesystem>
#include <set>

namespace thalweg::cli {
namespace {

std::atomic<thw_cancel*> interruptible = nullptr;

class InterruptGuard {
 public:
  explicit InterruptGuard(const Cancel& cancel) {
    interruptible = cancel.handle();
    struct sigaction action {};
    action.sa_handler = [](int) { thw_cancel_request(interruptible); };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &action, &before_);
  }
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard() {
    sigaction(SIGINT, &before_, nullptr);
    interruptible = nullptr;
  }

 private:
  struct sigaction before_ {};
};

// This is one line on standard error, which is redrawn ten times a second and erased at the end.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (drawn_at_ > 0) std::fputs("\r\033[K", stderr);
  }

  void show(const ResultView& state) {
    if (state.seconds() < drawn_at_ + 0.1) return;
    drawn_at_ = state.seconds();
    if (state.has("bound")) {
      return fmt::print(stderr, "\rnode {}  best {:.10g}  bound {:.10g}  gap {:.2e}  {:.1f} s\033[K",
                        state.iterations(), state.objective(), state.get_double("bound"), state.measure(), drawn_at_);
    }
    fmt::print(stderr, "\riteration {}  objective {:.10g}  measure {:.2e}  {:.1f} s\033[K", state.iterations(),
               state.objective(), state.measure(), drawn_at_);
  }

 private:
  double drawn_at_ = 0;
};

void require_writable(const std::string& flag, const std::filesystem::path& file) {
  const std::filesystem::path folder = file.has_parent_path() ? file.parent_path() : ".";
  if (std::filesystem::is_directory(file))
    throw std::runtime_error(fmt::format("{} {} is a folder", flag, file.string()));
  if (!std::filesystem::exists(file) && access(folder.c_str(), W_OK) != 0) {
    throw std::system_error(errno, std::generic_category(), fmt::format("cannot write {}", file.string()));
  }
}

}  // namespace

void require_output(const std::string& flag, const std::string& file, const std::string& input) {
  if (file.empty()) return;
  require_writable(flag, file);
  std::error_code missing;
  if (std::filesystem::equivalent(file, input, missing))
    throw std::runtime_error(fmt::format("{} names the input file, which it would replace", flag));
}

void require_outputs(const SolveArguments& arguments, const std::vector<std::string>& inputs) {
  std::set<std::filesystem::path> seen;
  for (const auto& [flag, file] : {std::pair{"--output", arguments.output},
                                   {"--report", arguments.report},
                                   {"--plot", arguments.plot},
                                   {"--history", arguments.history}}) {
    require_output(flag, file);
    for (const std::string& input : inputs) require_output(flag, file, input);
    if (!file.empty() && !seen.insert(std::filesystem::absolute(file).lexically_normal()).second)
      throw std::runtime_error(fmt::format("{} names the file of another output", flag));
  }
}

Solver make_solver(const SolveArguments& arguments, const std::vector<std::string>& inputs, History history) {
  Solver solver(arguments.method);
  if (history == History::on) solver.set("history", 1);
  // A comparison hands each setting to the methods that have its option.
  for (const std::string& setting : arguments.compares ? std::vector<std::string>() : arguments.settings) {
    const size_t equals = setting.find('=');
    if (equals == std::string::npos) throw std::runtime_error(fmt::format("--set takes NAME=VALUE, not '{}'", setting));
    solver.set(setting.substr(0, equals), setting.substr(equals + 1));
  }
  require_outputs(arguments, inputs);
  solver.on_log([verbose = arguments.verbose](LogLevel level, std::string_view line) {
    if (level == LogLevel::warning || verbose)
      fmt::print(stderr, "thalweg: {}{}\n", level == LogLevel::warning ? "warning: " : "", line);
  });
  return solver;
}

Result solve_interactively(Solver& solver, const Problem& problem, Values start, const Watcher& watcher) {
  const Cancel cancel;
  const InterruptGuard guard(cancel);
  ProgressLine line;
  if (const bool shows = isatty(STDERR_FILENO) != 0; shows || watcher) {
    solver.on_progress([&line, &watcher, shows](const ResultView& state) {
      if (watcher) watcher(state);
      if (shows) line.show(state);
    });
  }
  return solver.set_cancel(cancel).solve(problem, start);
}

int exit_code(Status status) {
  const bool answered = status == Status::converged || status == Status::target_reached ||
                        status == Status::infeasible || status == Status::unbounded;
  return answered ? kAnswered : kUnanswered;
}

}  // namespace thalweg::cli
