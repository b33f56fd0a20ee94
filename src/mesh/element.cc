#include "mesh/element.h"

#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "slabwise/time/quadrature.h"

namespace slabwise {
namespace {

constexpr int highest_degree = 20;

/// The two vertices that each node of a quadratic simplex lies between.
std::vector<std::pair<int, int>> simplex_nodes(Shape shape, int degree) {
  if (degree < 1 || degree > 2)
    throw std::invalid_argument("simplex elements have degree 1 or 2");
  constexpr std::pair<int, int> edges[] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
  std::vector<std::pair<int, int>> nodes;
  for (int v = 0; v < vertex_count(shape); ++v)
    nodes.emplace_back(v, v);
  if (degree == 2)
    nodes.insert(nodes.end(), edges, edges + (shape == Shape::triangle ? 3 : 6));
  return nodes;
}

const std::vector<double>& line_nodes(int degree) {
  static const auto table = [] {
    std::vector<std::vector<double>> nodes = {{0.0, 1.0}, {0.0, 0.5, 1.0}};
    for (int p = 3; p <= highest_degree; ++p)
      nodes.push_back(lobatto_rule(p + 1).points);
    return nodes;
  }();
  return table.at(degree - 1);
}

int tensor_size(int dimension, int n) {
  return n * (dimension > 1 ? n : 1) * (dimension > 2 ? n : 1);
}

/// A Lagrange polynomial and its first two derivatives. The product form is exact at the nodes.
std::array<double, 3> lagrange(const std::vector<double>& nodes, std::size_t node, double x) {
  std::array<double, 3> f = {1.0, 0.0, 0.0};
  double scale = 1.0;
  for (std::size_t other = 0; other < nodes.size(); ++other) {
    if (other == node)
      continue;
    const double factor = x - nodes[other];
    f = {f[0] * factor, f[1] * factor + f[0], f[2] * factor + 2.0 * f[1]};
    scale *= nodes[node] - nodes[other];
  }
  return {f[0] / scale, f[1] / scale, f[2] / scale};
}

ShapeTable tabulate_cube(int dimension, int degree, const std::vector<Point>& points,
                         int derivatives) {
  const std::vector<double>& nodes = line_nodes(degree);
  const int n = degree + 1;
  const auto count = static_cast<Eigen::Index>(points.size());

  // Column (direction * 3 + derivative) * n + node holds one factor at all points.
  Matrix factors(count, dimension * 3 * n);
  for (int i = 0; i < dimension; ++i)
    for (int node = 0; node < n; ++node)
      for (Eigen::Index q = 0; q < count; ++q) {
        const auto f = lagrange(nodes, node, points[q][i]);
        for (int order = 0; order < 3; ++order)
          factors(q, (i * 3 + order) * n + node) = f[order];
      }

  // Differentiates along the two given directions; −1 is none.
  const auto product = [&](int first, int second) {
    Matrix result = Matrix::Ones(count, tensor_size(dimension, n));
    for (int node = 0; node < result.cols(); ++node)
      for (int i = 0, rest = node; i < dimension; ++i, rest /= n) {
        const int order = (i == first) + (i == second);
        result.col(node).array() *= factors.col((i * 3 + order) * n + rest % n).array();
      }
    return result;
  };

  ShapeTable table{product(-1, -1), {}, {}};
  for (int i = 0; i < dimension && derivatives > 0; ++i) {
    table.gradients.push_back(product(i, -1));
    for (int j = 0; j < dimension && derivatives > 1; ++j)
      table.hessians.push_back(product(i, j));
  }
  return table;
}

/// With barycentric coordinates λ, every shape function is α λ_a λ_b + β λ_a.
ShapeTable tabulate_simplex(Shape shape, int degree, const std::vector<Point>& points,
                            int derivatives) {
  const int dimension = dimension_of(shape);
  const auto nodes = simplex_nodes(shape, degree);
  const Matrix blank(points.size(), nodes.size());
  ShapeTable table{blank, std::vector<Matrix>(derivatives > 0 ? dimension : 0, blank),
                   std::vector<Matrix>(derivatives > 1 ? dimension * dimension : 0, blank)};
  const auto slope = [](int vertex, int i) { return vertex == 0 ? -1.0 : 1.0 * (vertex == i + 1); };

  for (Eigen::Index node = 0; node < blank.cols(); ++node) {
    const auto [a, b] = nodes[node];
    const double alpha = degree == 1 ? 0.0 : a == b ? 2.0 : 4.0;
    const double beta = degree == 1 ? 1.0 : a == b ? -1.0 : 0.0;
    for (Eigen::Index q = 0; q < blank.rows(); ++q) {
      const Point& x = points[q];
      const double lambda[] = {1.0 - x[0] - x[1] - (dimension == 3 ? x[2] : 0.0), x[0], x[1], x[2]};
      table.values(q, node) = (alpha * lambda[b] + beta) * lambda[a];
      for (int i = 0; i < dimension && derivatives > 0; ++i) {
        table.gradients[i](q, node) =
            (alpha * lambda[b] + beta) * slope(a, i) + alpha * lambda[a] * slope(b, i);
        for (int j = 0; j < dimension && derivatives > 1; ++j)
          table.hessians[i * dimension + j](q, node) =
              alpha * (slope(a, i) * slope(b, j) + slope(a, j) * slope(b, i));
      }
    }
  }
  return table;
}

}  // namespace

std::vector<Point> element_nodes(Shape shape, int degree) {
  const int dimension = dimension_of(shape);
  std::vector<Point> nodes;
  if (is_simplex(shape)) {
    const std::vector<Point> vertices = reference_vertices(shape);
    for (const auto& [a, b] : simplex_nodes(shape, degree)) {
      Point& node = nodes.emplace_back();
      for (int i = 0; i < dimension; ++i)
        node[i] = 0.5 * (vertices[a][i] + vertices[b][i]);
    }
    return nodes;
  }
  const std::vector<double>& line = line_nodes(degree);
  const int n = degree + 1;
  nodes.resize(tensor_size(dimension, n));
  for (int node = 0; node < tensor_size(dimension, n); ++node)
    for (int i = 0, rest = node; i < dimension; ++i, rest /= n)
      nodes[node][i] = line[rest % n];
  return nodes;
}

std::vector<int> face_nodes(Shape shape, int degree, int face) {
  const std::vector<Point> nodes = element_nodes(shape, degree);
  const Point origin = reference_vertices(shape)[face_vertices(shape, face)[0]];
  const Point normal = reference_normal(shape, face);
  std::vector<int> found;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    double distance = 0.0;
    for (int i = 0; i < 3; ++i)
      distance += (nodes[node][i] - origin[i]) * normal[i];
    if (std::abs(distance) < 1e-12)
      found.push_back(static_cast<int>(node));
  }
  return found;
}

ShapeTable tabulate(Shape shape, int degree, const std::vector<Point>& points, int derivatives) {
  return is_simplex(shape) ? tabulate_simplex(shape, degree, points, derivatives)
                           : tabulate_cube(dimension_of(shape), degree, points, derivatives);
}

}  // namespace slabwise
