#pragma once

#include <memory>

#include "solver/backend.h"
#include "space/space.h"

namespace slabwise {

/// The backend that applies m, a and d cell by cell, on quadrilaterals and hexahedra; see
/// docs/performance.md. Collective; `space` must outlive it.
std::unique_ptr<Backend> make_matrix_free_backend(const Space& space);

}  // namespace slabwise
