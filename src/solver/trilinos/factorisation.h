#pragma once

#include "solver/trilinos/epetra_matrix.h"

namespace slabwise::trilinos {

/// The inverse by sparse LU factors, from Amesos: MUMPS where it is present and faster, else KLU.
/// Collective; throws a RunError for a singular matrix.
LinearMap<double> factorise(const SlabMatrix& slab, int dimension);

}  // namespace slabwise::trilinos
