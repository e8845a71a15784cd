// Time of penalized logistic regression beside LIBLINEAR, on one thread:
//   logistic FILE l2|l1 PENALTY [METHOD]...
// The smallest label is fitted against the rest. Each code gets its loosest tolerance that reaches the goal: an
// objective error of 1e-8 with l2, and a duality gap of 1e-6, computed from its weights, with l1.
#include <fmt/format.h>
#include <linear.h>

#include <thalweg/thalweg.hpp>

#include "bench/timing.hpp"

namespace {

using Fit = std::function<std::vector<double>(double tolerance)>;

class Liblinear {
 public:
  Liblinear(const thalweg::Matrix& features, std::vector<double> labels, double penalty)
      : labels_(std::move(labels)), starts_(labels_.size()) {
    const thalweg::Triplets entries = features.to_triplets();
    nodes_.reserve(entries.values.size() + labels_.size());
    size_t k = 0;
    for (size_t row = 0; row < labels_.size(); ++row) {
      starts_[row] = nodes_.data() + nodes_.size();
      for (; k < entries.rows.size() && static_cast<size_t>(entries.rows[k]) == row; ++k) {
        nodes_.push_back({static_cast<int>(entries.cols[k]) + 1, entries.values[k]});
      }
      nodes_.push_back({-1, 0});
    }
    problem_ = {static_cast<int>(labels_.size()), static_cast<int>(features.cols()), labels_.data(), starts_.data(),
                -1};
    cost_ = 1 / (penalty * static_cast<double>(labels_.size()));
    set_print_string_function([](const char*) {});
  }

  std::vector<double> fit(int solver, double tolerance) const {
    parameter settings{};
    settings.solver_type = solver;
    settings.eps = tolerance;
    settings.C = cost_;
    model* trained = train(&problem_, &settings);
    std::vector<double> weights(trained->w, trained->w + problem_.n);
    for (double& weight : weights) weight *= trained->label[0];
    free_and_destroy_model(&trained);
    return weights;
  }

 private:
  std::vector<double> labels_;
  std::vector<feature_node> nodes_;
  std::vector<feature_node*> starts_;
  problem problem_{};
  double cost_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) return fmt::print(stderr, "usage: logistic FILE l2|l1 PENALTY [METHOD]...\n"), 2;
  const auto data = thalweg::Dataset::read_libsvm(argv[1]);
  const thalweg::Matrix features = data.features();
  const bool sparse = std::string(argv[2]) == "l1";
  const double penalty = std::stod(argv[3]);
  std::vector<double> labels = data.labels();
  const double chosen = *std::min_element(labels.begin(), labels.end());
  for (double& label : labels) label = label == chosen ? 1 : -1;
  const auto model = [&] {
    return thalweg::Function::linear_model("logistic", features, labels, {.l2 = sparse ? 0 : penalty});
  };
  const auto problem = [&] {
    thalweg::Problem made(model());
    if (sparse) made.set_regularizer(thalweg::Function::l1_norm(std::vector<double>(features.cols(), penalty)));
    return made;
  };
  const Liblinear peer(features, labels, penalty);
  const double optimum = sparse ? 0 : model()(peer.fit(L2R_LR, 1e-10));
  const auto error_of = [&](const std::vector<double>& weights) {
    if (!sparse) return model()(weights) - optimum;
    return thalweg::Solver("proximal-newton")
        .set("max_iterations", 0)
        .solve(problem(), weights)
        .get_double("certificate.gap");
  };

  std::vector<std::pair<std::string, Fit>> fits{
      {"LIBLINEAR primal", [&](double tolerance) { return peer.fit(sparse ? L1R_LR : L2R_LR, tolerance); }}};
  if (!sparse) fits.emplace_back("LIBLINEAR dual", [&](double tolerance) { return peer.fit(L2R_LR_DUAL, tolerance); });
  const size_t peers = fits.size();
  for (int i = 4; i < std::max(argc, 5); ++i) {
    const std::string method = i < argc ? argv[i] : "auto";
    fits.emplace_back(method, [&, method](double tolerance) {
      return thalweg::Solver(method).set("tolerance", tolerance).set("threads", 1).solve(problem()).x();
    });
  }
  std::vector<std::function<double()>> contenders;
  std::vector<double> errors;
  for (const auto& [name, fit] : fits) {
    double tolerance = 1;
    while (error_of(fit(tolerance)) > (sparse ? 1e-6 : 1e-8) && tolerance > 1e-12) tolerance /= 2;
    errors.push_back(error_of(fit(tolerance)));
    contenders.emplace_back([run = fit, tolerance] { return bench::seconds_of([&] { run(tolerance); }); });
  }
  const std::vector<double> times = bench::medians_in_turn(5, contenders);
  for (size_t k = 0; k < fits.size(); ++k) {
    fmt::print("{:20}{:9.2f} ms   error {:8.1e}   {:.2f} times as fast as the faster LIBLINEAR\n", fits[k].first,
               1e3 * times[k], errors[k], std::min(times[0], times[peers - 1]) / times[k]);
  }
}
