#include "solver/choice.h"

#include <cmath>

#include "slabwise/errors.h"
#include "solver/assembled_backends.h"
#include "solver/matrix_free/backend.h"
#include "space/cell_batches.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

/// The entries of a spatial matrix, from above.
double spatial_entries(const Space& space, SlabSize slab) {
  const double per_cell = space.dofs.per_cell;
  const double overlap = slab.stabilised ? 1.0 + space.mesh.dimension() : 0.7;
  return overlap * per_cell * per_cell * static_cast<double>(space.mesh.global_cells);
}

/// The unknowns on a cut through the mesh, which set the cost of a sparse factorisation.
double separator(const Space& space, SlabSize slab) {
  const int dim = space.mesh.dimension();
  const double nodes = std::pow(static_cast<double>(space.dofs.global), (dim - 1.0) / dim);
  return nodes * slab.modes * (slab.stabilised ? 1.0 + space.degree() : 1.0);
}

bool direct_wins(const Problem& problem, const Space& space, SlabSize slab) {
  if (space.mesh.dimension() == 1)
    return true;
  // Each new slab length needs new factors.
  const bool lengths_vary =
      problem.time.tolerance > 0.0 || problem.time.grading != 1.0 || !problem.time.nodes.empty();
  const double limit = slab.stabilised ? 1500.0 : lengths_vary ? 100.0 : 400.0;
  return separator(space, slab) <= limit;
}

}  // namespace

SolverType choose_solver(const Problem& problem, const Space& space, SlabSize slab) {
  const bool has_kernels = has_cell_kernels(space.mesh.shape);
  if (problem.solver.type == SolverType::matrix_free && (!has_kernels || slab.stabilised))
    throw InputError(problem.place_of("Solver/Type") + ": matrix-free " +
                     (has_kernels
                          ? std::string("cannot solve the least-squares method")
                          : std::string("needs quadrilaterals or hexahedra, but the mesh has ") +
                                name_of(space.mesh.shape)) +
                     "; use auto, assembled or direct");
  if (problem.solver.type != SolverType::automatic)
    return problem.solver.type;
  if (direct_wins(problem, space, slab))
    return SolverType::direct;
  return has_kernels && !slab.stabilised ? SolverType::matrix_free : SolverType::assembled;
}

std::unique_ptr<Backend> make_backend(SolverType type, const Space& space) {
  if (type == SolverType::matrix_free)
    return make_matrix_free_backend(space);
  return type == SolverType::direct ? make_direct_backend(space) : make_assembled_backend(space);
}

double expected_bytes(SolverType type, const Space& space, SlabSize slab) {
  constexpr double process = 170e6;  // the libraries, on each rank
  constexpr double entry = 12.0;     // a value and a column
  const double entries = spatial_entries(space, slab);
  const double unknowns = static_cast<double>(space.dofs.global) * slab.modes;
  if (type == SolverType::matrix_free)
    return process * size_of(space.comm()) + matrix_free_bytes(space, slab.modes);
  const double slab_matrix = entry * entries * slab.modes * slab.modes;
  const double common = process * size_of(space.comm()) + 5.0 * entry * entries +
                        1500.0 * static_cast<double>(space.mesh.global_cells);
  if (type == SolverType::direct)
    return common + 6.0 * slab_matrix + 25.0 * entry * std::pow(separator(space, slab), 2);
  const double vectors = space.physics.equation == Equation::heat ? 60.0 : 100.0;
  return common + vectors * sizeof(double) * unknowns + (slab.stabilised ? 4.0 * slab_matrix : 0.0);
}

}  // namespace slabwise
