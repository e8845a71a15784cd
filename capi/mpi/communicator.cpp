#include <thalweg/mpi.h>

#include <algorithm>
#include <new>

namespace {

// MPI counts in int.
constexpr int64_t kLongestMessage = int64_t{1} << 27;

bool is_running() {
  int initialized = 0;
  int finalized = 0;
  MPI_Initialized(&initialized);
  MPI_Finalized(&finalized);
  return initialized != 0 && finalized == 0;
}

struct Duplicate {
  MPI_Comm comm = MPI_COMM_NULL;
};

int32_t all_reduce(void* user, int64_t count, double* values) {
  if (!is_running()) return MPI_ERR_COMM;
  for (int64_t done = 0; done < count; done += kLongestMessage) {
    const int code =
        MPI_Allreduce(MPI_IN_PLACE, values + done, static_cast<int>(std::min(kLongestMessage, count - done)),
                      MPI_DOUBLE, MPI_SUM, static_cast<Duplicate*>(user)->comm);
    if (code != MPI_SUCCESS) return code;
  }
  return 0;
}

// A handle may outlive MPI_Finalize, which has then freed the duplicate.
void release(void* user) {
  auto* own = static_cast<Duplicate*>(user);
  if (own->comm != MPI_COMM_NULL && is_running()) MPI_Comm_free(&own->comm);
  delete own;
}

}  // namespace

int32_t thw_communicator_from_mpi(MPI_Comm comm, thw_communicator** out) {
  auto* own = new (std::nothrow) Duplicate;
  int rank = 0;
  int size = 0;
  if (own != nullptr && comm != MPI_COMM_NULL && is_running() && MPI_Comm_dup(comm, &own->comm) == MPI_SUCCESS) {
    MPI_Comm_rank(own->comm, &rank);
    MPI_Comm_size(own->comm, &size);
  }
  const int32_t code = thw_communicator_from_callback(rank, size, all_reduce, own, release, out);
  if (code != THW_OK && own != nullptr) release(own);
  return code;
}
