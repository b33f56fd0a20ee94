#include <gmock/gmock.h>

#include <cmath>

#include "samples.h"
#include "slabwise/errors.h"

namespace slabwise {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

double value(const std::string& text, double x = 0.0) {
  return parse_expression(text)({x, 0, 0});
}

template <typename Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string refusal(const std::string& text, const Names& names = {}) {
  return message_of([&] { parse_expression(text, names); });
}

TEST(Parser, ReadsWhatUsersMean) {
  const std::vector<std::pair<std::string, double>> cases = {{"-2^2", -4},
                                                             {"2^3^2", 512},
                                                             {"2**3**2", 512},
                                                             {"2^-1*4", 2},
                                                             {"1d-3", 1e-3},
                                                             {"1.D+2", 100},
                                                             {".5", 0.5},
                                                             {"3 \u2212 1e\u22121", 2.9},
                                                             {"1\u00A0+\t2", 3},
                                                             {"if(x>0, 1/x, 0)", 0},
                                                             {"pi+Pi-_pi", M_PI},
                                                             {"ln (_e)", 1},
                                                             {"erf(0.5)", std::erf(0.5)},
                                                             {"max(1,5,2)", 5},
                                                             {"avg(1,2,6)", 3},
                                                             {"0 ? 1 : 0 ? 2 : 3", 3},
                                                             {"1 ? 0 ? 4 : 5 : 6", 5},
                                                             {"if(0.4, 1, 2)", 2},
                                                             {"0.4 ? 1 : 2", 1},
                                                             {"0.4 | 0", 0},
                                                             {"0.4 || 0", 1},
                                                             {"0.4 && -3", 1},
                                                             {"1 || 1 && 0", 1},
                                                             {"2 && 1 < 0", 0},
                                                             {"int(-2.5)", -3},
                                                             {"rint(-2.5)", -2}};
  for (const auto& [text, expected] : cases)
    EXPECT_DOUBLE_EQ(value(text), expected) << text;
}

TEST(Parser, NamesTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"1,5", "decimal comma"},
      {"2*(1,5+x)", "decimal comma"},
      {"sin(0,5)", "decimal comma"},
      {"2x", "operator is missing"},
      {"x(1)", "not a function"},
      {"sin x", "is a function"},
      {"sni(x)", "did you mean 'sin'"},
      {"omgea*t", "did you mean 'omega'"},
      {"PI", "did you mean 'pi'"},
      {"e^x", "did you mean '_e'"},
      {"rand()", "not supported"},
      {"pow(2)", "takes 2 arguments, not 1"},
      {"(x", "')'"},
      {"x ? 1", "':'"},
      {"x+", "ends too early"},
      {" ", "empty"},
      {"x=1", "'=='"},
      {"1e999", "range"},
      {"x\u00B2", "unexpected '\u00B2'"}};
  for (const auto& [text, cause] : cases)
    EXPECT_THAT(refusal(text, {{"omega", 2.0}}), HasSubstr(cause)) << text;
}

TEST(Parser, PutsTheCaretUnderTheFault) {
  EXPECT_THAT(refusal("1 + 2x"), EndsWith("\n    1 + 2x\n         ^"));
  EXPECT_THAT(refusal("1 +  * 2"), EndsWith("\n    1 +  * 2\n         ^"));
  EXPECT_THAT(refusal("2  3"), EndsWith("\n    2  3\n       ^"));
  EXPECT_THAT(refusal("\u22121 \u2212 q"), EndsWith("\n    \u22121 \u2212 q\n         ^"));
  EXPECT_THAT(refusal(repeat("x+", 500) + "q" + repeat("+x", 500)),
              EndsWith("\n    ..." + repeat("x+", 20) + "q" + repeat("+x", 19) + "+...\n" +
                       repeat(" ", 47) + "^"));
}

TEST(Parser, ForbidsAVariableAtItsFirstUse) {
  const Expression f = parse_expression("k + z*z", {{"k", 0.125}});
  EXPECT_EQ(message_of([&] { f.forbid(Variable::z, "no z"); }), "no z\n    k + z*z\n        ^");
  EXPECT_NO_THROW(f.forbid(Variable::t, "no t"));
  EXPECT_THROW((f + 1.0).forbid(Variable::z, "no z"), InputError);
}

TEST(Parser, StatesItsLimits) {
  EXPECT_EQ(value(repeat("abs(", 200) + "x" + repeat(")", 200), -3), 3);
  for (const char* opening : {"(", "-", "x^", "sin(", "x?"})
    EXPECT_THAT(refusal(repeat(opening, 201) + "x"), HasSubstr("limit is 200")) << opening;
  EXPECT_THAT(refusal(repeat("x+", 32768) + "x"), HasSubstr("limit is 64 kB"));
  EXPECT_EQ(value(repeat("x<0 ? 1 : ", 1000) + "7"), 7);
}

TEST(Text, HoldsTheValuesOfConstants) {
  const Names names = {{"k", -1.0 / 3}, {"h", Expression(Variable::h)}};
  const Expression f = parse_expression("k^2 \u2212 pi*h/k", names);
  EXPECT_EQ(f.text(), "(-0.3333333333333333)^2 \u2212 pi*h/(-0.3333333333333333)");
  const Expression again = parse_expression(f.text(), {{"h", 2.0}});
  EXPECT_EQ(again.constant().value(), f.substitute(Variable::h, 2.0).constant().value());
}

TEST(Text, OfADerivedExpressionReadsBack) {
  Samples samples(2);
  for (int trial = 0; trial < 2000; ++trial) {
    const Expression f = parse_expression(samples.any(4));
    const Expression derived = f + f.derivative(Variable::x);
    const Point point = samples.point();
    EXPECT_THAT(parse_expression(derived.text())(point, 0.6),
                testing::NanSensitiveDoubleEq(derived(point, 0.6)))
        << derived.text();
  }
}

TEST(Parser, ReadsOrRefusesDamagedText) {
  Samples samples(3);
  int refused = 0;
  const int trials = 5000;
  for (int trial = 0; trial < trials; ++trial) {
    std::string text = samples.any(4);
    const int place = samples.below(text.size());
    if (trial % 3 == 0)
      text.resize(place);
    else if (trial % 3 == 1)
      text[place] = static_cast<char>(samples.below(256));
    else
      text.insert(place, samples.pick({"(", ")", ",", "?", ":", "e", ".", "\u2212", "*", "1"}));
    refused +=
        message_of([&] { separate(parse_expression(text).derivative(Variable::t)); }) != "no error";
  }
  EXPECT_GT(refused, trials / 2);
  EXPECT_LT(refused, trials);
}

}  // namespace
}  // namespace slabwise
