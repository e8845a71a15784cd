/* The methods and their options, for help texts and bindings. Strings last as long as the library. */
#ifndef THALWEG_METHODS_H
#define THALWEG_METHODS_H

#include <thalweg/common.h>

#ifdef __cplusplus
extern "C" {
#endif

THW_API int32_t thw_method_get_count(int64_t* out);
THW_API int32_t thw_method_get_name(int64_t index, const char** out);

/* `property` is "family" or "summary". */
THW_API int32_t thw_method_describe(const char* method, const char* property, const char** out);

THW_API int32_t thw_option_get_count(const char* method, int64_t* out);
THW_API int32_t thw_option_get_name(const char* method, int64_t index, const char** out);

/* `property` is "type" ("int", "double", "string" or "array"), "default", "range" or "description". */
THW_API int32_t thw_option_describe(const char* method, const char* option, const char* property, const char** out);

#ifdef __cplusplus
}
#endif

#endif
