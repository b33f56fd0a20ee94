#pragma once

#include "solver/trilinos/epetra_matrix.h"

/// All that uses Trilinos ML. Every call is collective.
namespace slabwise::trilinos {

/// One step of smoothed aggregation on an M-matrix. The prolongator keeps constants. Rows with only
/// a diagonal entry are left out.
sparse::GlobalRows smoothed_aggregation(const sparse::GlobalRows& matrix, MPI_Comm comm);

/// One V-cycle on a whole slab matrix, smoothed by ILU with this level of `fill`.
LinearMap<double> slab_multigrid(const SlabMatrix& slab, const Space& space, int fill);

}  // namespace slabwise::trilinos
