// The thalweg-mpi program runs `thalweg fit` on the ranks that mpirun starts.
#include <fmt/format.h>

#include "cli/fit.hpp"
#include "cli/mpi/world.hpp"
#include "cli/shared_flags.hpp"

namespace thalweg::cli {
namespace {

int run(const World& world, int argc, char** argv) {
  CLI::App program("Fits a linear model to a file that the ranks of mpirun share between them.", "thalweg-mpi");
  program.set_version_flag("--version", fmt::format("thalweg-mpi {} ({})", version(), simd_target()));
  program.footer("Exit code: 0 with an answer, 1 without one, 2 for bad input.");
  program.require_subcommand(1);
  FitArguments arguments;
  CLI::App* fit = add_fit(program, arguments);
  fit->description("Fit a linear model to LIBSVM text, of which each rank holds a part");
  fit->get_option("file")->description("LIBSVM text that every rank can open; plain is faster than gzipped");
  fit->remove_option(fit->get_option("--label"));
  fit->get_option("--format")->description("libsvm, for a file that is named like a table");
  fit->footer("Example: mpirun -n 4 thalweg-mpi fit train.libsvm --l2 1e-4 --intercept -o model.json");
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (world.is_first()) program.exit(error);
    return error.get_exit_code() == 0 ? kAnswered : kBadInput;
  }
  const int checked = world.run([&] {
    if (world.is_first()) check_fit(arguments);
    return kAnswered;
  });
  if (checked != kAnswered) return checked;
  return world.run([&] {
    return run_distributed_fit(arguments, {communicator_from_mpi(MPI_COMM_WORLD), world.is_first(),
                                           [&](const std::vector<double>& own) { return world.concatenate(own); }});
  });
}

}  // namespace
}  // namespace thalweg::cli

int main(int argc, char** argv) {
  const thalweg::cli::World world(argc, argv);
  try {
    return thalweg::cli::run(world, argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thalweg-mpi: %s\n", error.what());
    return MPI_Abort(MPI_COMM_WORLD, thalweg::cli::kBadInput);
  }
}
