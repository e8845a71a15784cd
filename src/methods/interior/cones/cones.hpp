// This is the product of all the cones of a conic form.
#pragma once

#include "methods/interior/cones/orthant.hpp"
#include "methods/interior/cones/semidefinite.hpp"

namespace thw::interior {

struct Cones {
  explicit Cones(const ConicForm& form) : orthant(form), semidefinite(form), all{&orthant} {
    if (form.second_order.size() > 0) explicit_cones.push_back(make_second_order_cones(form));
    if (form.nonsymmetric.size() > 0) explicit_cones.push_back(make_nonsymmetric_cones(form));
    for (const auto& group : explicit_cones) all.push_back(group.get());
    all.push_back(&semidefinite);
    for (const ConeGroup* group : all) degree += group->degree();
  }

  bool update_scaling(const Point& point) {
    return std::all_of(all.begin(), all.end(), [&](ConeGroup* group) { return group->update_scaling(point); });
  }
  void add_centre(PrimalDual amounts, Point& point) const {
    for (const ConeGroup* group : all) group->add_centre(amounts, point);
  }

  Orthant orthant;
  SemidefiniteCones semidefinite;
  std::vector<std::unique_ptr<ExplicitCones>> explicit_cones;
  // The cheapest come first, so that a point outside the cones is rejected early.
  std::vector<ConeGroup*> all;
  double degree = 0;
};

}  // namespace thw::interior
