#pragma once

#include <mpi.h>

#include <cstdint>
#include <string>
#include <vector>

#include "mesh/labels.h"
#include "mesh/shape.h"

namespace slabwise {

/// A labelled, conforming mesh of positively oriented cells in the memory of one rank. Every
/// source of meshes makes one, and the distributed mesh is built from it.
struct SerialMesh {
  static constexpr int interior = -1;

  Shape shape = Shape::line;
  std::vector<Point> points;
  std::vector<std::uint32_t> vertices;  ///< [cell][vertex], indices into `points`
  std::vector<Point> curved;            ///< [cell][node of degree 2]; empty if no cell is curved
  std::vector<int> material;            ///< [cell], indices into `labels.materials`
  std::vector<int> boundary;            ///< [cell][face], into `labels.boundaries`, or `interior`
  MeshLabels labels;

  std::size_t size() const { return material.size(); }
  int geometry_degree() const { return curved.empty() ? 1 : 2; }
  const std::uint32_t* vertices_of(std::size_t cell) const {
    return &vertices[cell * vertex_count(shape)];
  }
  int boundary_of(std::size_t cell, int face) const {
    return boundary[cell * face_count(shape) + face];
  }
  /// Replaces `nodes` by those of the cell's map, in the order of `element_nodes`.
  void get_geometry(std::size_t cell, std::vector<Point>& nodes) const;
};

/// The coordinates of the cell's first vertex, for messages.
std::string position_of(const SerialMesh& mesh, std::size_t cell);

/// Empties `curved` if all cells are straight.
void drop_straight_geometry(SerialMesh& mesh);

/// The given cells in the given order, with their points numbered by first use.
SerialMesh select_cells(const SerialMesh& mesh, const std::vector<std::uint32_t>& cells);

/// The cells in the Morton order of their centres.
std::vector<std::uint32_t> morton_order(const SerialMesh& mesh);

/// A symmetry of the reference cell, which renumbers a cell's vertices, nodes and faces.
class CellSymmetry {
public:
  /// Vertex i becomes what vertex `old_vertices[i]` was.
  CellSymmetry(Shape shape, std::vector<int> old_vertices);

  /// One that changes the sign of the Jacobian.
  static CellSymmetry mirror(Shape shape);

  void apply(SerialMesh& mesh, std::size_t cell) const;

private:
  std::vector<int> vertices_;
  std::vector<int> nodes_;
  std::vector<int> faces_;
};

/// Copies rank 0's mesh to all ranks. Collective.
void broadcast(MPI_Comm comm, SerialMesh& mesh);

/// A rank's own cells, then those of other ranks that share a vertex with them.
struct MeshPiece {
  SerialMesh mesh;
  std::vector<std::uint32_t> keys;  ///< each cell's index in the whole mesh
  std::vector<int> owners;
};

/// The rank of each cell: from METIS where deal.II has it, else equal runs of cells.
std::vector<unsigned int> partition(const SerialMesh& mesh, int ranks);

/// Partitions rank 0's mesh and hands out the pieces. Collective.
MeshPiece scatter(MPI_Comm comm, SerialMesh whole);

}  // namespace slabwise
