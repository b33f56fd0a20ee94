#pragma once

#include <optional>
#include <string>

#include "study/refinement.h"

namespace slabwise {

struct Method;

/// The order that the paper proves for `norm` under `refinement`, with space degree `p` and time
/// degree `q`. Raising a degree has no order.
std::optional<double> proved_order(const Method& method, const std::string& norm,
                                   const Refinement& refinement, int p, int q);

}  // namespace slabwise
