// An archive holds state as named entries. One function that lists an object's members both saves and loads it.
#pragma once

#include <map>

#include "base/options.hpp"

namespace thw {

class Random;

class Archive {
 public:
  using Entries = std::map<std::string, std::variant<std::vector<double>, std::string>>;

  // This archive is for saving.
  Archive() = default;
  // This archive is for loading. An error names `source` when an entry is missing or does not fit.
  Archive(Entries entries, std::string source)
      : entries_(std::move(entries)), source_(std::move(source)), loading_(true) {}

  bool is_loading() const { return loading_; }
  const Entries& entries() const { return entries_; }

  // The names that follow belong to this section.
  void enter(std::string_view section) { section_ = section; }

  // Returns whether this section has such an entry to load.
  bool has(std::string_view name) const { return entries_.contains(section_ + "." + std::string(name)); }

  void text(std::string_view name, std::string& value);
  void real(std::string_view name, double& value) { array(name, {&value, 1}); }
  // An array has a known length, and a list any length that is a multiple of `unit`.
  void array(std::string_view name, Vector values);
  void list(std::string_view name, std::vector<double>& values, size_t unit);
  void random(std::string_view name, Random& generator);

  // Transfers an integer, a switch or an enumerator, which must lie between 0 and `most`.
  template <class T>
  void count(std::string_view name, T& value, T most = static_cast<T>(int64_t{1} << 53)) {
    value = static_cast<T>(transfer_integer(name, static_cast<int64_t>(value), static_cast<int64_t>(most)));
  }

  // Every option is saved, so that a later change of a default does not change the run.
  void save_options(const Options& options, const OptionTable& table);
  Options load_options(const OptionTable& table);

  // Refuses the source, naming this entry, unless the condition holds.
  void require_valid(bool condition, std::string_view name) const;

 private:
  template <class T>
  void transfer(std::string_view name, T& value);
  int64_t transfer_integer(std::string_view name, int64_t value, int64_t most);

  Entries entries_;
  std::string source_;
  std::string section_;
  bool loading_ = false;
};

}  // namespace thw
