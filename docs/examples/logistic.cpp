// Fits a logistic model to a LIBSVM file, one iteration at a time.
#include <iostream>
#include <thalweg/thalweg.hpp>

int main(int argc, char** argv) {
  try {
    const auto data = thalweg::Dataset::read_libsvm(argc > 1 ? argv[1] : "seedlings.libsvm");
    const auto model =
        thalweg::Function::linear_model("logistic", data.features(), data.labels(), {.l2 = 0.01, .intercept = true});

    thalweg::Run run = thalweg::Solver().start(model);
    while (run.step() == thalweg::Status::running) std::cout << "loss " << run.result().objective() << '\n';

    for (const double weight : run.result().x()) std::cout << weight << ' ';
    std::cout << '\n';
    return run.result().converged() ? 0 : 1;
  } catch (const thalweg::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
