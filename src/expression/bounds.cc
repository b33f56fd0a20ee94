#include "expression/bounds.h"

#include <algorithm>
#include <cmath>

namespace slabwise::expression {
namespace {

bool holds_zero(Interval a) {
  return a.lower <= 0 && a.upper >= 0;
}

Interval hull(Interval a, Interval b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

/// The range of an operation that is monotone in each operand.
Interval corners(Op op, Interval a, Interval b) {
  Interval range{HUGE_VAL, -HUGE_VAL};
  for (const double u : {a.lower, a.upper})
    for (const double v : {b.lower, b.upper}) {
      const double value = compute(op, u, v, 0.0);
      if (std::isnan(value))
        return {};
      range = hull(range, {value, value});
    }
  return range;
}

}  // namespace

Interval Bounds::operator()(Id id) {
  while (static_cast<Id>(known_.size()) <= id)
    known_.push_back(enclose(graph_.nodes()[known_.size()]));
  return known_[id];
}

Interval Bounds::enclose(const Node& node) const {
  if (node.op == Op::constant)
    return std::isnan(node.value) ? Interval() : Interval{node.value, node.value};
  if (node.op == Op::variable) {
    const int axis = static_cast<int>(node.variable);
    if (axis < 3)
      return {extent_.lower[axis], extent_.upper[axis]};
    return node.variable == Variable::t ? Interval{0.0, extent_.end_time} : Interval();
  }
  if (node.boolean)
    return {0.0, 1.0};

  const Interval a = known_[node.operands[0]], b = known_[node.operands[1]];
  switch (node.op) {
    case Op::sin:
    case Op::cos:
      return {-1.0, 1.0};
    case Op::tan:
    case Op::atan2:
      return {};
    case Op::select:
      return hull(b, known_[node.operands[2]]);
    case Op::divide:
      return holds_zero(b) ? Interval() : corners(node.op, a, b);
    case Op::power:
      if (a.lower < 0 && (b.lower != b.upper || (b.lower < 0 && holds_zero(a))))
        return {};
      [[fallthrough]];
    case Op::abs:
    case Op::cosh:
      return holds_zero(a) ? hull(corners(node.op, a, b), corners(node.op, {0.0, 0.0}, b))
                           : corners(node.op, a, b);
    default:
      return corners(node.op, a, b);
  }
}

}  // namespace slabwise::expression
