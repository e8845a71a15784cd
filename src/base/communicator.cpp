#include "base/communicator.hpp"

#include <algorithm>
#include <numeric>

#include "base/callback.hpp"

namespace thw {
namespace {

// Up to this many processes, the sums of the squares of 16-bit tags are exact.
constexpr size_t kMaxProcesses = size_t{1} << 20;

}  // namespace

Alarm Alarm::current() {
  const auto error_of = [](ErrorCode code, const char* message) {
    return Alarm{Kind::kError, static_cast<int32_t>(code), message};
  };
  try {
    throw;
  } catch (const CallbackExit& exit) {
    return {exit.asked_to_stop() ? Kind::kCallbackStop : Kind::kCallbackFailure, 0, exit.what()};
  } catch (const Error& error) {
    return error_of(error.code(), error.what());
  } catch (const std::bad_alloc&) {
    return error_of(ErrorCode::kMemory, "out of memory");
  } catch (const std::exception& error) {
    return error_of(ErrorCode::kInternal, error.what());
  } catch (...) {
    return error_of(ErrorCode::kInternal, "unknown exception");
  }
}

void Alarm::raise() const {
  if (kind == Kind::kError) throw Error(ErrorCode{code}, message);
  throw CallbackExit(kind == Kind::kCallbackStop, message);
}

Communicator::Communicator(size_t rank, size_t size, AllReduce all_reduce, void* user)
    : rank_(rank), size_(size), all_reduce_(all_reduce), user_(user) {
  require(size >= 1 && size <= kMaxProcesses, "there must be 1 to {} processes, not {}", kMaxProcesses, size);
  require(rank < size, "rank {} is out of range; there are {} processes, counted from 0", rank, size);
}

void Communicator::sum(Vector values) const {
  if (failure_ == 0 && !values.empty()) failure_ = all_reduce_(user_, std::ssize(values), values.data());
  if (failure_ != 0) fail(ErrorCode::kCallback, "the all-reduce callback failed with code {}", failure_);
}

std::vector<double> Communicator::gather(double own) const {
  std::vector<double> all(size_);
  all[rank_] = own;
  sum(all);
  return all;
}

std::vector<double> Communicator::concatenate(ConstVector own) const {
  const std::vector<double> counts = gather(static_cast<double>(own.size()));
  const auto before = [&](size_t rank) {
    return static_cast<std::ptrdiff_t>(std::reduce(counts.data(), counts.data() + rank));
  };
  std::vector<double> all(static_cast<size_t>(before(size_)));
  std::copy(own.begin(), own.end(), all.begin() + before(rank_));
  sum(all);
  return all;
}

std::optional<Alarm> Communicator::agree(const std::optional<Alarm>& own) const {
  const std::vector<double> kinds = gather(own ? static_cast<int>(own->kind) : 0);
  const auto most_severe = std::max_element(kinds.begin(), kinds.end());
  if (*most_severe == 0) return std::nullopt;
  const auto sender = static_cast<size_t>(most_severe - kinds.begin());
  std::vector<double> payload;
  if (own && sender == rank_) {
    payload.push_back(own->code);
    for (const char c : own->message) payload.push_back(static_cast<unsigned char>(c));
  }
  payload = concatenate(payload);
  Alarm alarm{Alarm::Kind{static_cast<int>(*most_severe)}, static_cast<int32_t>(payload[0]), {}};
  for (size_t k = 1; k < payload.size(); ++k)
    alarm.message += static_cast<char>(static_cast<unsigned char>(payload[k]));
  // A limit or a malformed line of input is the same whichever process meets it, so the message names no rank.
  const bool is_common = alarm.kind == Alarm::Kind::kEnding || ErrorCode{alarm.code} == ErrorCode::kFormat ||
                         std::count(kinds.begin(), kinds.end(), *most_severe) == std::ssize(kinds);
  if (!is_common) alarm.message += fmt::format(" (on process {})", sender);
  return alarm;
}

void Communicator::together(FunctionRef<void()> work) const {
  std::optional<Alarm> own;
  try {
    work();
  } catch (...) {
    own = Alarm::current();
  }
  if (const std::optional<Alarm> alarm = agree(own)) alarm->raise();
}

}  // namespace thw
