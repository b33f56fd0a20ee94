#pragma once

#include <optional>

#include "solver/sparse/couplings.h"
#include "space/space.h"

/// The two ways from one level of multigrid to a coarser one. Both are collective.
namespace slabwise::sparse {

/// The next level below `degree`.
constexpr int coarser_degree(int degree) {
  return (degree + 1) / 2;
}

/// The embedding of `coarse` into `fine`, on the same mesh, without the Dirichlet unknowns.
GlobalRows degree_prolongator(const Space& fine, const Space& coarse);

/// Smoothed aggregation along the strong couplings alone, so that it coarsens only across thin
/// cells and keeps materials apart. None if no unknowns are coupled.
///
/// Above degree 1 the entries on stretched simplices do not show which couplings are strong. Given
/// `positions` of the local unknowns, their distances decide instead.
std::optional<GlobalRows> aggregation_prolongator(const FormMatrices& matrices,
                                                  const Couplings& couplings,
                                                  const Field& positions, MPI_Comm comm);

}  // namespace slabwise::sparse
