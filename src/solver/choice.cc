#include "solver/choice.h"

#include <cmath>

#include "slabwise/errors.h"
#include "solver/assembled_backends.h"
#include "solver/matrix_free/backend.h"
#include "space/cell_batches.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

constexpr double process_bytes = 170e6;  // the libraries, on each rank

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

/// Whether the slabs that share one factorisation repay it. The constants are measured ratios.
bool direct_wins(const Problem& problem, const Space& space, SlabSize slab, SolverType rival) {
  const int dim = space.mesh.dimension();
  const TimeSettings& time = problem.time;
  const bool lengths_vary = time.tolerance > 0.0 || time.grading != 1.0 || !time.nodes.empty();
  if (dim == 1 || (!lengths_vary && separator(space, slab) <= 100.0))
    return true;
  constexpr double largest_factors = 2e9;
  if ((rival == SolverType::matrix_free && space.degree() > 1) ||
      expected_bytes(SolverType::direct, space, slab) >
          largest_factors + process_bytes * size_of(space.comm()))
    return false;

  // In units of one iterative solve of one unknown for heat.
  const double factorisation = std::pow(separator(space, slab), 3) / (dim == 2 ? 100.0 : 400.0);
  const double hardness = slab.stabilised                            ? 100.0
                          : space.physics.equation == Equation::wave ? 3.0
                                                                     : 1.0;
  const double slabs = lengths_vary ? 1.0 : static_cast<double>(time.slabs);
  return factorisation <= hardness * slabs * slab.modes * static_cast<double>(space.dofs.global);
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
  // On cells stretched further, multigrid in the degree falls behind; see docs/performance.md.
  const SolverType iterative =
      has_kernels && !slab.stabilised && largest_stretch(space.mesh) <= 32.0
          ? SolverType::matrix_free
          : SolverType::assembled;
  return direct_wins(problem, space, slab, iterative) ? SolverType::direct : iterative;
}

std::unique_ptr<Backend> make_backend(SolverType type, const Space& space) {
  if (type == SolverType::matrix_free)
    return make_matrix_free_backend(space);
  return type == SolverType::direct ? make_direct_backend(space) : make_assembled_backend(space);
}

double expected_bytes(SolverType type, const Space& space, SlabSize slab) {
  constexpr double entry = 12.0;  // a value and a column
  const double entries = spatial_entries(space, slab);
  const double unknowns = static_cast<double>(space.dofs.global) * slab.modes;
  if (type == SolverType::matrix_free)
    return process_bytes * size_of(space.comm()) + matrix_free_bytes(space, slab.modes);
  const double slab_matrix = entry * entries * slab.modes * slab.modes;
  const double common = process_bytes * size_of(space.comm()) + 5.0 * entry * entries +
                        1500.0 * static_cast<double>(space.mesh.global_cells);
  if (type == SolverType::direct)
    return common + 6.0 * slab_matrix + 25.0 * entry * std::pow(separator(space, slab), 2);
  const double vectors = space.physics.equation == Equation::heat ? 60.0 : 100.0;
  return common + vectors * sizeof(double) * unknowns + (slab.stabilised ? 4.0 * slab_matrix : 0.0);
}

}  // namespace slabwise
