// A result is a list of named values. It describes the outcome of a solve, or its state while it runs.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/types.hpp"

namespace thw {

class Result {
 public:
  // An array is owned, or viewed while a progress callback runs.
  using Value = std::variant<int64_t, double, std::string, std::vector<double>, ConstVector>;

  struct Field {
    std::string name;
    Value value;
  };

  // A variant is never copied whole: that of GCC 12's library crashes if the copy runs out of memory.
  Result() = default;
  Result(Result&&) = default;
  Result& operator=(Result&&) = default;

  // These add a field, or replace its value.
  void set(std::string_view name, Value value);
  void set(const Field& field);
  void set_text(std::string_view name, std::string_view text) { set(name, std::string(text)); }
  void set_array(std::string_view name, ConstVector values) {
    set(name, std::vector<double>(values.begin(), values.end()));
  }

  const std::vector<Field>& fields() const { return fields_; }
  const Value* find(std::string_view name) const;

  // These refuse an unknown name and a field of another type, but an integer may be read as a real.
  int64_t integer(std::string_view name) const;
  double real(std::string_view name) const;
  const std::string& text(std::string_view name) const;
  ConstVector array(std::string_view name) const;

 private:
  const Value& at(std::string_view name) const;
  template <class T>
  const T& typed(std::string_view name) const;

  std::vector<Field> fields_;
};

// Returns "int", "double", "string" or "array".
const char* type_name(const Result::Value& value);

}  // namespace thw
