#pragma once

#include <mpi.h>

#include <memory>

#include "mesh/mesh.h"
#include "mesh/serial_mesh.h"

/// From serial meshes to deal.II's parallel triangulations. Both functions are collective.
namespace slabwise {

struct Manifolds;

/// Lines, quadrilaterals or hexahedra, and how to refine them.
struct Forest {
  SerialMesh coarse;
  int refinements = 0;

  /// If set, these hold the same cells as `coarse`, and maps of `manifold_degree` follow them.
  std::shared_ptr<const Manifolds> manifolds;
  int manifold_degree = 2;
};

/// `forest` is the same on all ranks.
std::unique_ptr<Mesh> distribute_cubes(Forest forest, MPI_Comm comm);

std::unique_ptr<Mesh> distribute_simplices(const MeshPiece& piece, MPI_Comm comm);

}  // namespace slabwise
