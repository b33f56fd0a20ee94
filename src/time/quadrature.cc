#include "slabwise/time/quadrature.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "slabwise/time/legendre.h"

namespace slabwise {
namespace {

void require_points(int count, int least) {
  if (count < least)
    throw std::invalid_argument("this rule needs at least " + std::to_string(least) + " points");
}

/// The root of the polynomial with these modes that Newton's method finds from (1 − cos angle)/2.
double root_near(const Vector& modes, double angle) {
  const int degree = static_cast<int>(modes.size()) - 1;
  const Vector slope = legendre_derivative(degree).lazyProduct(modes);
  double s = (1.0 - std::cos(angle)) / 2.0;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const RowVector values = legendre_values(degree, s);
    const double step = values.dot(modes) / values.dot(slope);
    s -= step;
    if (std::abs(step) < 1e-15)
      break;
  }
  return s;
}

/// The Christoffel weight at `s` of a rule with `count` points, where ∫ P² of the top polynomial is
/// taken as the rule sees it: only Lobatto's does not integrate it exactly.
double weight_at(double s, int count, double top_norm) {
  const RowVector values = legendre_values(count - 1, s);
  double sum = values[count - 1] * values[count - 1] / top_norm;
  for (int j = 0; j < count - 1; ++j)
    sum += (2 * j + 1) * values[j] * values[j];
  return 1.0 / sum;
}

Quadrature with_weights(std::vector<double> points, double top_norm) {
  Quadrature rule{std::move(points), {}};
  for (const double s : rule.points)
    rule.weights.push_back(weight_at(s, static_cast<int>(rule.points.size()), top_norm));
  return rule;
}

}  // namespace

Quadrature gauss_rule(int count) {
  require_points(count, 1);
  const Vector polynomial = Vector::Unit(count + 1, count);
  std::vector<double> points(count);
  for (int i = 0; i < count; ++i)
    points[i] = root_near(polynomial, M_PI * (i + 0.75) / (count + 0.5));
  return with_weights(points, 1.0 / (2 * count - 1));
}

Quadrature left_radau_rule(int count) {
  require_points(count, 1);
  const Vector polynomial = Vector::Unit(count + 1, count) + Vector::Unit(count + 1, count - 1);
  std::vector<double> points(count, 0.0);
  for (int i = 1; i < count; ++i)
    points[i] = root_near(polynomial, M_PI * (i + 0.25) / count);
  return with_weights(points, 1.0 / (2 * count - 1));
}

Quadrature right_radau_rule(int count) {
  Quadrature rule = left_radau_rule(count);
  std::reverse(rule.points.begin(), rule.points.end());
  std::reverse(rule.weights.begin(), rule.weights.end());
  for (double& s : rule.points)
    s = 1.0 - s;
  return rule;
}

Quadrature lobatto_rule(int count) {
  require_points(count, 2);
  const Vector polynomial = Vector::Unit(count + 1, count) - Vector::Unit(count + 1, count - 2);
  std::vector<double> points(count, 0.0);
  for (int i = 1; i < count - 1; ++i)
    points[i] = root_near(polynomial, M_PI * (i + 0.25) / (count - 0.5));
  points.back() = 1.0;
  return with_weights(points, 1.0 / (count - 1));
}

std::vector<double> equally_spaced(int count) {
  require_points(count, 1);
  std::vector<double> points(count, 1.0);
  for (int i = 0; i < count - 1; ++i)
    points[i] = static_cast<double>(i) / (count - 1);
  return points;
}

}  // namespace slabwise
