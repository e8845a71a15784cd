#include <thalweg/distributed.h>

#include "dataset_handle.hpp"
#include "engine/distributed/distributed_model.hpp"
#include "handles.hpp"
#include "io/libsvm.hpp"

using namespace thw;
using namespace thw::capi;

struct thw_communicator {
  std::shared_ptr<const Communicator> communicator;
};

namespace {

// As create(), where a bad argument on one process, found by `check`, is an error on all.
template <class Handle, class Make>
int32_t create_together(const char* call, const thw_communicator* c, Handle** out, FunctionRef<void()> check,
                        const Make& make) {
  return guarded(call, [&] {
    if (out != nullptr) *out = nullptr;
    need(c, "the communicator").communicator->together([&] {
      need(out, "out");
      check();
    });
    *out = new Handle{make(c->communicator)};
  });
}

int32_t create_model(const char* call, const thw_communicator* c, const char* loss, double delta,
                     const thw_matrix* features, int64_t rows, const double* labels, const double* weights, double l2,
                     int32_t intercept, thw_function** out) {
  distributed::ModelPart own;
  const auto check = [&] {
    own = {text(loss, "loss"),
           need(features, "features").matrix,
           array(labels, rows, "labels"),
           optional_array(weights, rows, "weights"),
           l2,
           flag(intercept, "intercept"),
           delta};
  };
  return create_together(call, c, out, check, [&](const auto& all) { return distributed_model(all, own); });
}

}  // namespace

int32_t thw_communicator_from_callback(int64_t rank, int64_t size, thw_all_reduce_fn fn, void* user,
                                       thw_release_fn release, thw_communicator** out) {
  return guarded(__func__, [&] {
    need(out, "out") = nullptr;
    auto handle = std::make_unique<thw_communicator>();
    handle->communicator =
        std::make_shared<Communicator>(capi::size(rank, "rank"), capi::size(size, "size"), &need(fn, "fn"), user);
    attach(handle->communicator, user, release);
    *out = handle.release();
  });
}

void thw_communicator_free(thw_communicator* c) { delete c; }

int32_t thw_function_distributed_sum(const thw_communicator* c, int64_t n, const thw_function* part, double weight,
                                     thw_function** out) {
  const auto make = [&](const auto& all) {
    return distributed::distributed_sum(all, size(n, "n"), part != nullptr ? part->function : nullptr, weight);
  };
  return create_together(
      __func__, c, out, [&] { size(n, "n"); }, make);
}

int32_t thw_function_distributed_linear_model(const thw_communicator* c, const char* loss, const thw_matrix* features,
                                              int64_t rows, const double* labels, const double* weights, double l2,
                                              int32_t intercept, thw_function** out) {
  return create_model(__func__, c, loss, 1, features, rows, labels, weights, l2, intercept, out);
}

int32_t thw_function_distributed_huber_model(const thw_communicator* c, double delta, const thw_matrix* features,
                                             int64_t rows, const double* labels, const double* weights, double l2,
                                             int32_t intercept, thw_function** out) {
  return create_model(__func__, c, "huber", delta, features, rows, labels, weights, l2, intercept, out);
}

int32_t thw_dataset_read_libsvm_part(const thw_communicator* c, const char* path, int64_t first_index,
                                     thw_dataset** out) {
  const auto read = [&](const auto& all) { return read_libsvm_part(*all, path, first_index); };
  return create_together(
      __func__, c, out, [&] { text(path, "path"); }, read);
}
