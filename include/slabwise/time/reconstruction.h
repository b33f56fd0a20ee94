#pragma once

#include "slabwise/matrix.h"

namespace slabwise {

/// The modes of Ru, one degree above u: Ru(0) = `before`, and ∫ (Ru)' w = ∫ u' w + [u] w(0) for
/// every w of u's degree, where [u] = u(0) − `before`. It follows that Ru(1) = u(1).
Vector reconstruction(const Vector& modes, double before);

}  // namespace slabwise
