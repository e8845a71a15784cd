#pragma once

#include <thalweg/result.h>

#include <thalweg/cpp/common.hpp>

namespace thalweg {

enum class Status : std::int32_t {
  running = THW_STATUS_RUNNING,
  converged = THW_STATUS_CONVERGED,
  infeasible = THW_STATUS_INFEASIBLE,
  unbounded = THW_STATUS_UNBOUNDED,
  stalled = THW_STATUS_STALLED,
  diverged = THW_STATUS_DIVERGED,
  iteration_limit = THW_STATUS_ITERATION_LIMIT,
  evaluation_limit = THW_STATUS_EVALUATION_LIMIT,
  time_limit = THW_STATUS_TIME_LIMIT,
  target_reached = THW_STATUS_TARGET_REACHED,
  stopped = THW_STATUS_STOPPED,
  oracle_failed = THW_STATUS_ORACLE_FAILED,
};

inline const char* status_name(Status status) { return thw_status_name(static_cast<std::int32_t>(status)); }

struct Field {
  std::string name;
  std::string type;  // "int", "double", "string" or "array"
};

// The fields of a result that something else owns, as in a progress callback.
class ResultView {
 public:
  explicit ResultView(const thw_result* result) : result_(result) {}

  std::int64_t get_int(const char* name) const {
    return detail::fetch<std::int64_t>(thw_result_get_int, result_, name);
  }
  double get_double(const char* name) const { return detail::fetch<double>(thw_result_get_double, result_, name); }
  std::string get_string(const char* name) const {
    return detail::fetch<const char*>(thw_result_get_string, result_, name);
  }
  std::vector<double> get_array(const char* name) const {
    return detail::fetch_array(thw_result_get_array, result_, name);
  }

  std::vector<Field> fields() const {
    std::vector<Field> all;
    const auto count = detail::fetch<std::int64_t>(thw_result_get_field_count, result_);
    for (std::int64_t i = 0; i < count; ++i) {
      const char* name = nullptr;
      const char* type = detail::fetch<const char*>(thw_result_get_field, result_, i, &name);
      all.push_back({name, type});
    }
    return all;
  }

  bool has(std::string_view name) const {
    bool found = false;
    for (const Field& field : fields()) found = found || field.name == name;
    return found;
  }

  std::vector<double> x() const { return get_array("x"); }
  double objective() const { return get_double("objective"); }
  double measure() const { return get_double("measure"); }
  double seconds() const { return get_double("seconds"); }
  std::int64_t iterations() const { return get_int("iterations"); }
  std::int64_t evaluations() const { return get_int("evaluations"); }

 private:
  const thw_result* result_;
};

// Copies share the one constant result.
class Result : public ResultView {
 public:
  // Takes ownership of a handle from the C interface.
  explicit Result(thw_result* result) : ResultView(result), owner_(result, thw_result_free) {}

  thw_result* handle() const { return owner_.get(); }

  Status status() const { return static_cast<Status>(get_int("status_code")); }
  bool converged() const { return status() == Status::converged; }
  std::string message() const { return get_string("message"); }
  std::string method() const { return get_string("method"); }

 private:
  std::shared_ptr<thw_result> owner_;
};

}  // namespace thalweg
