#pragma once

/// The linear weights on [0, 1] that turn energy arguments into bounds on the maximum in time.
namespace slabwise {

/// 1 − s/2.
constexpr double stability_weight(double s) {
  return 1.0 - s / 2.0;
}

/// 1 − s / (4 (2 degree + 1)), for Walkington's method.
constexpr double walkington_weight(int degree, double s) {
  return 1.0 - s / (4.0 * (2 * degree + 1));
}

}  // namespace slabwise
