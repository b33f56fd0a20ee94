#include "space/geometry.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "space/field.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

/// A row a node.
Eigen::Map<const Field> nodes_of(const Mesh& mesh, std::size_t cell) {
  const int nodes = mesh.cells.geometry_nodes;
  return {&mesh.cells.geometry[cell * nodes * mesh.dimension()], nodes, mesh.dimension()};
}

template <int dim>
void invert(const Matrix& jacobians, Matrix& inverses, Vector& determinants) {
  for (Eigen::Index point = 0; point < jacobians.rows(); ++point) {
    Eigen::Matrix<double, dim, dim> jacobian;
    for (int k = 0; k < dim * dim; ++k)
      jacobian(k % dim, k / dim) = jacobians(point, k);
    const Eigen::Matrix<double, dim, dim> inverse = jacobian.inverse();
    determinants[point] = jacobian.determinant();
    for (int k = 0; k < dim * dim; ++k)
      inverses(point, k) = inverse(k / dim, k % dim);
  }
}

/// How far outside the reference cell a point lies.
double excess(Shape shape, const Point& point) {
  const double lowest = *std::min_element(point.begin(), point.end());
  const double highest = is_simplex(shape) ? point[0] + point[1] + point[2]
                                           : *std::max_element(point.begin(), point.end());
  return std::max(-lowest, highest - 1.0);
}

}  // namespace

CellMap::CellMap(const Mesh& mesh, const std::vector<Point>& reference_points, int derivatives)
    : mesh_(mesh),
      derivatives_(derivatives),
      table_(tabulate(mesh.shape, mesh.cells.geometry_degree, reference_points, derivatives)),
      points_(reference_points.size(), mesh.dimension()),
      jacobian_(points_.rows(), points_.cols() * points_.cols()),
      inverse_(jacobian_.rows(), jacobian_.cols()),
      determinant_(points_.rows()),
      curvature_(derivatives > 1 ? jacobian_.cols() : 0) {}

void CellMap::select(std::size_t cell) {
  const Eigen::Index dim = mesh_.dimension();
  const auto nodes = nodes_of(mesh_, cell);
  // Offsets from one node keep their digits in a small cell far from the origin.
  const Matrix offsets = nodes.rowwise() - nodes.row(0);
  points_ = table_.values.lazyProduct(offsets);
  points_.rowwise() += nodes.row(0);
  if (derivatives_ == 0)
    return;

  for (Eigen::Index i = 0; i < dim; ++i)
    jacobian_.middleCols(i * dim, dim) = table_.gradients[i].lazyProduct(offsets);
  (dim == 1 ? invert<1> : dim == 2 ? invert<2> : invert<3>)(jacobian_, inverse_, determinant_);
  for (std::size_t k = 0; k < curvature_.size(); ++k)
    curvature_[k] = table_.hessians[k].lazyProduct(offsets);
}

PointArrays CellMap::point_arrays() const {
  PointArrays arrays;
  arrays.size = points_.rows();
  for (Eigen::Index i = 0; i < points_.cols(); ++i)
    arrays.coordinates[i] = points_.col(i).data();
  return arrays;
}

void CellMap::transform_gradients(const ShapeTable& table, std::vector<Matrix>& gradients) const {
  const int dim = mesh_.dimension();
  gradients.resize(dim);
  for (int j = 0; j < dim; ++j) {
    gradients[j].noalias() = inverse_.col(j).asDiagonal() * table.gradients[0];
    for (int i = 1; i < dim; ++i)
      gradients[j].noalias() += inverse_.col(i * dim + j).asDiagonal() * table.gradients[i];
  }
}

FaceMap::FaceMap(const Mesh& mesh, int face, int points)
    : rule_(face_rule(mesh.shape, face, points)),
      reference_normal_(reference_normal(mesh.shape, face)),
      map_(mesh, rule_.points) {}

void FaceMap::select(std::size_t cell) {
  map_.select(cell);
  const Eigen::Index dim = map_.points().cols();
  normals_.setZero(map_.points().rows(), dim);
  for (Eigen::Index i = 0; i < dim; ++i)
    normals_ += reference_normal_[i] * map_.inverse_jacobian().middleCols(i * dim, dim);

  // Nanson's formula.
  weights_ = normals_.rowwise().norm();
  normals_.array().colwise() /= weights_.array();
  weights_.array() *= rule_.weights.array() * map_.determinant().array();
}

std::vector<bool> find_affine_cells(const Mesh& mesh) {
  const int dim = mesh.dimension();
  const int degree = mesh.cells.geometry_degree;
  const std::vector<Point> reference = element_nodes(mesh.shape, degree);
  // The nodes at the tips of the reference axes.
  const int tips[3] = {is_simplex(mesh.shape) ? 1 : degree,
                       is_simplex(mesh.shape) ? 2 : degree * (degree + 1),
                       is_simplex(mesh.shape) ? 3 : degree * (degree + 1) * (degree + 1)};

  std::vector<bool> affine(mesh.cells.owned);
  for (std::size_t cell = 0; cell < affine.size(); ++cell) {
    const auto nodes = nodes_of(mesh, cell);
    double deviation = 0.0;
    for (Eigen::Index node = 0; node < nodes.rows(); ++node)
      for (int j = 0; j < dim; ++j) {
        double offset = nodes(node, j) - nodes(0, j);
        for (int i = 0; i < dim; ++i)
          offset -= reference[node][i] * (nodes(tips[i], j) - nodes(0, j));
        deviation = std::max(deviation, std::abs(offset));
      }
    affine[cell] = deviation <= 4e-15 * nodes.cwiseAbs().maxCoeff();
  }
  return affine;
}

double cell_diameter(const Mesh& mesh, std::size_t cell) {
  const int dim = mesh.dimension();
  const int degree = mesh.cells.geometry_degree;
  const auto node_of = [&](int vertex) {
    if (is_simplex(mesh.shape))
      return vertex;
    return degree * (vertex % 2 + (degree + 1) * (vertex / 2 % 2 + (degree + 1) * (vertex / 4)));
  };
  const auto nodes = nodes_of(mesh, cell);
  const int vertices = is_simplex(mesh.shape) ? dim + 1 : 1 << dim;
  double diameter = 0.0;
  for (int i = 1; i < vertices; ++i)
    for (int j = 0; j < i; ++j)
      diameter = std::max(diameter, (nodes.row(node_of(i)) - nodes.row(node_of(j))).norm());
  return diameter;
}

double domain_measure(const Mesh& mesh) {
  // Exact for the determinant, a polynomial.
  const int dim = mesh.dimension();
  const int degree = dim * mesh.cells.geometry_degree - (is_simplex(mesh.shape) ? dim : 1);
  const CellRule rule = cell_rule(mesh.shape, degree / 2 + 1);
  CellMap map(mesh, rule.points);
  long double measure = 0.0;
  for (std::size_t cell = 0; cell < mesh.cells.owned; ++cell) {
    map.select(cell);
    measure += rule.weights.dot(map.determinant());
  }
  return sum_over(mesh.comm, static_cast<double>(measure));
}

std::optional<Point> locate_in_cell(const Mesh& mesh, std::size_t cell, const Point& point,
                                    double slack) {
  const int dim = mesh.dimension();
  const auto nodes = nodes_of(mesh, cell);
  // A curved cell bulges past its nodes.
  const double margin = mesh.cells.geometry_degree > 1 ? 0.3 : 1e-6;
  for (int j = 0; j < dim; ++j) {
    const double low = nodes.col(j).minCoeff();
    const double high = nodes.col(j).maxCoeff();
    if (point[j] < low - margin * (high - low) || point[j] > high + margin * (high - low))
      return std::nullopt;
  }

  Point reference{};
  std::fill_n(reference.begin(), dim, is_simplex(mesh.shape) ? 1.0 / (dim + 1) : 0.5);
  for (int iteration = 0; iteration < 30; ++iteration) {
    CellMap map(mesh, {reference});
    map.select(cell);
    double change = 0.0;
    for (int i = 0; i < dim; ++i) {
      double step = 0.0;
      for (int j = 0; j < dim; ++j)
        step += map.inverse_jacobian()(0, i * dim + j) * (point[j] - map.points()(0, j));
      reference[i] = std::clamp(reference[i] + step, -0.25, 1.25);
      change += std::abs(step);
    }
    // Newton's method squares this last step.
    if (change < 1e-8)
      return excess(mesh.shape, reference) < slack ? std::optional(reference) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace slabwise
