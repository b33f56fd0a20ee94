#pragma once

#include <string>
#include <vector>

#include "input/assignments.h"
#include "input/binding.h"
#include "slabwise/expression/expression.h"

namespace slabwise {

/// Joins lists such as `k = 1/3, w = 2*pi*k` into one. A later list overrides the names that it
/// defines and keeps the others, and an empty one clears all. Throws for any faulty definition,
/// with the place of its own list.
std::string merge_constants(const Assignments& lists);

/// One such list, whose definitions may come in any order.
Binding definitions(Names& member);

/// The constants that neither an entry nor another constant names, going by the user's spellings.
std::vector<std::string> unused_constants(const Problem& problem);

}  // namespace slabwise
