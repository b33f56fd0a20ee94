#include "expression/instructions.h"

#include <cmath>
#include <limits>

#include "support/simd_targets.h"

// Highway compiles this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "expression/instructions.cc"
#include <hwy/foreach_target.h>
// The other Highway headers must follow it.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace slabwise::expression {
namespace HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, widest_vector>;
using Vec = hn::Vec<Tag>;
constexpr Tag d;

/// One instruction on one block of points.
struct Step {
  const Instruction& instruction;
  double* memory;
  std::size_t count;

  template <typename Function>
  HWY_INLINE void map(Function function) const {
    const auto [a, b, c] = instruction.operands;
    double* const base = memory;
    double* const result = base + instruction.result.offset;
    for (std::size_t i = 0, end = count; i < end; i += hn::Lanes(d))
      hn::Store(function(hn::Load(d, base + a.offset + (i & a.mask)),
                         hn::Load(d, base + b.offset + (i & b.mask)),
                         hn::Load(d, base + c.offset + (i & c.mask))),
                d, result + i);
  }

  void map_by_point() const {
    const auto [a, b, c] = instruction.operands;
    for (std::size_t i = 0; i < count; ++i)
      memory[instruction.result.offset + i] =
          compute(instruction.op, memory[a.offset + (i & a.mask)], memory[b.offset + (i & b.mask)],
                  memory[c.offset + (i & c.mask)]);
  }

  /// Highway's functions hold on a range only. A block that leaves it, or has a NaN, goes to libm.
  template <typename Function>
  HWY_INLINE void map_within(double lower, double upper, Function function) const {
    const Register a = instruction.operands[0];
    auto inside = hn::FirstN(d, hn::Lanes(d));
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
      const Vec value = hn::Load(d, memory + a.offset + (i & a.mask));
      inside = hn::And(inside,
                       hn::And(hn::Ge(value, hn::Set(d, lower)), hn::Le(value, hn::Set(d, upper))));
    }
    if (hn::AllTrue(d, inside))
      map(function);
    else
      map_by_point();
  }
};

HWY_INLINE Vec indicator(hn::Mask<Tag> mask) {
  return hn::IfThenElseZero(mask, hn::Set(d, 1.0));
}

HWY_INLINE hn::Mask<Tag> is_zero(Vec a) {
  return hn::Eq(a, hn::Zero(d));
}

/// Skips the underflow in the far tail of a Gaussian, which processors handle slowly.
HWY_INLINE Vec exponential(Vec a) {
  const auto vanishes = hn::Lt(a, hn::Set(d, -746.0));
  return hn::IfThenZeroElse(vanishes, hn::Exp(d, hn::IfThenZeroElse(vanishes, a)));
}

void run(const Step& step) {
  using Limits = std::numeric_limits<double>;
  constexpr double largest_angle = 39000.0;
  constexpr double largest_exponent = 706.0;
#define LANEWISE(value)                                                      \
  []([[maybe_unused]] Vec a, [[maybe_unused]] Vec b, [[maybe_unused]] Vec c) \
      HWY_ATTR { return value; }
  // clang-format off
  switch (step.instruction.op) {
    case Op::negate: return step.map(LANEWISE(hn::Neg(a)));
    case Op::abs: return step.map(LANEWISE(hn::Abs(a)));
    case Op::sqrt: return step.map(LANEWISE(hn::Sqrt(a)));
    case Op::add: return step.map(LANEWISE(hn::Add(a, b)));
    case Op::subtract: return step.map(LANEWISE(hn::Sub(a, b)));
    case Op::multiply: return step.map(LANEWISE(hn::Mul(a, b)));
    case Op::guarded_multiply:
      return step.map(LANEWISE(hn::IfThenZeroElse(is_zero(a), hn::Mul(a, b))));
    case Op::divide: return step.map(LANEWISE(hn::Div(a, b)));
    case Op::min: return step.map(LANEWISE(hn::IfThenElse(hn::Lt(b, a), b, a)));
    case Op::max: return step.map(LANEWISE(hn::IfThenElse(hn::Lt(a, b), b, a)));
    case Op::less: return step.map(LANEWISE(indicator(hn::Lt(a, b))));
    case Op::less_equal: return step.map(LANEWISE(indicator(hn::Le(a, b))));
    case Op::equal: return step.map(LANEWISE(indicator(hn::Eq(a, b))));
    case Op::not_equal: return step.map(LANEWISE(indicator(hn::Not(hn::Eq(a, b)))));
    case Op::select: return step.map(LANEWISE(hn::IfThenElse(is_zero(a), c, b)));
    case Op::exp:
      return step.map_within(-Limits::infinity(), largest_exponent, LANEWISE(exponential(a)));
    case Op::log: return step.map_within(Limits::min(), Limits::max(), LANEWISE(hn::Log(d, a)));
    case Op::sin: return step.map_within(-largest_angle, largest_angle, LANEWISE(hn::Sin(d, a)));
    case Op::cos: return step.map_within(-largest_angle, largest_angle, LANEWISE(hn::Cos(d, a)));
    default: return step.map_by_point();
  }
    // clang-format on
#undef LANEWISE
}

}  // namespace

void execute_on_target(const std::vector<Instruction>& instructions, double* memory,
                       std::size_t count) {
  for (const Instruction& instruction : instructions)
    run({instruction, memory, count});
}

bool copy_out_on_target(const double* memory, Register source, std::size_t count, double* values) {
  auto all_finite = hn::FirstN(d, hn::Lanes(d));
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    const Vec value = hn::Load(d, memory + source.offset + (i & source.mask));
    all_finite = hn::And(all_finite, hn::IsFinite(value));
    hn::StoreU(value, d, values + i);
  }
  bool finite = hn::AllTrue(d, all_finite);
  for (; i < count; ++i) {
    values[i] = memory[source.offset + (i & source.mask)];
    finite = finite && std::isfinite(values[i]);
  }
  return finite;
}

}  // namespace HWY_NAMESPACE
}  // namespace slabwise::expression
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace slabwise::expression {

HWY_EXPORT(execute_on_target);
HWY_EXPORT(copy_out_on_target);

void execute(const std::vector<Instruction>& instructions, double* memory, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(execute_on_target)(instructions, memory, count);
}

bool copy_out(const double* memory, Register source, std::size_t count, double* values) {
  return HWY_DYNAMIC_DISPATCH(copy_out_on_target)(memory, source, count, values);
}

}  // namespace slabwise::expression
#endif
