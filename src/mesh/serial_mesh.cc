#include "mesh/serial_mesh.h"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>

#include "mesh/cell_geometry.h"
#include "mesh/element.h"
#include "mesh/points.h"
#include "support/text.h"

namespace slabwise {
namespace {

template <typename T>
void append_row(std::vector<T>& to, const std::vector<T>& from, std::size_t row,
                std::size_t width) {
  to.insert(to.end(), from.begin() + row * width, from.begin() + (row + 1) * width);
}

template <typename T>
void permute_row(std::vector<T>& rows, std::size_t row, const std::vector<int>& old_places) {
  if (rows.empty())
    return;
  std::array<T, 27> old;
  T* first = &rows[row * old_places.size()];
  std::copy_n(first, old_places.size(), old.begin());
  for (const int place : old_places)
    *first++ = old[place];
}

}  // namespace

void SerialMesh::get_geometry(std::size_t cell, std::vector<Point>& nodes) const {
  nodes.clear();
  if (!curved.empty())
    return append_row(nodes, curved, cell, curved.size() / size());
  for (int v = 0; v < vertex_count(shape); ++v)
    nodes.push_back(points[vertices_of(cell)[v]]);
}

std::string position_of(const SerialMesh& mesh, std::size_t cell) {
  std::vector<std::string> coordinates(dimension_of(mesh.shape));
  for (std::size_t i = 0; i < coordinates.size(); ++i)
    coordinates[i] = rounded_text(mesh.points[mesh.vertices_of(cell)[0]][i]);
  return "(" + join(coordinates) + ")";
}

void drop_straight_geometry(SerialMesh& mesh) {
  const CellInspector inspector(mesh.shape, 2);
  for (std::size_t node = 0; node < mesh.curved.size(); node += mesh.curved.size() / mesh.size())
    if (!inspector.is_straight(&mesh.curved[node]))
      return;
  mesh.curved = std::vector<Point>();
}

SerialMesh select_cells(const SerialMesh& mesh, const std::vector<std::uint32_t>& cells) {
  constexpr auto unused = std::numeric_limits<std::uint32_t>::max();
  const std::size_t nodes = mesh.curved.size() / mesh.size();
  SerialMesh part;
  part.shape = mesh.shape;
  part.labels = mesh.labels;
  part.vertices.reserve(cells.size() * vertex_count(mesh.shape));
  part.curved.reserve(cells.size() * nodes);
  for (const std::uint32_t cell : cells) {
    append_row(part.vertices, mesh.vertices, cell, vertex_count(mesh.shape));
    append_row(part.curved, mesh.curved, cell, nodes);
    append_row(part.boundary, mesh.boundary, cell, mesh.boundary.size() / mesh.size());
    part.material.push_back(mesh.material[cell]);
  }
  std::vector<std::uint32_t> renumbered(mesh.points.size(), unused);
  for (std::uint32_t& vertex : part.vertices) {
    if (renumbered[vertex] == unused) {
      renumbered[vertex] = static_cast<std::uint32_t>(part.points.size());
      part.points.push_back(mesh.points[vertex]);
    }
    vertex = renumbered[vertex];
  }
  return part;
}

std::vector<std::uint32_t> morton_order(const SerialMesh& mesh) {
  const int dimension = dimension_of(mesh.shape);
  const int corners = vertex_count(mesh.shape);
  Point low = mesh.points[mesh.vertices[0]];
  double extent = 0.0;
  for (const std::uint32_t vertex : mesh.vertices)
    for (int i = 0; i < dimension; ++i)
      low[i] = std::min(low[i], mesh.points[vertex][i]);
  for (const std::uint32_t vertex : mesh.vertices)
    for (int i = 0; i < dimension; ++i)
      extent = std::max(extent, mesh.points[vertex][i] - low[i]);

  const int bits = 60 / dimension;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> codes(mesh.size());
  for (std::uint32_t cell = 0; cell < mesh.size(); ++cell) {
    std::uint64_t code = 0;
    for (int i = 0; i < dimension; ++i) {
      double centre = 0.0;
      for (int v = 0; v < corners; ++v)
        centre += (mesh.points[mesh.vertices_of(cell)[v]][i] - low[i]) / extent;
      const auto place = static_cast<std::uint64_t>(std::ldexp(centre / corners, bits));
      for (int bit = 0; bit < bits; ++bit)
        code |= ((place >> bit) & 1) << (bit * dimension + i);
    }
    codes[cell] = {code, cell};
  }
  std::sort(codes.begin(), codes.end());

  std::vector<std::uint32_t> order(codes.size());
  std::transform(codes.begin(), codes.end(), order.begin(), [](auto code) { return code.second; });
  return order;
}

CellSymmetry::CellSymmetry(Shape shape, std::vector<int> old_vertices)
    : vertices_(std::move(old_vertices)) {
  const std::vector<Point> corners = reference_vertices(shape);
  const std::vector<Point> nodes = element_nodes(shape, 2);
  const Matrix weights = tabulate(shape, 1, nodes, 0).values;
  for (Eigen::Index node = 0; node < weights.rows(); ++node) {
    Point old{};  // all numbers here are multiples of 1/8, so the comparison is exact
    for (int v = 0; v < vertex_count(shape); ++v)
      points::add_scaled(old, weights(node, v), corners[vertices_[v]]);
    nodes_.push_back(static_cast<int>(std::find(nodes.begin(), nodes.end(), old) - nodes.begin()));
  }
  for (int face = 0; face < face_count(shape); ++face) {
    std::vector<int> old = face_vertices(shape, face);
    for (int& v : old)
      v = vertices_[v];
    for (int other = 0; other < face_count(shape); ++other)
      if (std::is_permutation(old.begin(), old.end(), face_vertices(shape, other).begin()))
        faces_.push_back(other);
  }
}

CellSymmetry CellSymmetry::mirror(Shape shape) {
  std::vector<int> vertices(vertex_count(shape));
  std::iota(vertices.begin(), vertices.end(), 0);
  // Exchanging 0 and 2 keeps the diagonal along which a tetrahedron is refined.
  if (is_simplex(shape))
    std::swap(vertices[0], vertices[2]);
  else
    for (int& v : vertices)
      v ^= 1;
  return {shape, vertices};
}

void CellSymmetry::apply(SerialMesh& mesh, std::size_t cell) const {
  permute_row(mesh.vertices, cell, vertices_);
  permute_row(mesh.curved, cell, nodes_);
  permute_row(mesh.boundary, cell, faces_);
}

}  // namespace slabwise
