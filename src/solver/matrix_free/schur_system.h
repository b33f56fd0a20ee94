#pragma once

#include <vector>

#include "slabwise/methods/kronecker.h"
#include "solver/matrix_free/forms.h"

namespace slabwise::matrix_free {

/// Sorts the terms by form. Throws a RunError for a form that the kernels lack.
TimeMatrices time_matrices(const KroneckerSum& sum);

/// A square Kronecker system in the bases that make it T ⊗ M + D ⊗ damping + κ I ⊗ K, with T in
/// real Schur form. The equations are only rotated, so residuals keep their norms; and unlike a
/// basis of eigenvectors, the rotation is well conditioned at every degree.
struct SchurSystem {
  /// Scales the system so that its largest term is about 1, given the sizes of the forms.
  SchurSystem(const KroneckerSum& sum, const FormSizes& sizes);

  int modes() const { return static_cast<int>(rotation.rows()); }

  /// Of the complex eigenvalues of T, in degrees.
  double widest_argument() const;

  /// For a wave, T is the square of a time derivative G, and its eigenvalues near the negative axis
  /// as the degree rises: multigrid then faces a Helmholtz equation. This system has (G + γ)²
  /// instead, with the least γ that keeps their arguments within `degrees`.
  SchurSystem damped(double degrees) const;

  Matrix rotation;     ///< right side × `rotation` is the right side of this system
  Matrix to_solution;  ///< the solution of this system × `to_solution` is that of the original
  TimeMatrices time;
  std::vector<int> blocks;  ///< the sizes of the blocks on the diagonal of T

  /// The real system that stands in for this one where a single number must do: the mean modulus of
  /// the eigenvalues of T and D, and κ.
  FormSizes weights;
};

}  // namespace slabwise::matrix_free
