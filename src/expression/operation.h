#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace slabwise::expression {

/// What a node computes. Ordered by the number of operands.
enum class Op : std::uint8_t {
  constant,
  variable,

  negate,
  abs,
  sign,
  round,
  floor,
  ceil,
  sqrt,
  exp,
  log,
  log2,
  log10,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
  erf,
  erfc,

  add,
  subtract,
  multiply,
  guarded_multiply,  ///< 0 where the first factor is 0, even if the second is not finite
  divide,
  power,
  atan2,
  min,
  max,
  less,
  less_equal,
  equal,
  not_equal,

  select  ///< a ≠ 0 ? b : c
};

constexpr int arity(Op op) {
  return op < Op::negate ? 0 : op < Op::add ? 1 : op < Op::select ? 2 : 3;
}

/// The definition of every operation that has operands.
double compute(Op op, double a, double b, double c);

struct NamedOp {
  std::string_view name;
  Op op;
};

/// The operations that are written as calls.
const std::vector<NamedOp>& named_operations();

}  // namespace slabwise::expression
