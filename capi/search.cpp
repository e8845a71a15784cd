#include <thalweg/search.h>

#include "engine/distributed/distributed_sum.hpp"
#include "io/run_file.hpp"
#include "model/functions/catalog.hpp"
#include "model/functions/prox/catalog.hpp"
#include "solver_handles.hpp"

using namespace thw;
using namespace thw::capi;

int32_t thw_function_from_population(int64_t n, thw_population_fn fn, void* user, thw_function** out) {
  return create(__func__, out, [&] { return population_function(size(n, "n"), &need(fn, "fn"), user); });
}

int32_t thw_function_external(int64_t n, thw_function** out) {
  return create(__func__, out, [&] { return population_function(size(n, "n"), nullptr, nullptr); });
}

int32_t thw_function_declare_thread_safe(thw_function* f) {
  return guarded(__func__, [&] {
    FunctionPtr& function = need(f, "the function").function;
    function = prox::declared(distributed::require_local(function), {.thread_safe = true});
  });
}

int32_t thw_run_ask(thw_run* r, int64_t n, int64_t capacity, double* points, int64_t* count, int32_t* status) {
  return guarded(__func__, [&] {
    Run& run = run_of(r);
    require_length(n, run.dimension(), "n", "the problem");
    const size_t room = size(capacity, "capacity");
    require(points == nullptr || room > 0, "capacity is 0, so no point can be given");
    need(count, "count") = 0;
    need(status, "status") = THW_STATUS_RUNNING;
    Status reached{};
    const ConstVector wanted = run.ask(reached);
    const size_t waiting = wanted.size() / run.dimension();
    const size_t given = points == nullptr ? waiting : std::min(room, waiting);
    if (points != nullptr) std::copy_n(wanted.begin(), given * run.dimension(), points);
    *count = static_cast<int64_t>(given);
    *status = static_cast<int32_t>(reached);
  });
}

int32_t thw_run_tell(thw_run* r, int64_t count, const double* values) {
  return guarded(__func__, [&] { run_of(r).tell(array(values, count, "values")); });
}

int32_t thw_run_save(const thw_run* r, const char* path) {
  return guarded(__func__, [&] {
    Archive archive;
    run_of(r).persist(archive);
    write_run_file(std::string(text(path, "path")), archive);
  });
}

int32_t thw_run_load(const thw_solver* s, const thw_problem* p, const char* path, thw_run** out) {
  return create(__func__, out, [&] {
    const Problem& problem = need(p, "the problem").problem;
    Archive archive = read_run_file(std::string(text(path, "path")));
    return s != nullptr ? s->solver.resume(problem, archive) : Solver("auto").resume(problem, archive);
  });
}

int32_t thw_problem_set_move(thw_problem* p, thw_move_fn fn, void* user, thw_release_fn release) {
  return guarded(__func__, [&] {
    const auto attachment = std::make_shared<Attachment>();
    const auto moves = std::make_shared<const Moves>(Moves{fn, user});
    attachment->kept = moves;
    need(p, "the problem")
        .problem.set_moves(fn != nullptr ? std::shared_ptr<const Moves>(attachment, moves.get()) : nullptr);
    attachment->data = user;
    attachment->release = release;
  });
}
