#pragma once

#include <memory>

#include "solver/backend.h"
#include "space/space.h"

namespace slabwise {

enum class SparseSolver {
  multigrid,
  direct,
  slab_ilu  ///< what least squares gets in place of multigrid; the benchmarks' baseline
};

/// The backend on sparse matrices, for every cell shape and method; see docs/solvers.md.
/// Collective; `space` must outlive it.
std::unique_ptr<Backend> make_sparse_backend(const Space& space, SparseSolver solver,
                                             Fallbacks fallbacks = {});

}  // namespace slabwise
