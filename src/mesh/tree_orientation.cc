#include "mesh/tree_orientation.h"

#include <p8est_connectivity.h>

#include <cstddef>
#include <cstdint>

namespace slabwise {
namespace {

constexpr int faces = 6;
constexpr int edges = 12;

p4est_topidx_t vertex(const p8est_connectivity& trees, std::size_t tree, int corner) {
  return trees.tree_to_corner[8 * tree + corner];
}

/// p4est's code for two faces that meet: where the lower one's first corner is on the other.
int turn(const p8est_connectivity& trees, std::size_t tree, int face, std::size_t other_tree,
         int other_face) {
  if (other_face < face)
    return turn(trees, other_tree, other_face, tree, face);
  int corner = 0;
  while (corner < 3 && vertex(trees, other_tree, p8est_face_corners[other_face][corner]) !=
                           vertex(trees, tree, p8est_face_corners[face][0]))
    ++corner;
  return corner;
}

}  // namespace

void correct_orientations(p8est_connectivity& trees) {
  for (std::size_t k = 0; k < static_cast<std::size_t>(trees.num_trees) * faces; ++k) {
    const int other_face = trees.tree_to_face[k] % faces;
    const int code =
        turn(trees, k / faces, static_cast<int>(k % faces), trees.tree_to_tree[k], other_face);
    trees.tree_to_face[k] = static_cast<std::int8_t>(other_face + faces * code);
  }
  for (p4est_topidx_t k = 0; k < trees.ett_offset[trees.num_edges]; ++k) {
    const int edge = trees.edge_to_edge[k] % edges;
    const bool reversed = vertex(trees, trees.edge_to_tree[k], p8est_edge_corners[edge][0]) >
                          vertex(trees, trees.edge_to_tree[k], p8est_edge_corners[edge][1]);
    trees.edge_to_edge[k] = static_cast<std::int8_t>(reversed ? edge + edges : edge);
  }
}

}  // namespace slabwise
