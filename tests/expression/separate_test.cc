#include <gtest/gtest.h>

#include <cmath>

#include "samples.h"

namespace slabwise {
namespace {

void expect_same_function(const Separated& parts, const Expression& f, Samples& samples) {
  for (int k = 0; k < 4; ++k) {
    const Point point = samples.point();
    const double time = samples.between(0, 2);
    double total = parts.remainder(point, time);
    for (const auto& [space, in_time] : parts.terms) {
      ASSERT_FALSE(space.depends_on(Variable::t) || in_time.depends_on_space()) << f.text();
      total += space(point) * in_time({}, time);
    }
    EXPECT_NEAR(total, f(point, time), 1e-12 * (1 + std::abs(total))) << f.text();
  }
}

Expression second(const Expression& f, Variable variable) {
  return f.derivative(variable).derivative(variable);
}

TEST(Separate, FindsTheFewestTerms) {
  Samples samples(5);
  const std::vector<std::pair<std::string, std::size_t>> cases = {{"0", 0},
                                                                  {"3", 1},
                                                                  {"x+y", 1},
                                                                  {"t+1", 1},
                                                                  {"x*t + y*t^2", 2},
                                                                  {"x*sin(t) - 3*sin(t)*y/2", 1},
                                                                  {"(x+t)/((1+y^2)*(1+t))", 2},
                                                                  {"(2*x*t)^3", 1},
                                                                  {"exp(x-t)", 1},
                                                                  {"exp(-50*x^2-1000*t)", 1},
                                                                  {"sin(2*(x-t))", 2},
                                                                  {"y*cos(x+3*t+1)", 2},
                                                                  {"if(t<1, x*t, y)", 2},
                                                                  {"x>0 ? t/x : t*y", 1},
                                                                  {"if(x<0.5 && t<1, 7, 0)", 1},
                                                                  {"(x<0.5)*(t<1)", 1}};
  for (const auto& [text, count] : cases) {
    const Expression f = parse_expression(text);
    const Separated parts = separate(f);
    EXPECT_EQ(parts.terms.size(), count) << text;
    EXPECT_TRUE(parts.remainder.is_zero()) << text;
    expect_same_function(parts, f, samples);
  }
}

TEST(Separate, SplitsDerivedSources) {
  Samples samples(6);
  const Expression nu = parse_expression("1 + x*y");
  for (const char* text : {"sin(pi*x)*sin(pi*y)*cos(2*t)", "exp(-t)*x*(1-x)*y", "sin(x+y-2*t)",
                           "t^(3/4)*sin(x)", "exp(x+y-t)", "sin(x)/(1+t)", "(1+t^2)*x/(3+y)"}) {
    const Expression u = parse_expression(text);
    Expression source = second(u, Variable::t) + u.derivative(Variable::t);
    for (const Variable axis : {Variable::x, Variable::y})
      source = source - (nu * u.derivative(axis)).derivative(axis);
    const Separated parts = separate(source);
    EXPECT_LE(parts.terms.size(), 3U) << text;
    EXPECT_TRUE(parts.remainder.is_zero()) << text;
    expect_same_function(parts, source, samples);
  }
}

TEST(Separate, LeavesWholeWhatWouldLoseAccuracy) {
  for (const char* text : {"(x-t)^8", "(x-t)*(x-t)", "exp(-50*(x-t)^2)", "exp(1000*(x-t))"})
    EXPECT_TRUE(separate(parse_expression(text)).terms.empty()) << text;
}

TEST(Separate, JudgesExponentialsByTheExtent) {
  EXPECT_TRUE(separate(parse_expression("exp(x-t)"), {{}, {1e3, 0, 0}, 1e3}).terms.empty());
  EXPECT_EQ(separate(parse_expression("exp(1000*(x-t))"), {{}, {1e-3, 0, 0}, 1e-3}).terms.size(),
            1U);
}

TEST(Separate, CapsTheNumberOfTerms) {
  std::string text = "sin(x*t)";
  for (int k = 1; k <= 40; ++k)
    text += "+sin(" + std::to_string(k) + "*x)*cos(" + std::to_string(k) + "*t)";
  Samples samples(7);
  const Separated parts = separate(parse_expression(text));
  EXPECT_EQ(parts.terms.size(), 16U);
  expect_same_function(parts, parse_expression(text), samples);
}

TEST(Separate, SumsToRandomExpressions) {
  Samples samples(8);
  int split = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Expression f = parse_expression(samples.tame(4));
    if (trial % 2 == 0)
      f = f.derivative(Variable::x);
    const Separated parts = separate(f);
    split += parts.terms.size() > 1;
    expect_same_function(parts, f, samples);
  }
  EXPECT_GT(split, 200);
}

}  // namespace
}  // namespace slabwise
