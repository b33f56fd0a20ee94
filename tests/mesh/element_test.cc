#include "mesh/element.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace slabwise {
namespace {

using Powers = std::array<int, 3>;

constexpr Shape shapes[] = {Shape::line, Shape::triangle, Shape::quadrilateral, Shape::tetrahedron,
                            Shape::hexahedron};

/// A derivative of a monomial along two directions; −1 is none.
double monomial(Powers powers, const Point& x, int first = -1, int second = -1) {
  double value = 1.0;
  for (const int i : {first, second})
    if (i >= 0)
      value *= powers[i]--;
  for (int i = 0; i < 3 && value != 0.0; ++i)
    value *= std::pow(x[i], powers[i]);
  return value;
}

double integrate(const CellRule& rule, const Powers& powers, int derivative = -1) {
  double sum = 0.0;
  for (Eigen::Index q = 0; q < rule.weights.size(); ++q)
    sum += rule.weights[q] * monomial(powers, rule.points[q], derivative);
  return sum;
}

double exact_integral(Shape shape, const Powers& n) {
  if (!is_simplex(shape))
    return 1.0 / ((n[0] + 1) * (n[1] + 1) * (n[2] + 1));
  return std::tgamma(n[0] + 1) * std::tgamma(n[1] + 1) * std::tgamma(n[2] + 1) /
         std::tgamma(n[0] + n[1] + n[2] + dimension_of(shape) + 1);
}

std::vector<Powers> powers_up_to(int dimension, int degree) {
  std::vector<Powers> all;
  for (int a = 0; a <= degree; ++a)
    for (int b = 0; b <= (dimension > 1 ? degree - a : 0); ++b)
      for (int c = 0; c <= (dimension > 2 ? degree - a - b : 0); ++c)
        all.push_back({a, b, c});
  return all;
}

TEST(Rules, ArePositiveAndExact) {
  for (const Shape shape : shapes)
    for (int points = 1; points <= (dimension_of(shape) < 3 ? 13 : 7); ++points) {
      SCOPED_TRACE(name_of(shape) + std::to_string(points));
      const CellRule rule = cell_rule(shape, points);
      EXPECT_GT(rule.weights.minCoeff(), 0.0);
      for (const Powers& powers : powers_up_to(dimension_of(shape), 2 * points - 1))
        ASSERT_NEAR(integrate(rule, powers) / exact_integral(shape, powers), 1.0, 1e-13);
    }
}

TEST(Rules, FacesAndNormalsSatisfyTheDivergenceTheorem) {
  for (const Shape shape : shapes)
    for (const Powers& powers : powers_up_to(dimension_of(shape), 5))
      for (int i = 0; i < dimension_of(shape); ++i) {
        double flux = 0.0;
        for (int face = 0; face < face_count(shape); ++face)
          flux += reference_normal(shape, face)[i] * integrate(face_rule(shape, face, 3), powers);
        ASSERT_NEAR(flux, integrate(cell_rule(shape, 3), powers, i), 1e-14) << name_of(shape);
      }
}

TEST(Element, InterpolatesMonomialsWithTheirDerivatives) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(0.0, 0.33);
  for (const Shape shape : shapes)
    for (int p = 1; p <= (is_simplex(shape) ? 2 : 10); ++p) {
      SCOPED_TRACE(name_of(shape) + std::to_string(p));
      const int d = dimension_of(shape);
      const std::vector<Point> nodes = element_nodes(shape, p);
      const Point x = {coordinate(random), coordinate(random), coordinate(random)};
      const ShapeTable table = tabulate(shape, p, {x}, 2);
      const std::vector<Powers> tensor = {{p, d > 1 ? p - 1 : 0, d > 2 ? p / 2 : 0}};
      for (const Powers& powers : is_simplex(shape) ? powers_up_to(d, p) : tensor) {
        const auto interpolant = [&](const Matrix& row) {
          double sum = 0.0;
          for (Eigen::Index node = 0; node < row.cols(); ++node)
            sum += row(0, node) * monomial(powers, nodes[node]);
          return sum;
        };
        EXPECT_NEAR(interpolant(table.values), monomial(powers, x), 1e-14);
        for (int i = 0; i < d; ++i) {
          EXPECT_NEAR(interpolant(table.gradients[i]), monomial(powers, x, i), 1e-13);
          for (int j = 0; j < d; ++j)
            EXPECT_NEAR(interpolant(table.hessians[i * d + j]), monomial(powers, x, i, j), 1e-11);
        }
      }
    }
}

TEST(Element, OnlyFaceNodesContributeOnAFace) {
  for (const Shape shape : shapes)
    for (int face = 0; face < face_count(shape); ++face) {
      const int p = is_simplex(shape) ? 2 : 3;
      const Matrix values = tabulate(shape, p, face_rule(shape, face, 3).points, 0).values;
      std::vector<int> contributing;
      for (int node = 0; node < values.cols(); ++node)
        if (values.col(node).norm() > 1e-12)
          contributing.push_back(node);
      EXPECT_EQ(face_nodes(shape, p, face), contributing);
    }
}

}  // namespace
}  // namespace slabwise
