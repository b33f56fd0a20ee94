#include "solver/matrix_free/decompositions.h"

#include <Eigen/Eigenvalues>

#include "slabwise/errors.h"

namespace slabwise::matrix_free {

RealSchur real_schur(const Matrix& matrix) {
  const Eigen::RealSchur<Matrix> schur(matrix);
  if (schur.info() != Eigen::Success) {
    throw RunError(
        "The matrix-free solver found no Schur form of the slab's time matrix. "
        "Try Solver/Type = assembled.");
  }
  return {schur.matrixT(), schur.matrixU()};
}

Eigenpairs eigenpairs(const Matrix& stiffness, const Matrix& mass) {
  const Eigen::GeneralizedSelfAdjointEigenSolver<Matrix> solver(stiffness, mass);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

}  // namespace slabwise::matrix_free
