#include "slabwise/time/legendre.h"

#include <stdexcept>

namespace slabwise {
namespace {

int mode_count(int degree) {
  if (degree < 0)
    throw std::invalid_argument("a polynomial degree cannot be negative");
  return degree + 1;
}

}  // namespace

RowVector legendre_values(int degree, double s) {
  const double x = 2.0 * s - 1.0;
  RowVector values(mode_count(degree));
  values[0] = 1.0;
  for (int j = 0; j < degree; ++j)
    values[j + 1] = ((2 * j + 1) * x * values[j] - (j > 0 ? j * values[j - 1] : 0.0)) / (j + 1);
  return values;
}

Matrix legendre_values(int degree, const std::vector<double>& points) {
  Matrix values(points.size(), mode_count(degree));
  for (Eigen::Index i = 0; i < values.rows(); ++i)
    values.row(i) = legendre_values(degree, points[i]);
  return values;
}

Matrix legendre_derivative(int degree) {
  Matrix derivative = Matrix::Zero(mode_count(degree), degree + 1);
  for (int j = 1; j <= degree; ++j)
    for (int i = j - 1; i >= 0; i -= 2)
      derivative(i, j) = 2.0 * (2 * i + 1);
  return derivative;
}

Matrix legendre_antiderivative(int degree) {
  Matrix integral = Matrix::Zero(mode_count(degree) + 1, degree + 1);
  integral(0, 0) = integral(1, 0) = 0.5;
  for (int j = 1; j <= degree; ++j) {
    integral(j + 1, j) = 0.5 / (2 * j + 1);
    integral(j - 1, j) = -0.5 / (2 * j + 1);
  }
  return integral;
}

}  // namespace slabwise
