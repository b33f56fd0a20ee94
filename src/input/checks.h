#pragma once

#include <string>
#include <vector>

#include "slabwise/problem/equation.h"
#include "slabwise/problem/problem.h"

/// Checks of a Problem, whether it came from a file or from code. They throw an InputError.
namespace slabwise {

/// Everything that needs neither the mesh nor the method: ranges, orders, conflicts, limits.
void check_problem(const Problem& problem);

/// Variables and probes against the dimension, once the mesh has fixed it.
void check_dimension(const Problem& problem, int dimension);

/// A warning for each entry that the user set and `equation` does not use.
std::vector<std::string> unused_entries(const Problem& problem, Equation equation);

}  // namespace slabwise
