#pragma once

#include <vector>

#include "slabwise/expression/expression.h"

/// Reference cells: [0, 1]^d and the unit simplex, with deal.II's numbers for vertices and faces.
namespace slabwise {

enum class Shape { line, triangle, quadrilateral, tetrahedron, hexahedron };

constexpr int dimension_of(Shape shape) {
  return shape == Shape::line ? 1 : shape <= Shape::quadrilateral ? 2 : 3;
}

constexpr bool is_simplex(Shape shape) {
  return shape == Shape::triangle || shape == Shape::tetrahedron;
}

constexpr int face_count(Shape shape) {
  return is_simplex(shape) ? dimension_of(shape) + 1 : 2 * dimension_of(shape);
}

constexpr int vertex_count(Shape shape) {
  return is_simplex(shape) ? dimension_of(shape) + 1 : 1 << dimension_of(shape);
}

/// The line, quadrilateral or hexahedron.
constexpr Shape cube_of(int dimension) {
  return dimension == 1 ? Shape::line : dimension == 2 ? Shape::quadrilateral : Shape::hexahedron;
}

/// Not for lines, whose faces are points.
constexpr Shape face_shape(Shape shape) {
  return shape == Shape::tetrahedron ? Shape::triangle : cube_of(dimension_of(shape) - 1);
}

/// In the plural, for messages.
const char* name_of(Shape shape);

std::vector<Point> reference_vertices(Shape shape);

/// The vertices of a face. Vertex 0 spans it with vertex 1 and, in 3D, vertex 2.
std::vector<int> face_vertices(Shape shape, int face);

/// The outward unit normal.
Point reference_normal(Shape shape, int face);

}  // namespace slabwise
