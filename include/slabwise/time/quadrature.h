#pragma once

#include <vector>

namespace slabwise {

/// A rule on [0, 1], with ascending points.
struct Quadrature {
  std::vector<double> points;
  std::vector<double> weights;
};

/// Exact to degree 2 count − 1.
Quadrature gauss_rule(int count);

/// Includes 0; exact to degree 2 count − 2.
Quadrature left_radau_rule(int count);

/// Includes 1; exact to degree 2 count − 2.
Quadrature right_radau_rule(int count);

/// Includes both ends, so count ≥ 2; exact to degree 2 count − 3.
Quadrature lobatto_rule(int count);

/// `count` equally spaced points with both ends, or the point 1 alone.
std::vector<double> equally_spaced(int count);

}  // namespace slabwise
