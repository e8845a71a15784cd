#pragma once

#include <thalweg/distributed.h>

#include <thalweg/cpp/dataset.hpp>
#include <thalweg/cpp/function.hpp>

namespace thalweg {

// All but the constructors are collective; see thalweg/distributed.h.
class Communicator : public detail::Handle<thw_communicator, thw_communicator_free> {
 public:
  using Handle::Handle;

  // all_reduce(span<double> values) replaces them by their sums over the processes.
  template <class AllReduce>
  Communicator(std::int64_t rank, std::int64_t size, AllReduce all_reduce) {
    const thw_all_reduce_fn call = [](void* user, std::int64_t count, double* values) {
      // It must run even while another callback's exception waits, for that is how the other processes learn of it.
      const std::exception_ptr waiting = std::exchange(detail::pending_exception, nullptr);
      const std::int32_t code = detail::shield([&] { (*static_cast<AllReduce*>(user))(detail::view(values, count)); });
      if (waiting) detail::pending_exception = waiting;
      return code;
    };
    detail::hand_over(std::move(all_reduce), [&](void* user, thw_release_fn release) {
      return thw_communicator_from_callback(rank, size, call, user, release, &handle_);
    });
  }

  // The sum over the processes of weight * part(x). Function() is an empty part.
  Function sum(std::int64_t n, const Function& part, double weight = 1) const {
    return detail::make<Function>(thw_function_distributed_sum, handle_, n, part.handle(), weight);
  }

  Function linear_model(const std::string& loss, const Matrix& features, Values labels,
                        const LinearModelOptions& options = {}) const {
    return detail::make<Function>(thw_function_distributed_linear_model, handle_, loss.c_str(), features.handle(),
                                  labels.count(), labels.data(), options.weights_for(labels), options.l2,
                                  options.intercept ? 1 : 0);
  }

  Function huber_model(double delta, const Matrix& features, Values labels,
                       const LinearModelOptions& options = {}) const {
    return detail::make<Function>(thw_function_distributed_huber_model, handle_, delta, features.handle(),
                                  labels.count(), labels.data(), options.weights_for(labels), options.l2,
                                  options.intercept ? 1 : 0);
  }

  Dataset read_libsvm_part(const std::string& path, std::int64_t first_index = 1) const {
    return detail::make<Dataset>(thw_dataset_read_libsvm_part, handle_, path.c_str(), first_index);
  }
};

}  // namespace thalweg
