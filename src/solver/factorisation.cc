#include "solver/factorisation.h"

#include <Amesos_Klu.h>
#include <Epetra_Comm.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_MultiVector.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <algorithm>
#include <cstdlib>

#include "slabwise/errors.h"

namespace slabwise {

/// Amesos itself, since deal.II's wrapper throws on the factorising rank alone.
struct Factorisation::Solver {
  explicit Solver(const Epetra_CrsMatrix& matrix)
      : solution(matrix.DomainMap(), 1),
        right_side(matrix.RangeMap(), 1),
        problem(const_cast<Epetra_CrsMatrix*>(&matrix), &solution, &right_side),
        klu(problem) {}

  void check(int status) const {
    int mine = std::abs(status);
    int worst = 0;
    solution.Comm().MaxAll(&mine, &worst, 1);
    if (worst != 0)
      throw RunError(
          "the direct solver found the matrix singular or ran out of memory. Try more "
          "Discretization/Space quadrature points, or Solver/Type = assembled");
  }

  Epetra_MultiVector solution;
  Epetra_MultiVector right_side;
  Epetra_LinearProblem problem;
  Amesos_Klu klu;
};

Factorisation::Factorisation(MatrixHandle matrix)
    : matrix_(std::move(matrix)), solver_(std::make_unique<Solver>(matrix_->trilinos_matrix())) {
  solver_->check(solver_->klu.SymbolicFactorization());
  solver_->check(solver_->klu.NumericFactorization());
}

Factorisation::~Factorisation() = default;

void Factorisation::solve(const Field& in, Field& out) {
  std::copy_n(in.data(), in.size(), solver_->right_side[0]);
  solver_->check(solver_->klu.Solve());
  out = Eigen::Map<const Field>(solver_->solution[0], in.rows(), in.cols());
}

}  // namespace slabwise
