#pragma once

#include <optional>
#include <string>
#include <vector>

#include "expression/graph.h"

/// The meaning of the operators and functions that users write, in terms of the graph's operations.
namespace slabwise::expression {

enum class Infix {
  logical_or,
  logical_and,
  rounded_or,
  rounded_and,
  less,
  less_equal,
  greater,
  greater_equal,
  equal,
  not_equal,
  plus,
  minus,
  times,
  over,
  power
};

Id apply_infix(Graph& graph, Infix infix, Id left, Id right);

/// The argument count of functions that take one argument or more.
constexpr int any_count = -1;

/// None if there is no such function.
std::optional<int> argument_count(const std::string& function);
std::vector<std::string> function_names();

/// The function must exist and take this many arguments.
Id apply_function(Graph& graph, const std::string& function, const std::vector<Id>& arguments);

/// x, y, z, t and the mathematical constants.
const Names& built_in_names();

}  // namespace slabwise::expression
