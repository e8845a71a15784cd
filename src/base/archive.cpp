#include "base/archive.hpp"

#include <array>
#include <cmath>

#include "base/error.hpp"
#include "base/random.hpp"

namespace thw {

void Archive::require_valid(bool condition, std::string_view name) const {
  if (!condition)
    fail(ErrorCode::kFormat, "{}: the entry {}.{} is missing, or does not fit the others", source_, section_, name);
}

template <class T>
void Archive::transfer(std::string_view name, T& value) {
  const std::string key = fmt::format("{}.{}", section_, name);
  if (!loading_) return void(entries_[key] = value);
  const auto found = entries_.find(key);
  require_valid(found != entries_.end() && std::holds_alternative<T>(found->second), name);
  value = std::get<T>(found->second);
}

void Archive::text(std::string_view name, std::string& value) { transfer(name, value); }

void Archive::list(std::string_view name, std::vector<double>& values, size_t unit) {
  transfer(name, values);
  require_valid(unit == 0 ? values.empty() : values.size() % unit == 0, name);
}

void Archive::array(std::string_view name, Vector values) {
  std::vector<double> copy(values.begin(), values.end());
  transfer(name, copy);
  require_valid(copy.size() == values.size(), name);
  std::copy(copy.begin(), copy.end(), values.begin());
}

int64_t Archive::transfer_integer(std::string_view name, int64_t value, int64_t most) {
  auto number = static_cast<double>(value);
  real(name, number);
  require_valid(number >= 0 && number <= static_cast<double>(most) && number == std::floor(number), name);
  return static_cast<int64_t>(number);
}

// Each 64-bit word is stored as its low half and then its high half, which doubles hold exactly.
void Archive::random(std::string_view name, Random& generator) {
  auto words = std::bit_cast<std::array<std::uint64_t, 4>>(generator);
  std::array<double, 8> halves{};
  for (size_t k = 0; k < halves.size(); ++k) halves[k] = static_cast<std::uint32_t>(words[k / 2] >> (k % 2 * 32));
  array(name, halves);
  words = {};
  for (size_t k = 0; k < halves.size(); ++k) {
    require_valid(halves[k] >= 0 && halves[k] < 0x1p32, name);
    words[k / 2] |= static_cast<std::uint64_t>(halves[k]) << (k % 2 * 32);
  }
  require_valid(words != decltype(words){}, name);
  generator = std::bit_cast<Random>(words);
}

void Archive::save_options(const Options& options, const OptionTable& table) {
  enter("option");
  for (const OptionSpec& spec : table.specs) {
    std::string value = spec.type == OptionType::kChoice ? std::string(options.choice(spec.name))
                        : spec.type == OptionType::kReal ? fmt::format("{}", options.real(spec.name))
                                                         : fmt::format("{}", options.integer(spec.name));
    text(spec.name, value);
  }
}

// An option that is newer than the file keeps its default.
Options Archive::load_options(const OptionTable& table) {
  enter("option");
  Options options(table);
  for (const OptionSpec& spec : table.specs) {
    if (!entries_.contains(fmt::format("option.{}", spec.name))) continue;
    if (spec.name == "tolerance" && entries_.contains("run.default_tolerance")) continue;
    std::string value;
    text(spec.name, value);
    options.set(spec.name, std::string_view(value));
  }
  return options;
}

}  // namespace thw
