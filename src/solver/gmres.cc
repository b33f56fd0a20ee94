#include "solver/gmres.h"

#include <deal.II/base/index_set.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/solver_control.h>
#include <deal.II/lac/solver_gmres.h>

#include <algorithm>
#include <cmath>

namespace slabwise {
namespace {

using KrylovVector = dealii::LinearAlgebra::distributed::Vector<double>;

/// A FieldMap as deal.II's solvers call it.
struct Adapter {
  void vmult(KrylovVector& target, const KrylovVector& source) const {
    std::copy_n(source.begin(), in.size(), in.data());
    map(in, out);
    std::copy_n(out.data(), out.size(), target.begin());
  }

  const FieldMap& map;
  Field& in;
  Field& out;
};

}  // namespace

SolveResult gmres(const Space& space, const FieldMap& matrix, const FieldMap& preconditioner,
                  const Field& right_side, Field& solution, double target, int max_iterations,
                  int basis_size) {
  const Eigen::Index modes = right_side.cols();
  solution = space.zeros(modes);
  const double size = space.norm(right_side);
  if (size <= target || !std::isfinite(size))
    return {size <= target, 0, size};

  dealii::IndexSet rows(space.dofs.global * modes);
  rows.add_range(space.dofs.first_owned * modes,
                 (space.dofs.first_owned + space.dofs.owned) * modes);
  KrylovVector unknown(rows, space.comm());
  KrylovVector given(unknown);
  std::copy_n(right_side.data(), right_side.size(), given.begin());
  given /= size;

  dealii::SolverControl control(max_iterations, target / size, false, false);
  // deal.II 9.4 counts two work vectors as part of the basis.
  dealii::SolverGMRES<KrylovVector> solver(
      control, dealii::SolverGMRES<KrylovVector>::AdditionalData(basis_size + 2, true));
  Field in = space.zeros(modes);
  Field out;
  bool converged = true;
  try {
    solver.solve(Adapter{matrix, in, out}, unknown, given, Adapter{preconditioner, in, out});
  } catch (const dealii::SolverControl::NoConvergence&) {
    converged = false;
  }
  solution = size * Eigen::Map<const Field>(unknown.begin(), solution.rows(), modes);
  // GMRES only estimates its residual, and a breakdown can pass for convergence.
  matrix(solution, out);
  const double residual = space.norm(right_side - out);
  return {converged && is_solved(residual, target, size), static_cast<int>(control.last_step()),
          residual};
}

}  // namespace slabwise
