#pragma once

#include <memory>

#include "solver/backend.h"
#include "space/space.h"

/// The backends on Trilinos matrices. docs/solvers.md describes them.
namespace slabwise {

/// GMRES on the Kronecker form, with one shifted multigrid hierarchy.
std::unique_ptr<Backend> make_assembled_backend(const Space& space);

/// GMRES with multigrid on the whole slab matrix, smoothed by ILU. It takes few iterations but much
/// memory; the assembled backend does this for least squares, and the benchmarks as their baseline.
std::unique_ptr<Backend> make_interleaved_backend(const Space& space);

std::unique_ptr<Backend> make_direct_backend(const Space& space);

}  // namespace slabwise
