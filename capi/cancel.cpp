#include <thalweg/cancel.h>

#include "solver_handles.hpp"

static_assert(thw::CancelFlag::is_always_lock_free, "a signal handler may only touch a lock-free flag");

int32_t thw_cancel_create(thw_cancel** out) {
  return thw::capi::create(__func__, out, [] { return std::make_shared<thw::CancelFlag>(false); });
}

void thw_cancel_request(thw_cancel* c) {
  if (c != nullptr) c->flag->store(true);
}

void thw_cancel_reset(thw_cancel* c) {
  if (c != nullptr) c->flag->store(false);
}

void thw_cancel_free(thw_cancel* c) { delete c; }
