// Each kernel is compiled once for every instruction set, in the namespace HWY_NAMESPACE, and Highway picks one of the
// copies at run time.
#pragma once

// Defines the function that has this signature as a call of `kernel`, with these arguments, on the best instruction
// set. A kernel may be named in only one use of the macro.
#define THW_DISPATCH(signature, kernel, ...) \
  HWY_EXPORT(kernel);                        \
  signature { return HWY_DYNAMIC_DISPATCH(kernel)(__VA_ARGS__); }
