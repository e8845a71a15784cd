#pragma once

#include "methods/interior/kkt_system.hpp"

namespace thw::interior {

// A point well inside the cones, of about the size of a solution. `point` comes in as zeros.
void find_starting_point(const ConicForm& form, Cones& cones, KktSystem& kkt, bool moderate, Point& point);

}  // namespace thw::interior
