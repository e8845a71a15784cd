#pragma once

#include <thalweg/dataset.h>

#include <optional>
#include <thalweg/cpp/matrix.hpp>

namespace thalweg {

class Dataset : public detail::Handle<thw_dataset, thw_dataset_free> {
 public:
  using Handle::Handle;

  static Dataset read_libsvm(const std::string& path, std::int64_t first_index = 1) {
    return detail::make<Dataset>(thw_dataset_read_libsvm, path.c_str(), first_index);
  }

  // See thw_dataset_read_csv.
  static Dataset read_csv(const std::string& path, const std::optional<std::string>& label = {},
                          const Texts& features = {}) {
    return detail::make<Dataset>(thw_dataset_read_csv, path.c_str(), label ? label->c_str() : nullptr,
                                 std::ssize(features), detail::pointers_to(features).data());
  }

  // Of the "features", the "label" or the "classes".
  std::vector<std::string> names(const char* kind) const {
    std::vector<std::string> names(detail::fetch<std::int64_t>(thw_dataset_get_name_count, handle_, kind));
    for (std::size_t k = 0; k < names.size(); ++k)
      names[k] = detail::fetch<const char*>(thw_dataset_get_name, handle_, kind, static_cast<std::int64_t>(k));
    return names;
  }

  Matrix features() const { return detail::make<Matrix>(thw_dataset_get_features, handle_); }
  std::vector<double> labels() const { return detail::fetch_array(thw_dataset_get_labels, handle_); }
};

}  // namespace thalweg
