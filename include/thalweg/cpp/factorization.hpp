#pragma once

#include <thalweg/factorization.h>

#include <thalweg/cpp/matrix.hpp>

namespace thalweg {

// The kinds and the names of their fields are in factorization.h.
class Factorization : public detail::Handle<thw_factorization, thw_factorization_free> {
 public:
  using Handle::Handle;

  Factorization(const std::string& kind, const Matrix& a)
      : Factorization(detail::make<Factorization>(thw_factorization_create, kind.c_str(), a.handle())) {}

  void refactor(const Matrix& a) { detail::check(thw_factorization_refactor(handle_, a.handle())); }

  // `b` holds `columns` right-hand sides, one after the other, and so does the answer.
  std::vector<double> solve(Values b, std::int64_t columns = 1) {
    detail::require(columns >= 0 && b.count() == (columns == 0 ? 0 : b.count() / columns * columns),
                    "b must hold a whole number of entries for each column");
    std::vector<double> x(static_cast<std::size_t>(get_int("cols") * columns));
    detail::check(thw_factorization_solve(handle_, columns, b.count(), b.data(), std::ssize(x), x.data()));
    return x;
  }

  std::int64_t get_int(const char* name) {
    return detail::fetch<std::int64_t>(thw_factorization_get_int, handle_, name);
  }
  double get_double(const char* name) { return detail::fetch<double>(thw_factorization_get_double, handle_, name); }
  std::vector<double> get_array(const char* name) {
    return detail::fetch_array(thw_factorization_get_array, handle_, name);
  }

  Matrix low_rank(std::int64_t rank) { return detail::make<Matrix>(thw_factorization_get_low_rank, handle_, rank); }
};

}  // namespace thalweg
