#pragma once

#include <thalweg/dataset.h>

#include <thalweg/cpp/matrix.hpp>

namespace thalweg {

class Dataset : public detail::Handle<thw_dataset, thw_dataset_free> {
 public:
  using Handle::Handle;

  static Dataset read_libsvm(const std::string& path, std::int64_t first_index = 1) {
    return detail::make<Dataset>(thw_dataset_read_libsvm, path.c_str(), first_index);
  }

  Matrix features() const { return detail::make<Matrix>(thw_dataset_get_features, handle_); }
  std::vector<double> labels() const { return detail::fetch_array(thw_dataset_get_labels, handle_); }
};

}  // namespace thalweg
