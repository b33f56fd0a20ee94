#pragma once

#include <limits>
#include <vector>

#include "expression/graph.h"

namespace slabwise::expression {

struct Interval {
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
};

/// Encloses the values of a growing graph's nodes, up to rounding, by interval arithmetic.
class Bounds {
public:
  Bounds(const Graph& graph, const Extent& extent) : graph_(graph), extent_(extent) {}

  Interval operator()(Id id);

private:
  Interval enclose(const Node& node) const;

  const Graph& graph_;
  Extent extent_;
  std::vector<Interval> known_;
};

}  // namespace slabwise::expression
