#include "slabwise/time/reconstruction.h"

#include "slabwise/time/legendre.h"

namespace slabwise {

Vector reconstruction(const Vector& modes, double before) {
  const int degree = static_cast<int>(modes.size()) - 1;
  const double jump = legendre_values(degree, 0.0).dot(modes) - before;

  // Subtract the jump times the Radau polynomial that is 1 at the start and 0 at the end.
  const double half = (degree % 2 == 0 ? jump : -jump) / 2.0;
  Vector result(degree + 2);
  result << modes, half;
  result[degree] -= half;
  return result;
}

}  // namespace slabwise
