/* Errors, versions and the conventions that every call follows.
 *
 * A call that returns int32_t gives THW_OK or an error code, and thw_last_error() then says what was wrong.
 * A call with an `out` handle gives it to the caller to free, and sets it to NULL on an error.
 * Inputs are copied, except by calls named borrow. A handle passed to another call is captured as it is at that
 * moment, so handles may be freed in any order. Freeing NULL does nothing. */
#ifndef THALWEG_COMMON_H
#define THALWEG_COMMON_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define THW_VERSION_MAJOR 1
#define THW_VERSION_MINOR 0
#define THW_VERSION_PATCH 0

#define THW_API __attribute__((visibility("default")))

enum {
  THW_OK = 0,
  THW_ERROR_ARGUMENT = 1,    /* a NULL, a size or a value that is not allowed */
  THW_ERROR_NAME = 2,        /* an unknown method, option, field or other name */
  THW_ERROR_UNSUPPORTED = 3, /* the method or call does not fit this problem */
  THW_ERROR_MEMORY = 4,
  THW_ERROR_FILE = 5,      /* a file cannot be opened or written */
  THW_ERROR_FORMAT = 6,    /* a file's content is malformed */
  THW_ERROR_CALLBACK = 7,  /* a callback failed outside a solve */
  THW_ERROR_NUMERICAL = 8, /* the numbers do not allow it: a point outside the domain, a singular matrix */
  THW_ERROR_INTERNAL = 9
};

/* What a callback returns. Any other value is a failure. With a value other than 0 its outputs are ignored. */
enum {
  THW_CALLBACK_DONE = 0,
  THW_CALLBACK_OUTSIDE_DOMAIN = 1, /* the solver tries a shorter step */
  THW_CALLBACK_STOP = 2,           /* the solve ends as "stopped", with its best point */
  THW_CALLBACK_FAILED = -1
};

/* Disposes of data that was attached to a handle. It runs on whichever thread drops the last reference. */
typedef void (*thw_release_fn)(void* data);

/* The message of this thread's last failed call, valid until its next one. Never NULL. */
THW_API const char* thw_last_error(void);

/* The version of the library that is loaded, such as "1.0.0". */
THW_API const char* thw_version(void);

/* The instruction set that the kernels use on this processor, such as "AVX2". */
THW_API const char* thw_simd_target(void);

/* Writes a file as the library writes its own: under a temporary name that replaces `path` once it is complete,
 * and gzipped if `path` ends in ".gz". */
THW_API int32_t thw_file_write(const char* path, int64_t size, const char* content);

/* Receives `size` bytes of UTF-8, which need not end in a zero. Returns 0 to receive more. */
typedef int32_t (*thw_text_fn)(void* user, int64_t size, const char* text);

/* Reads a text file as the library reads its own, and calls `fn` with each line, without its end. */
THW_API int32_t thw_file_read(const char* path, thw_text_fn fn, void* user);

#ifdef __cplusplus
}
#endif

#endif
