// These are the barriers of degree 3 for the exponential and the power cone, F(z) = -log psi(z) - b0 log z0 - b1 log
// z1, with
//
//   exponential:  psi = z1 log(z0 / z1) - z2,       b = (1, 1)
//   power:        psi = z0^2a z1^(2-2a) - z2^2,     b = (1-a, a)
//
// Chares, "Cones and interior-point algorithms for structured convex optimization involving powers and exponentials"
// (2009).
#pragma once

#include <array>

namespace thw::interior {

using Triple = std::array<double, 3>;

inline double dot(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

// Returns a + factor b.
inline Triple add_scaled(const Triple& a, double factor, const Triple& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

// In each of these the exponent 0 stands for the exponential cone.
bool is_inside_cone(double exponent, const Triple& z);
bool is_inside_dual_cone(double exponent, const Triple& s);
// Returns the point with z = -F'(z).
Triple cone_centre(double exponent);
// Returns the z with -F'(z) = s.
Triple conjugate_point(double exponent, const Triple& s);

// This holds the derivatives of the barrier at one point inside the cone.
class Barrier {
 public:
  Barrier() = default;
  Barrier(double exponent, const Triple& z);

  // Returns -F'.
  Triple negative_gradient() const;
  // These return F'' u and the solution of F'' u = r.
  Triple hessian_times(const Triple& u) const;
  Triple solve_hessian(const Triple& r) const;
  // Returns F'''[u, v].
  Triple third_derivative(const Triple& u, const Triple& v) const;

 private:
  Triple psi_hessian_times(const Triple& u) const;

  // These are b0 and b1.
  std::array<double, 2> weights_{};
  // These are 1 / z0 and 1 / z1.
  std::array<double, 2> inverses_{};
  // These are the derivatives of psi, divided by psi. The last coordinate mixes with no other, so the second
  // derivatives are stored for the indices 00, 01, 11, 22, and the third for 000, 001, 011, 111.
  Triple first_{};
  std::array<double, 4> second_{};
  std::array<double, 4> third_{};
};

}  // namespace thw::interior
