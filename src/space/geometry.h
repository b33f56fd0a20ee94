#pragma once

#include <optional>
#include <vector>

#include "expression/evaluator.h"
#include "mesh/element.h"
#include "mesh/mesh.h"

namespace slabwise {

/// The map of one cell at a time, evaluated at fixed reference points.
class CellMap {
public:
  /// With `derivatives` = 0 only `points` is computed; 2 adds `curvature`.
  CellMap(const Mesh& mesh, const std::vector<Point>& reference_points, int derivatives = 1);

  void select(std::size_t cell);

  /// A row a point, a column a direction.
  const Matrix& points() const { return points_; }
  PointArrays point_arrays() const;
  const Vector& determinant() const { return determinant_; }
  /// Column i * dimension + j holds ∂ξ_i/∂x_j.
  const Matrix& inverse_jacobian() const { return inverse_; }
  /// Entry i * dimension + j holds ∂²x/∂ξ_i∂ξ_j, with a column a direction.
  const std::vector<Matrix>& curvature() const { return curvature_; }

  /// The physical gradients of the shape functions in `table`, a matrix a direction.
  void transform_gradients(const ShapeTable& table, std::vector<Matrix>& gradients) const;

private:
  const Mesh& mesh_;
  int derivatives_;
  ShapeTable table_;
  Matrix points_;
  Matrix jacobian_;
  Matrix inverse_;
  Vector determinant_;
  std::vector<Matrix> curvature_;
};

/// A quadrature rule on one side of one cell at a time.
class FaceMap {
public:
  FaceMap(const Mesh& mesh, int face, int points);

  void select(std::size_t cell);

  const std::vector<Point>& reference_points() const { return rule_.points; }
  const CellMap& map() const { return map_; }
  /// Quadrature weights times the surface element.
  const Vector& weights() const { return weights_; }
  /// Outward unit normals: a row a point, a column a direction.
  const Matrix& normals() const { return normals_; }

private:
  CellRule rule_;
  Point reference_normal_;
  CellMap map_;
  Vector weights_;
  Matrix normals_;
};

/// For each owned cell, whether its Jacobian is constant up to rounding.
std::vector<bool> find_affine_cells(const Mesh& mesh);

/// The largest distance between two of the cell's vertices.
double cell_diameter(const Mesh& mesh, std::size_t cell);

/// The length, area or volume of the domain. Collective.
double domain_measure(const Mesh& mesh);

/// The reference coordinates of `point`, if they lie within `slack` of the reference cell.
std::optional<Point> locate_in_cell(const Mesh& mesh, std::size_t cell, const Point& point,
                                    double slack);

}  // namespace slabwise
