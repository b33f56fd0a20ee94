// Shares out the cells of a serial mesh.

#include <deal.II/lac/sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include "mesh/matching.h"
#include "mesh/serial_mesh.h"

namespace slabwise {
namespace {

/// METIS can leave a part empty if it has few cells to choose from.
constexpr std::size_t least_cells_for_metis = 20;

[[maybe_unused]] void connect_through_faces(const SerialMesh& mesh,
                                            dealii::SparsityPattern& graph) {
  const std::size_t sides = face_count(mesh.shape);
  std::vector<std::vector<int>> corners(sides);
  for (std::size_t side = 0; side < sides; ++side)
    corners[side] = face_vertices(mesh.shape, static_cast<int>(side));
  const std::vector<std::uint32_t> twins =
      first_with_same_vertices(mesh.size() * sides, mesh.points.size(), [&](std::size_t face) {
        VertexSet<4> vertices;
        vertices.fill(no_vertex);
        for (std::size_t k = 0; k < corners[face % sides].size(); ++k)
          vertices[k] = mesh.vertices_of(face / sides)[corners[face % sides][k]];
        return vertices;
      });

  graph.reinit(mesh.size(), mesh.size(), sides + 1);
  for (std::size_t face = 0; face < twins.size(); ++face)
    if (twins[face] != face) {
      graph.add(face / sides, twins[face] / sides);
      graph.add(twins[face] / sides, face / sides);
    }
  graph.compress();
}

}  // namespace

std::vector<unsigned int> partition(const SerialMesh& mesh, int ranks) {
  std::vector<unsigned int> owners(mesh.size());
  for (std::size_t cell = 0; cell < owners.size(); ++cell)
    owners[cell] = static_cast<unsigned int>(cell * ranks / owners.size());
#ifdef DEAL_II_WITH_METIS
  if (ranks > 1 && mesh.size() >= least_cells_for_metis * ranks) {
    dealii::SparsityPattern graph;
    connect_through_faces(mesh, graph);
    dealii::SparsityTools::partition(graph, ranks, owners);
  }
#endif
  return owners;
}

}  // namespace slabwise
