#pragma once

#include <memory>

#include "solver/backend.h"
#include "space/space.h"

namespace slabwise {

/// The backend that applies m, a and d cell by cell, on quadrilaterals and hexahedra; see
/// docs/solvers.md. Collective; `space` must outlive it.
std::unique_ptr<Backend> make_matrix_free_backend(const Space& space, Fallbacks fallbacks = {});

/// A model of the peak memory of a run with that backend, over all ranks and less the libraries.
/// Collective.
double matrix_free_bytes(const Space& space, int modes);

}  // namespace slabwise
