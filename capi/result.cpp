#include <thalweg/result.h>

#include "engine/status.hpp"
#include "handles.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

const Result& fields_of(const thw_result* r) { return need(r, "the result").fields(); }

}  // namespace

const char* thw_status_name(int32_t status) { return status_name(Status{status}); }

int32_t thw_result_get_int(const thw_result* r, const char* name, int64_t* out) {
  return guarded(__func__, [&] { need(out, "out") = fields_of(r).integer(text(name, "name")); });
}

int32_t thw_result_get_double(const thw_result* r, const char* name, double* out) {
  return guarded(__func__, [&] { need(out, "out") = fields_of(r).real(text(name, "name")); });
}

int32_t thw_result_get_string(const thw_result* r, const char* name, const char** out) {
  return guarded(__func__, [&] { need(out, "out") = fields_of(r).text(text(name, "name")).c_str(); });
}

int32_t thw_result_get_array(const thw_result* r, const char* name, int64_t capacity, double* out, int64_t* length) {
  return guarded(__func__, [&] { copy_out(fields_of(r).array(text(name, "name")), capacity, out, length); });
}

int32_t thw_result_get_field_count(const thw_result* r, int64_t* out) {
  return guarded(__func__, [&] { need(out, "out") = std::ssize(fields_of(r).fields()); });
}

int32_t thw_result_get_field(const thw_result* r, int64_t index, const char** name, const char** type) {
  return guarded(__func__, [&] {
    const auto& fields = fields_of(r).fields();
    const Result::Field& field = fields[capi::index(index, fields.size())];
    need(name, "name") = field.name.c_str();
    need(type, "type") = type_name(field.value);
  });
}

void thw_result_free(thw_result* r) { delete r; }
