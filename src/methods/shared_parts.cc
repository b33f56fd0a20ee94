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
  return slab.length() * radau_integral_peak(slab.degree()) * jump(slab.v());
}

double radau_integral_peak(int degree) {
  const Vector radau =
      (Vector::Unit(degree + 1, degree) - Vector::Unit(degree + 1, degree - 1)) / 2.0;
  return integral_peak(radau, right_radau_rule(degree).points);
}

double legendre_integral_peak(int degree) {
  return integral_peak(Vector::Unit(degree + 1, degree), gauss_rule(degree).points);
}

}  // namespace slabwise
