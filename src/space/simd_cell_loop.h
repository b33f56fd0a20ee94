#pragma once

#include <memory>

#include "space/cell_loop.h"

namespace slabwise {

/// The loop by sum factorisation, for quadrilaterals and hexahedra.
std::unique_ptr<CellLoop> make_simd_cell_loop(const Space& space, int points);

}  // namespace slabwise
