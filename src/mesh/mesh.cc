#include "mesh/mesh.h"

#include <utility>

#include "mesh/box.h"
#include "mesh/distribute.h"
#include "slabwise/errors.h"

namespace slabwise {

std::unique_ptr<Mesh> make_mesh(const Problem& problem, MPI_Comm comm) {
  if (!problem.mesh.file.empty() || !problem.mesh.generator.empty() || problem.mesh.simplices)
    throw InputError("only boxes of lines, quadrilaterals or hexahedra can be meshed");
  Box box = box_of(problem);
  Forest forest;
  forest.refinements = coarsen(box) + problem.mesh.refinements;
  const SerialMesh coarse = mesh_of(box);
  forest.coarse = select_cells(coarse, morton_order(coarse));
  return distribute_cubes(std::move(forest), comm);
}

}  // namespace slabwise
