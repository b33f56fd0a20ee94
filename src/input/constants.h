#pragma once

#include <string>

#include "input/assignments.h"
#include "slabwise/expression/expression.h"

namespace slabwise {

/// Evaluates lists such as `k = 1/3, w = 2*pi*k`. Definitions may come in any order. A later list
/// overrides the names that it defines and keeps the others, and an empty one clears all.
Names read_constants(const Assignments& lists);

std::string constants_text(const Names& constants);

}  // namespace slabwise
