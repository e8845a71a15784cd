#include "engine/population/poll_certifier.hpp"

#include "engine/neighbour_rise.hpp"

namespace thw::population {
namespace {

// A batch covers this many variables, which bounds its memory and lets a poll stop at the first lower neighbour.
constexpr size_t kVariablesInBatch = 64;

}  // namespace

PollCertifier::PollCertifier(Context& context, ConstVector start)
    : context_(context),
      oracle_(context, start),
      whole_(context.problem.dimension()),
      center_(oracle_.space().dimension(), 1) {}

void PollCertifier::begin() {
  if (!oracle_.is_pending()) {
    oracle_.batch().resize(1);
    copy(oracle_.space().start, oracle_.batch()[0]);
    oracle_.submit();
  }
  oracle_.evaluate();
  first_value_ = oracle_.best().value(0);
}

void PollCertifier::submit_neighbours() {
  const Space& space = oracle_.space();
  Points& batch = oracle_.batch();
  THW_INVARIANT(polling_ && next_variable_ < space.dimension());
  batch.resize(0);
  for (const size_t end = std::min(space.dimension(), next_variable_ + kVariablesInBatch); next_variable_ < end;
       ++next_variable_) {
    const size_t i = next_variable_;
    const double x = center_[0][i];
    for (const double sign : {-1.0, 1.0}) {
      const double moved = x + sign * radius_ * space.scale(i, x);
      if (moved < space.lower[i] || moved > space.upper[i]) continue;
      batch.resize(batch.size() + 1);
      copy(center_[0], batch[batch.size() - 1]);
      batch[batch.size() - 1][i] = moved;
    }
  }
  oracle_.submit();
}

PollCertifier::Outcome PollCertifier::poll() {
  if (!std::exchange(polling_, true)) {
    center_ = oracle_.best();
    radius_ = context_.budget.tolerance();
    next_variable_ = 0;
    level_ = radius_ == 0 || center_.value(0) == kInfinity;
    edge_ = false;
    rise_ = 0;
    outcome_ = Outcome::kNone;
  }
  const double value = center_.value(0);
  const double rounding = kEpsilon * std::abs(value);
  const auto has_lower = [&] { return oracle_.best().value(0) < value - rounding; };
  while (oracle_.is_pending() || (next_variable_ < oracle_.space().dimension() && !level_ && !has_lower())) {
    if (!oracle_.is_pending()) submit_neighbours();
    oracle_.evaluate();
    for (const double neighbour : oracle_.batch().values()) {
      level_ |= neighbour <= value + rounding;
      edge_ |= neighbour == kInfinity;
      if (neighbour < kInfinity) rise_ = std::max(rise_, neighbour - value);
    }
  }
  polling_ = false;
  if (!has_lower() && !level_ && !edge_ && refine_tolerance_for_rise(context_.budget, rise_, first_value_, value))
    return outcome_ = Outcome::kNone;
  return outcome_ = has_lower() ? Outcome::kLower
                    : level_    ? Outcome::kLevel
                    : edge_     ? Outcome::kEdge
                                : Outcome::kPassed;
}

Standing PollCertifier::standing() const {
  oracle_.space().expand(oracle_.best()[0], whole_);
  const double value = oracle_.best().value(0);
  return {value < kInfinity ? value : kNaN, has_passed() ? radius_ : kNaN, whole_};
}

bool PollCertifier::is_answered() { return has_passed() && context_.budget.meets_tolerance(radius_); }

Ending PollCertifier::conclude(Ending cause) {
  if (cause.status == Status::kConverged) {
    cause.message = fmt::format(
        "along each variable the neighbours at tolerance = {} are higher; this does not prove a global minimum",
        radius_);
  } else if (cause.status == Status::kStalled && oracle_.best().value(0) == kInfinity) {
    return {Status::kOracleFailed, "no point that was tried has a finite value"};
  } else if (cause.status == Status::kStalled) {
    cause.message = "the search has stagnated";
    if (outcome_ == Outcome::kLower)
      cause.message += fmt::format(", although a neighbour at tolerance = {} was lower", radius_);
    if (outcome_ == Outcome::kLevel)
      cause.message += fmt::format(", and the values are level within tolerance = {} of x", radius_);
    if (outcome_ == Outcome::kEdge)
      cause.message += ", and a neighbour of x has no value, so x may lie at the edge of the domain";
  }
  return cause;
}

void PollCertifier::report(Result& result) const {
  const Standing best = standing();
  result.set("objective", best.objective);
  result.set("measure", best.measure);
  result.set_array("x", best.x);
  result.set_text("certificate.kind", has_passed() ? "poll" : "none");
  result.set("certificate.tolerance", context_.budget.tolerance());
}

void PollCertifier::persist(Archive& archive) {
  oracle_.persist(archive);
  archive.enter("poll");
  center_.persist(archive, "center", 1, 1);
  archive.real("radius", radius_);
  if (!archive.is_loading() || archive.has("first_value")) {
    archive.real("first_value", first_value_);
    archive.real("rise", rise_);
  }
  archive.count("next_variable", next_variable_, oracle_.space().dimension());
  archive.count("polling", polling_, true);
  archive.count("level", level_, true);
  archive.count("edge", edge_, true);
  archive.count("outcome", outcome_, Outcome::kEdge);
}

}  // namespace thw::population
