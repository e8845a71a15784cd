#pragma once

#include "model/functions/function.hpp"
#include "model/functions/samples.hpp"

namespace thw {

// Makes a multinomial logistic regression over the K distinct labels, in increasing order. With z = W a + b the loss is
// log(sum of exp(z_k)) - z_label. The variables are W, a K by d matrix stored by columns, followed by b.
FunctionPtr softmax_model(Samples samples, double l2, bool intercept);
// Makes the same model over the given classes, in increasing order. Some of them may have no samples.
FunctionPtr softmax_model(Samples samples, const std::vector<double>& labels, double l2, bool intercept);

}  // namespace thw
