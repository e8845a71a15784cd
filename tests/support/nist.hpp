// NIST's reference problems in nonlinear regression: the models, and a reader for NIST's own files.
#pragma once

#include <zlib.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <set>
#include <span>
#include <sstream>
#include <string>
#include <vector>

namespace testing_support {

// The model of the named problem at the predictors t, for any kind of number.
template <class T>
T (*nist_model(const std::string& name))
(const T*, const double*) {
  using std::atan, std::cos, std::exp, std::pow, std::sin;
  using B = const T*;
  using X = const double*;
  constexpr double kPi = std::numbers::pi;
  const auto is = [&](const char* prefix) { return name.starts_with(prefix); };
  if (is("Bennett5")) return [](B b, X t) { return b[0] * pow(b[1] + t[0], -1.0 / b[2]); };
  if (is("BoxBOD") || is("Misra1a")) return [](B b, X t) { return b[0] * (1.0 - exp(-b[1] * t[0])); };
  if (is("Chwirut")) return [](B b, X t) { return exp(-b[0] * t[0]) / (b[1] + b[2] * t[0]); };
  if (is("DanWood")) return [](B b, X t) { return b[0] * exp(b[1] * std::log(t[0])); };
  if (is("ENSO")) {
    return [](B b, X t) {
      const auto wave = [&](const T& period, const T& c, const T& s) {
        return c * cos(2 * kPi * t[0] / period) + s * sin(2 * kPi * t[0] / period);
      };
      return b[0] + wave(T(12.0), b[1], b[2]) + wave(b[3], b[4], b[5]) + wave(b[6], b[7], b[8]);
    };
  }
  if (is("Eckerle4"))
    return [](B b, X t) { return b[0] / b[1] * exp(-0.5 * (t[0] - b[2]) * (t[0] - b[2]) / (b[1] * b[1])); };
  if (is("Gauss")) {
    return [](B b, X t) {
      const auto peak = [&](B p) { return p[0] * exp(-(t[0] - p[1]) * (t[0] - p[1]) / (p[2] * p[2])); };
      return b[0] * exp(-b[1] * t[0]) + peak(b + 2) + peak(b + 5);
    };
  }
  if (is("Hahn1") || is("Thurber")) {
    return [](B b, X t) {
      return (b[0] + t[0] * (b[1] + t[0] * (b[2] + t[0] * b[3]))) / (1.0 + t[0] * (b[4] + t[0] * (b[5] + t[0] * b[6])));
    };
  }
  if (is("Kirby2"))
    return [](B b, X t) { return (b[0] + t[0] * (b[1] + t[0] * b[2])) / (1.0 + t[0] * (b[3] + t[0] * b[4])); };
  if (is("Lanczos"))
    return [](B b, X t) { return b[0] * exp(-b[1] * t[0]) + b[2] * exp(-b[3] * t[0]) + b[4] * exp(-b[5] * t[0]); };
  if (is("MGH09")) return [](B b, X t) { return b[0] * t[0] * (t[0] + b[1]) / (t[0] * (t[0] + b[2]) + b[3]); };
  if (is("MGH10")) return [](B b, X t) { return b[0] * exp(b[1] / (t[0] + b[2])); };
  if (is("MGH17")) return [](B b, X t) { return b[0] + b[1] * exp(-t[0] * b[3]) + b[2] * exp(-t[0] * b[4]); };
  if (is("Misra1b")) return [](B b, X t) { return b[0] * (1.0 - pow(1.0 + b[1] * t[0] / 2.0, -2.0)); };
  if (is("Misra1c")) return [](B b, X t) { return b[0] * (1.0 - pow(1.0 + 2.0 * b[1] * t[0], -0.5)); };
  if (is("Misra1d")) return [](B b, X t) { return b[0] * b[1] * t[0] / (1.0 + b[1] * t[0]); };
  if (is("Nelson")) return [](B b, X t) { return b[0] - b[1] * t[0] * exp(-b[2] * t[1]); };
  if (is("Rat42")) return [](B b, X t) { return b[0] / (1.0 + exp(b[1] - b[2] * t[0])); };
  if (is("Rat43")) return [](B b, X t) { return b[0] / pow(1.0 + exp(b[1] - b[2] * t[0]), 1.0 / b[3]); };
  if (is("Roszman1")) return [](B b, X t) { return b[0] - b[1] * t[0] - atan(b[2] / (t[0] - b[3])) / kPi; };
  throw std::runtime_error("no model is known for " + name);
}

struct NistProblem {
  explicit NistProblem(const std::filesystem::path& file) : name(file.stem().stem()) {
    gzFile input = gzopen(file.c_str(), "rb");
    int data_headings = 0;
    for (char text[256]; gzgets(input, text, sizeof text) != nullptr;) {
      std::istringstream line(text);
      std::array<double, 4> numbers{};
      std::string word;
      std::string sign;
      if (data_headings == 2 && line >> numbers[0] >> numbers[1]) {
        line >> numbers[2];
        responses.push_back(name == "Nelson" ? std::log(numbers[0]) : numbers[0]);
        predictors.push_back({numbers[1], numbers[2]});
      } else if (line >> word >> sign && sign == "=" && word[0] == 'b' &&
                 line >> numbers[0] >> numbers[1] >> numbers[2] >> numbers[3]) {
        starts[0].push_back(numbers[0]);
        starts[1].push_back(numbers[1]);
        certified.push_back(numbers[2]);
        deviations.push_back(numbers[3]);
      }
      data_headings += word == "Data:" ? 1 : 0;
    }
    gzclose(input);
  }

  std::string name;
  std::array<std::vector<double>, 2> starts;
  std::vector<double> certified;
  std::vector<double> deviations;
  std::vector<double> responses;
  std::vector<std::array<double, 2>> predictors;
};

inline std::vector<NistProblem> read_nist_folder(const std::filesystem::path& folder) {
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().filename().string().find(".dat") != std::string::npos) files.insert(entry.path());
  }
  return {files.begin(), files.end()};
}

// The fewest significant digits in which an entry agrees.
inline double agreeing_digits(std::span<const double> found, std::span<const double> certified) {
  double digits = 11;
  for (size_t j = 0; j < certified.size(); ++j) {
    const double error = std::abs(found[j] / certified[j] - 1);
    digits = std::min(digits, error < 1 ? -std::log10(error) : 0);
  }
  return digits;
}

}  // namespace testing_support
