#include "engine/distributed/lockstep.hpp"

#include <bit>

#include "engine/status.hpp"
#include "kernels/vector.hpp"

namespace thw::distributed {
namespace {

// These entries follow the vector in the message.
enum Slot { kValue, kAlarms, kTag, kTagSquared, kSlots };

// No round has this tag.
constexpr double kEndOfSection = 0;

// Returns a hash of the purpose and the point, from 1 to 2^16, so that sums of its squares are exact. Each word has its
// own odd multiplier, which keeps the products independent of each other.
double tag_of(Purpose purpose, ConstVector x) {
  constexpr std::uint64_t kOdd = 0x9e37'79b9'7f4a'7c15;
  std::uint64_t hash = 0;
  for (size_t j = 0; j < x.size(); ++j) hash += std::bit_cast<std::uint64_t>(x[j]) * (2 * j + 1);
  return static_cast<double>(1 + 8 * ((hash ^ hash >> 32) * kOdd >> 51) + static_cast<std::uint64_t>(purpose));
}

}  // namespace

Lockstep::Lockstep(std::shared_ptr<const Communicator> communicator, size_t dimension)
    : communicator_(std::move(communicator)), dimension_(dimension), message_(dimension + kSlots) {}

void Lockstep::defer(FunctionRef<void()> work) {
  std::optional<Alarm> alarm;
  try {
    return work();
  } catch (const Ending& ending) {
    // A callback's request to stop applies at any point, so it takes precedence over another process's limit.
    alarm = {ending.status == Status::kStopped        ? Alarm::Kind::kCallbackStop
             : ending.status == Status::kOracleFailed ? Alarm::Kind::kCallbackFailure
                                                      : Alarm::Kind::kEnding,
             0, ending.message};
    if (alarm->kind == Alarm::Kind::kEnding) alarm->code = static_cast<int32_t>(ending.status);
  } catch (...) {
    alarm = Alarm::current();
  }
  if (!alarm_ || alarm->kind > alarm_->kind) alarm_ = std::move(alarm);
}

bool Lockstep::all_reduce(double tag) {
  double* const slots = &message_[dimension_];
  slots[kAlarms] = alarm_ ? 1 : 0;
  slots[kTag] = tag;
  slots[kTagSquared] = tag * tag;
  communicator_->sum(message_);
  const auto size = static_cast<double>(communicator_->size());
  const bool agreed = slots[kTag] == size * tag && slots[kTagSquared] == size * tag * tag;
  if (slots[kAlarms] > 0) {
    alarm_ = communicator_->agree(alarm_);
  } else if (!agreed) {
    alarm_ = {Alarm::Kind::kError, static_cast<int32_t>(ErrorCode::kArgument),
              "the processes are out of step; each needs the same problem, start, method and options, the same kind "
              "of processor, and the same bits from the all-reduce"};
  }
  return agreed;
}

void Lockstep::raise() {
  const Alarm alarm = std::exchange(alarm_, std::nullopt).value_or(Alarm{});
  if (alarm.kind == Alarm::Kind::kEnding) throw Ending{Status{alarm.code}, alarm.message};
  alarm.raise();
}

double Lockstep::round(Purpose purpose, ConstVector x, double weight, Vector out, FunctionRef<double(Vector)> work) {
  THW_INVARIANT(out.size() <= dimension_);
  const Vector vector = message_.part({0, dimension_});
  message_.fill(0);
  if (check_) defer([&] { check_(); });
  if (!alarm_ && weight > 0) {
    defer([&] { message_[dimension_ + kValue] = weight * work(vector); });
    kernels::scale(weight, vector, vector);
  }
  all_reduce(tag_of(purpose, x));
  if (alarm_) raise();
  std::copy_n(vector.begin(), out.size(), out.begin());
  return message_[dimension_ + kValue];
}

// A process that is still working receives the alarm in its next round, and so reaches the end of its section too.
void Lockstep::section(FunctionRef<void()> work, std::function<void()> check) {
  check_ = std::move(check);
  defer(work);
  check_ = nullptr;
  do {
    message_.fill(0);
  } while (!all_reduce(kEndOfSection));
  if (alarm_) raise();
}

}  // namespace thw::distributed
