// This class initializes MPI for the lifetime of the program.
#pragma once

#include <functional>
#include <thalweg/mpi.hpp>

namespace thalweg::cli {

class World {
 public:
  World(int& argc, char**& argv);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() { MPI_Finalize(); }

  bool is_first() const { return rank_ == 0; }
  std::vector<double> concatenate(const std::vector<double>& own) const;

  // Returns the highest exit code that `work` gives on any rank. An exception counts as bad input, and the lowest rank
  // that has one prints it.
  int run(const std::function<int()>& work) const;

 private:
  int rank_ = 0;
  int size_ = 0;
  // This communicator serves only for ending, so that a rank can give up wherever the others are.
  MPI_Comm endings_ = MPI_COMM_NULL;
};

}  // namespace thalweg::cli
