#include <gtest/gtest.h>

#include <cmath>

#include "slabwise/time/legendre.h"
#include "slabwise/time/projection.h"
#include "slabwise/time/quadrature.h"
#include "slabwise/time/reconstruction.h"
#include "slabwise/time/weights.h"

namespace slabwise {
namespace {

using Function = Projection::Function;

double integral(const Function& f, const Quadrature& rule = gauss_rule(40)) {
  double sum = 0.0;
  for (std::size_t i = 0; i < rule.points.size(); ++i)
    sum += rule.weights[i] * f(rule.points[i]);
  return sum;
}

/// The standard library's Legendre polynomials serve as the independent reference.
double legendre(int degree, double s) {
  return std::legendre(degree, 2.0 * s - 1.0);
}

Function polynomial(const Vector& modes) {
  return [modes](double s) {
    double sum = 0.0;
    for (int j = 0; j < modes.size(); ++j)
      sum += modes[j] * legendre(j, s);
    return sum;
  };
}

Function slope_of(const Vector& modes) {
  return polynomial(legendre_derivative(static_cast<int>(modes.size()) - 1).lazyProduct(modes));
}

Vector some_modes(int degree) {
  Vector modes(degree + 1);
  for (int j = 0; j <= degree; ++j)
    modes[j] = std::sin(1.0 + 3.0 * j);
  return modes;
}

void expect_orthogonal(const Function& f, int up_to_degree, double tolerance = 1e-12) {
  const Quadrature rule = gauss_rule(30);
  for (int j = 0; j <= up_to_degree; ++j)
    EXPECT_NEAR(integral([&](double s) { return f(s) * legendre(j, s); }, rule), 0.0, tolerance)
        << j;
}

class Degree : public testing::TestWithParam<int> {
protected:
  /// The error of `projection` on a polynomial three degrees too high, and the error's slope.
  std::pair<Function, Function> error_of(const Projection& projection) const {
    Vector error = some_modes(q + 3);
    error.head(q + 1) -= projection(polynomial(error), slope_of(error));
    return {polynomial(error), slope_of(error)};
  }

  const int q = GetParam();
};

INSTANTIATE_TEST_SUITE_P(All, Degree, testing::Range(0, max_time_degree + 1));

TEST_P(Degree, LegendreValuesDerivativesAndIntegralsAgree) {
  const Vector modes = some_modes(q);
  const Function f = polynomial(modes);
  EXPECT_NEAR(legendre_values(q, 0.3).dot(modes), f(0.3), 1e-13);
  const double up_to = 0.7;
  const auto partial = [&](const Function& g) {
    return up_to * integral([&](double s) { return g(up_to * s); });
  };
  EXPECT_NEAR(partial(slope_of(modes)), f(up_to) - f(0.0), 1e-11);
  EXPECT_NEAR(polynomial(legendre_antiderivative(q).lazyProduct(modes))(up_to), partial(f), 1e-13);
}

TEST_P(Degree, RulesAreExactToTheirDegreeAndNoFurther) {
  const int n = q + 2;
  const std::pair<Quadrature, int> rules[] = {{gauss_rule(n), 2 * n - 1},
                                              {left_radau_rule(n), 2 * n - 2},
                                              {right_radau_rule(n), 2 * n - 2},
                                              {lobatto_rule(n), 2 * n - 3}};
  for (const auto& [rule, exactness] : rules) {
    for (int j = 0; j <= exactness; ++j)
      EXPECT_NEAR(integral([&](double s) { return legendre(j, s); }, rule), j == 0, 1e-14) << j;
    const int beyond = exactness + 1;
    EXPECT_GT(std::abs(integral([&](double s) { return legendre(beyond, s); }, rule)), 1e-3);
  }
  EXPECT_EQ(rules[1].first.points.front(), 0.0);
  EXPECT_EQ(rules[2].first.points.back(), 1.0);
}

TEST_P(Degree, L2ProjectionKeepsAllMoments) {
  expect_orthogonal(error_of(l2_projection(q)).first, q);
}

TEST_P(Degree, ThomeeProjectionsKeepOneEndAndTheLowerMoments) {
  const Function right = error_of(thomee_projection(q)).first;
  const Function left = error_of(left_thomee_projection(q)).first;
  EXPECT_NEAR(right(1.0), 0.0, 1e-12);
  EXPECT_NEAR(left(0.0), 0.0, 1e-12);
  expect_orthogonal(right, q - 1);
  expect_orthogonal(left, q - 1);
}

// These two are checked in their definitions through the derivative, not in the coded ones.
TEST_P(Degree, AzizMonkProjectionProjectsTheDerivative) {
  if (q < 1) {
    EXPECT_THROW(aziz_monk_projection(q), std::invalid_argument);
    return;
  }
  const auto [error, slope] = error_of(aziz_monk_projection(q));
  EXPECT_NEAR(error(0.0), 0.0, 1e-12);
  expect_orthogonal(slope, q - 1, 1e-11);
}

TEST_P(Degree, WalkingtonProjectionIsThomeesOnTheDerivative) {
  if (q < 2) {
    EXPECT_THROW(walkington_projection(q), std::invalid_argument);
    return;
  }
  const auto [error, slope] = error_of(walkington_projection(q));
  EXPECT_NEAR(error(0.0), 0.0, 1e-11);
  EXPECT_NEAR(slope(1.0), 0.0, 1e-9);
  expect_orthogonal(slope, q - 2, 1e-10);
}

TEST_P(Degree, AdjeridTemimiProjectionKeepsTheEndValueAndSlope) {
  if (q < 1) {
    EXPECT_THROW(adjerid_temimi_projection(q), std::invalid_argument);
    return;
  }
  const auto [error, slope] = error_of(adjerid_temimi_projection(q));
  EXPECT_NEAR(error(1.0), 0.0, 1e-11);
  EXPECT_NEAR(slope(1.0), 0.0, 1e-9);
  expect_orthogonal(error, q - 2);
}

TEST_P(Degree, RadauInterpolantOfOneDegreeMoreKeepsTheLowerMoments) {
  Vector error = some_modes(q + 1);
  error.head(q + 1) -= left_radau_interpolant(q)(polynomial(error));
  EXPECT_NEAR(polynomial(error)(0.0), 0.0, 1e-12);
  expect_orthogonal(polynomial(error), q - 1);
}

TEST_P(Degree, ReconstructionRepresentsTheDiscontinuousDerivative) {
  const Vector modes = some_modes(q);
  const double before = 0.4;
  const Vector lifted = reconstruction(modes, before);
  const Function u = polynomial(modes);
  EXPECT_NEAR(polynomial(lifted)(0.0), before, 1e-13);
  EXPECT_NEAR(polynomial(lifted)(1.0), u(1.0), 1e-13);
  const Function lifted_slope = slope_of(lifted);
  const Function slope = slope_of(modes);
  for (int j = 0; j <= q; ++j)
    EXPECT_NEAR(integral([&](double s) { return (lifted_slope(s) - slope(s)) * legendre(j, s); }),
                (u(0.0) - before) * legendre(j, 0.0), 1e-11);
}

TEST_P(Degree, WeightsGiveTheirEnergyIdentities) {
  const Function u = polynomial(some_modes(q));
  const Function slope = slope_of(some_modes(q));
  const auto check = [&](const Function& weight, double drop) {
    EXPECT_NEAR(integral([&](double s) { return slope(s) * weight(s) * u(s); }),
                (1.0 - drop) / 2.0 * u(1.0) * u(1.0) - u(0.0) * u(0.0) / 2.0 +
                    drop / 2.0 * integral([&](double s) { return u(s) * u(s); }),
                1e-10);
  };
  check(stability_weight, 0.5);
  check([&](double s) { return walkington_weight(q, s); }, 1.0 / (8 * q + 4));
}

}  // namespace
}  // namespace slabwise
