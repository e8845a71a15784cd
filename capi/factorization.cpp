#include <thalweg/factorization.h>

#include "handles.hpp"
#include "linalg/factorization/factorization.hpp"

using namespace thw;
using namespace thw::capi;

struct thw_factorization {
  std::unique_ptr<Factorization> factorization;
};

namespace {

using FieldType = Factorization::Field::Type;

Factorization& factors_of(thw_factorization* f) { return *need(f, "the factorization").factorization; }

double number(thw_factorization* f, const char* name, FieldType type) {
  double value = 0;
  factors_of(f).field(text(name, "name"), type).write({&value, 1});
  return value;
}

}  // namespace

int32_t thw_factorization_create(const char* kind, const thw_matrix* a, thw_factorization** out) {
  return create(__func__, out, [&] { return Factorization::create(text(kind, "kind"), need(a, "the matrix").matrix); });
}

int32_t thw_factorization_refactor(thw_factorization* f, const thw_matrix* a) {
  return guarded(__func__, [&] { factors_of(f).refactor(need(a, "the matrix").matrix); });
}

int32_t thw_factorization_solve(thw_factorization* f, int64_t columns, int64_t b_count, const double* b,
                                int64_t x_count, double* x) {
  return guarded(__func__, [&] {
    Factorization& factors = factors_of(f);
    const size_t count = size(columns, "columns");
    require_length(b_count, checked_product(factors.rows(), count), "b_count", "the right-hand side");
    require_length(x_count, checked_product(factors.cols(), count), "x_count", "the solution");
    factors.solve(array(b, b_count, "b"), array(x, x_count, "x"));
  });
}

int32_t thw_factorization_get_int(thw_factorization* f, const char* name, int64_t* out) {
  return guarded(__func__, [&] { need(out, "out") = static_cast<int64_t>(number(f, name, FieldType::kInteger)); });
}

int32_t thw_factorization_get_double(thw_factorization* f, const char* name, double* out) {
  return guarded(__func__, [&] { need(out, "out") = number(f, name, FieldType::kReal); });
}

int32_t thw_factorization_get_array(thw_factorization* f, const char* name, int64_t capacity, double* out,
                                    int64_t* length) {
  return guarded(__func__, [&] {
    const Factorization::Field field = factors_of(f).field(text(name, "name"), FieldType::kArray);
    if (length != nullptr) *length = static_cast<int64_t>(field.length);
    if (out == nullptr && capacity == 0) return;
    const Vector room = array(out, capacity, "out");
    require(room.size() >= field.length, "capacity is {}, but the array has {} entries", capacity, field.length);
    field.write(room.first(field.length));
  });
}

int32_t thw_factorization_get_low_rank(thw_factorization* f, int64_t rank, thw_matrix** out) {
  return create(__func__, out, [&] { return factors_of(f).low_rank(size(rank, "rank")); });
}

void thw_factorization_free(thw_factorization* f) { delete f; }
