#pragma once

#include <string>

#include "expression/graph.h"

namespace slabwise::expression {

/// Text that reads back as exactly `value` and can stand wherever a name can.
std::string print(double value);

/// The last node, written out. Text cannot share subexpressions as nodes do, so this throws an
/// InputError rather than exceed 1 MB.
std::string print(const Nodes& nodes);

}  // namespace slabwise::expression
