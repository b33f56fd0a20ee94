#pragma once

#include <cmath>

#include "slabwise/expression/expression.h"

/// Vector algebra on points.
namespace slabwise::points {

inline Point difference(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline void add_scaled(Point& sum, double factor, const Point& a) {
  for (int i = 0; i < 3; ++i)
    sum[i] += factor * a[i];
}

inline Point midpoint(const Point& a, const Point& b) {
  return {0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1]), 0.5 * (a[2] + b[2])};
}

inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double length(const Point& a) {
  return std::sqrt(dot(a, a));
}

inline double distance(const Point& a, const Point& b) {
  return length(difference(a, b));
}

}  // namespace slabwise::points
