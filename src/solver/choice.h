#pragma once

#include <memory>

#include "slabwise/problem/problem.h"
#include "solver/backend.h"
#include "space/space.h"

namespace slabwise {

/// What the choice of a solver needs to know of the slabs.
struct SlabSize {
  int modes = 1;            ///< of the largest reduced system
  bool stabilised = false;  ///< by least squares
};

/// `Solver/Type`, with `auto` resolved alike on any number of ranks. Throws an InputError for a
/// type that cannot serve.
SolverType choose_solver(const Problem& problem, const Space& space, SlabSize slab);

std::unique_ptr<Backend> make_backend(SolverType type, const Space& space);

/// A model of the peak memory of a run over all ranks.
double expected_bytes(SolverType type, const Space& space, SlabSize slab);

}  // namespace slabwise
