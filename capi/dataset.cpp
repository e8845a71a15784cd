#include <thalweg/dataset.h>

#include "handles.hpp"
#include "io/libsvm.hpp"

using namespace thw;
using namespace thw::capi;

struct thw_dataset {
  Dataset dataset;
};

int32_t thw_dataset_read_libsvm(const char* path, int64_t first_index, thw_dataset** out) {
  return create(__func__, out, [&] { return read_libsvm(std::string(text(path, "path")), first_index); });
}

int32_t thw_dataset_get_features(const thw_dataset* d, thw_matrix** out) {
  return create(__func__, out, [&] { return need(d, "the dataset").dataset.features; });
}

int32_t thw_dataset_get_labels(const thw_dataset* d, int64_t capacity, double* out, int64_t* length) {
  return guarded(__func__, [&] { copy_out(need(d, "the dataset").dataset.labels, capacity, out, length); });
}

void thw_dataset_free(thw_dataset* d) { delete d; }
