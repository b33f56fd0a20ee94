#pragma once

#include "space/space.h"

namespace slabwise {

/// Whether the initial value, continued by the Dirichlet data, seems to be discontinuous: the
/// gradient of its interpolant is far larger than its own. Collective.
bool initial_value_jumps(const Space& space);

}  // namespace slabwise
