/* A request to stop, which stands until it is reset. Solves that watch it end as "stopped". */
#ifndef THALWEG_CANCEL_H
#define THALWEG_CANCEL_H

#include <thalweg/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thw_cancel thw_cancel;

THW_API int32_t thw_cancel_create(thw_cancel** out);

/* Both may be called from any thread, and from a signal handler. */
THW_API void thw_cancel_request(thw_cancel* c);
THW_API void thw_cancel_reset(thw_cancel* c);

THW_API void thw_cancel_free(thw_cancel* c);

#ifdef __cplusplus
}
#endif

#endif
