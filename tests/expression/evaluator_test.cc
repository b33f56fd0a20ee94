#include "expression/evaluator.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "samples.h"
#include "support/simd_targets.h"
// After the choice of targets.
#include <hwy/targets.h>

namespace slabwise {
namespace {

class Batch : public testing::TestWithParam<std::int64_t> {
protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

INSTANTIATE_TEST_SUITE_P(Targets, Batch, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

bool agree(double value, double expected, double tolerance) {
  if (std::isfinite(expected))
    return std::abs(value - expected) <= tolerance;
  return value == expected || (std::isnan(value) && std::isnan(expected));
}

TEST_P(Batch, EqualsScalarEvaluation) {
  Samples samples(9);
  const std::vector<double> times = {0.0, 0.55, 1.7};
  for (int trial = 0; trial < 100; ++trial) {
    const Expression f = parse_expression(samples.tame(4));
    const std::vector<Expression> all = {f,
                                         f.derivative(Variable::x),
                                         f,
                                         2.5,
                                         parse_expression(samples.any(2)),
                                         parse_expression("cos(t)"),
                                         Expression(Variable::y)};
    const std::size_t size = samples.below(300);
    std::array<std::vector<double>, 3> axes;
    for (auto& axis : axes)
      for (std::size_t i = 0; i < size; ++i)
        axis.push_back(samples.between(-2, 2));

    Evaluator evaluator(all);
    evaluator.set_times(times);
    std::vector<double> values(all.size() * times.size() * size);
    const bool finite =
        evaluator.evaluate({size, {axes[0].data(), axes[1].data(), axes[2].data()}}, values.data());

    bool expected_finite = true;
    const double* value = values.data();
    for (const Expression& g : all)
      for (const double time : times)
        for (std::size_t i = 0; i < size; ++i) {
          const double expected = g({axes[0][i], axes[1][i], axes[2][i]}, time);
          expected_finite = expected_finite && std::isfinite(expected);
          ASSERT_TRUE(agree(*value++, expected, 1e-12 * (1 + std::abs(expected)))) << g.text();
        }
    EXPECT_EQ(finite, expected_finite);
  }
}

TEST_P(Batch, IsAccurateOverTheWholeRangeWhateverTheNeighbours) {
  using Limits = std::numeric_limits<double>;
  std::vector<double> arguments = {0,
                                   Limits::denorm_min(),
                                   1e-310,
                                   Limits::min(),
                                   1e-160,
                                   1 + 1e-9,
                                   M_PI / 2,
                                   M_PI,
                                   1000 * M_PI,
                                   705.9,
                                   709.7,
                                   710,
                                   740,
                                   745.1,
                                   800,
                                   38999,
                                   1e5,
                                   1e22,
                                   1e160,
                                   Limits::max(),
                                   Limits::infinity(),
                                   Limits::quiet_NaN()};
  Samples samples(10);
  for (int k = 0; k < 200; ++k)
    arguments.push_back(std::exp(samples.between(-12, 12)));

  for (const char* text :
       {"exp(x)", "log(x)", "sin(x)", "cos(x)", "sqrt(x)", "x^2", "x^7", "x^-2", "x^-3", "x^0.75",
        "x^100", "min(x,1)", "max(1,x)", "x ? 1 : 2", "x!=x"}) {
    const Expression f = parse_expression(text);
    Evaluator evaluator({f});
    for (const double magnitude : arguments)
      for (const double x : {magnitude, -magnitude + 0.0})
        for (const double neighbour : {0.5, Limits::quiet_NaN()}) {
          const std::array<double, 2> points = {neighbour, x};
          std::array<double, 2> values{};
          evaluator.evaluate({2, {points.data(), nullptr, nullptr}}, values.data());
          const double expected = f({x, 0, 0});
          ASSERT_TRUE(agree(values[1], expected,
                            5 * Limits::epsilon() * std::abs(expected) + Limits::denorm_min()))
              << text << " at " << x << ": " << values[1] << " against " << expected;
        }
  }
}

TEST(Evaluator, ReadsTheDiameterAndTheWaveSpeed) {
  const Names names = {{"h", Expression(Variable::h)}, {"c", Expression(Variable::c)}};
  Evaluator evaluator({parse_expression("h/(2*c)", names)});
  const double diameter = 3, speed = 6;
  double value = 0;
  EXPECT_TRUE(evaluator.evaluate({1, {}, &diameter, &speed}, &value));
  EXPECT_EQ(value, 0.25);
  EXPECT_THROW(evaluator.evaluate({1, {}, &diameter}, &value), std::invalid_argument);
}

}  // namespace
}  // namespace slabwise
