#pragma once

#include "slabwise/matrix.h"

/// Eigen's decompositions are slow to compile, so they are instantiated behind these functions.
namespace slabwise {

/// matrix = vectors · form · vectorsᵀ, where `vectors` is orthogonal and `form` is upper triangular
/// but for blocks of size 2 on the diagonal.
struct RealSchur {
  Matrix form;
  Matrix vectors;
};

RealSchur real_schur(const Matrix& matrix);

/// The principal root of a matrix with no eigenvalue on the negative axis or at 0.
Matrix square_root(const Matrix& matrix);

/// stiffness · vectors = mass · vectors · diag(values), and vectorsᵀ · mass · vectors = I.
struct Eigenpairs {
  Vector values;
  Matrix vectors;
};

/// Both are symmetric, and `mass` is positive definite. The result may be empty if it is not.
Eigenpairs eigenpairs(const Matrix& stiffness, const Matrix& mass);

}  // namespace slabwise
