#include <gtest/gtest.h>

#include <cmath>

#include "expression/evaluator.h"
#include "samples.h"
#include "slabwise/errors.h"

namespace slabwise {
namespace {

Expression dx(const Expression& f) {
  return f.derivative(Variable::x);
}

double difference(const Expression& f, const Point& point, double step) {
  const auto at = [&](int k) { return f({point[0] + k * step, point[1], point[2]}, 0.6); };
  return (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step);
}

TEST(Derivative, OfEveryFunctionMatchesDifferences) {
  for (const char* text :
       {"sin(x)",         "cos(x)",     "tan(x)",     "cot(x)",       "sec(x)",
        "csc(x)",         "asin(x)",    "acos(x)",    "atan(x)",      "sinh(x)",
        "cosh(x)",        "tanh(x)",    "asinh(x)",   "acosh(1+x)",   "atanh(x)",
        "exp(x)",         "log(x)",     "log2(x)",    "log10(x)",     "sqrt(x)",
        "erf(x)",         "erfc(x)",    "abs(-x)",    "x^x",          "x^-3",
        "atan2(x,1-x*x)", "min(x,x*x)", "max(x,x*x)", "x*floor(9*x)", "(1+x)/(2-x*x)"}) {
    Expression f = parse_expression(text);
    for (int order = 1; order <= 2; ++order, f = dx(f))
      EXPECT_NEAR(dx(f)({0.4, 0, 0}), difference(f, {0.4, 0, 0}, 1e-4),
                  1e-9 * (1 + std::abs(dx(f)({0.4, 0, 0}))))
          << text << ", order " << order;
  }
}

TEST(Derivative, OfRandomExpressionsMatchesDifferences) {
  Samples samples(4);
  int compared = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const Expression f = parse_expression(trial % 2 == 0 ? samples.any(4) : samples.tame(4));
    const Point point = samples.point();
    const double expected = difference(f, point, 1e-4);
    const double scale = 1 + std::abs(expected) + std::abs(f(point, 0.6));
    // Differences say nothing near a jump or a pole.
    if (!(std::abs(expected - difference(f, point, 2e-4)) < 1e-9 * scale) || !std::isfinite(scale))
      continue;
    compared += expected != 0;
    EXPECT_NEAR(dx(f)(point, 0.6), expected, 1e-8 * scale) << f.text();
  }
  EXPECT_GT(compared, 800);
}

TEST(Derivative, IsSimplified) {
  EXPECT_TRUE(dx(parse_expression("sqrt(t)*log(y) + (x>0)")).is_zero());
  EXPECT_EQ(dx(dx(parse_expression("3*x^2 + x*t"))).constant().value(), 6.0);
  EXPECT_FALSE(dx(parse_expression("x*y + t")).depends_on(Variable::t));
}

TEST(Derivative, IsFiniteWhereItExists) {
  struct Case {
    const char* text;
    double x, first, second;
  };
  for (const Case& c : std::vector<Case>{{"x^2", 0, 0, 2},
                                         {"x^3", -1, 3, -6},
                                         {"abs(x)^3", 0, 0, 0},
                                         {"t^(3/4)*sin(x)", 1, 0, 0},
                                         {"sqrt(x*t)", 1, 0, 0},
                                         {"x^2*sqrt(x)", 0, 0, 0},
                                         {"(x^2+y^2)^1.5", 0, 0, 0},
                                         {"sqrt(max(x,0))", -1, 0, 0},
                                         {"max(0,1-x^2)^1.5", 2, 0, 0},
                                         {"max(0,1-sqrt(x^2+y^2))^1.5", 2, 0, 0},
                                         {"if(x>0,sqrt(x),x)", -1, 1, 0},
                                         {"t^x", 2, 0, 0},
                                         {"tanh(1000*x)", 1, 0, 0},
                                         {"1/(1+exp(1000*x))", 1, 0, 0}}) {
    const Expression f = parse_expression(c.text);
    EXPECT_EQ(dx(f)({c.x, 0, 0}), c.first) << c.text;
    EXPECT_EQ(dx(dx(f))({c.x, 0, 0}), c.second) << c.text;
  }
}

TEST(Derivative, DoesNotGuessAnIndeterminateForm) {
  for (const char* text : {"sqrt(x)", "cos(sqrt(x))", "sqrt(x)*sqrt(x)"})
    EXPECT_FALSE(std::isfinite(dx(parse_expression(text))({0, 0, 0}))) << text;
}

double in_a_batch(const Expression& f, double x) {
  double value = 0;
  Evaluator({f}).evaluate({1, {&x, nullptr, nullptr}}, &value);
  return value;
}

TEST(LargeExpression, FlatSumOf64Kilobytes) {
  const Expression f = parse_expression("t" + repeat("+x*x*t", 10900));
  EXPECT_EQ(dx(dx(f))({3, 0, 0}, 1), 2 * 10900);
  EXPECT_EQ(separate(f).terms.size(), 1U);
  EXPECT_EQ(parse_expression(dx(dx(f)).derivative(Variable::t).text()).constant(), 2 * 10900);
}

TEST(LargeExpression, FlatProductOf64Kilobytes) {
  const double n = 32768;
  const Expression second = dx(dx(parse_expression("x" + repeat("*x", 32767))));
  EXPECT_EQ(second({1, 0, 0}), n * (n - 1));
  EXPECT_EQ(in_a_batch(second, 1), n * (n - 1));
}

TEST(LargeExpression, NamesThatDoubleInSize) {
  Expression f = parse_expression("x*t + x");
  for (int k = 0; k < 100; ++k)
    f = parse_expression("f + f", {{"f", f}});
  EXPECT_EQ(in_a_batch(dx(f), 5), std::ldexp(1.0, 100));
  EXPECT_EQ(separate(f).terms.size(), 1U);
  EXPECT_THROW((f + 1.0).text(), InputError);
}

}  // namespace
}  // namespace slabwise
