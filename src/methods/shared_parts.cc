#include "methods/shared_parts.h"

#include <algorithm>
#include <cmath>

#include "slabwise/time/legendre.h"

namespace slabwise {
namespace {

/// The integral of a polynomial peaks at one of its roots.
double integral_peak(const Vector& modes, const std::vector<double>& roots) {
  const int degree = static_cast<int>(modes.size()) - 1;
  const Vector integral = legendre_antiderivative(degree).lazyProduct(modes);
  double peak = 0.0;
  for (const double s : roots)
    peak = std::max(peak, std::abs(legendre_values(degree + 1, s).dot(integral)));
  return peak;
}

}  // namespace

ErrorIndicator jump_indicator(const Slab& slab) {
  return jump(slab.u());
}

ErrorIndicator velocity_jump_indicator(const Slab& slab) {
  const int q = slab.degree();
  const Vector radau = (Vector::Unit(q + 1, q) - Vector::Unit(q + 1, q - 1)) / 2.0;
  return slab.length() * integral_peak(radau, right_radau_rule(q).points) * jump(slab.v());
}

double legendre_integral_peak(int degree) {
  return integral_peak(Vector::Unit(degree + 1, degree), gauss_rule(degree).points);
}

}  // namespace slabwise
