#pragma once

#include <random>
#include <string>
#include <vector>

#include "slabwise/expression/expression.h"

namespace slabwise {

inline std::string repeat(const std::string& text, int count) {
  std::string result;
  for (int k = 0; k < count; ++k)
    result += text;
  return result;
}

/// Seeded random points and expressions. Parentheses are sparse, so that precedence matters.
class Samples {
public:
  using Words = std::vector<std::string>;

  explicit Samples(unsigned seed) : engine_(seed) {}

  int below(std::size_t count) { return static_cast<int>(engine_() % count); }
  double between(double lower, double upper) {
    return lower + (upper - lower) * (static_cast<double>(engine_()) / 4294967296.0);
  }
  Point point() { return {between(-2, 2), between(-2, 2), between(-2, 2)}; }
  std::string pick(const Words& words) { return words[below(words.size())]; }

  /// Any construct of deal.II's language.
  std::string any(int depth) {
    if (depth == 0)
      return leaf();
    const auto part = [&] { return any(below(depth)); };
    switch (below(10)) {
      case 0:
        return concatenate({"(-", part(), ")"});
      case 1:
        return concatenate({"(", part(), " ? ", part(), " : ", part(), ")"});
      case 2:
        return concatenate({"if(", part(), ", ", part(), ", ", part(), ")"});
      case 3:
        return concatenate(
            {pick({"min", "max", "sum", "avg", "pow", "atan2"}), "(", part(), ",", part(), ")"});
      case 4:
        // deal.II's `int` is undefined for NaN and beyond 32 bits.
        if (below(10) == 0)
          return concatenate({"int(2.1*", leaf(), ")"});
        [[fallthrough]];
      case 5:
        return concatenate(
            {pick({"sin",   "cos",   "tan",   "asin",  "acos", "atan", "sinh",  "cosh", "tanh",
                   "asinh", "acosh", "atanh", "log",   "ln",   "log2", "log10", "exp",  "sqrt",
                   "sign",  "rint",  "abs",   "floor", "ceil", "cot",  "csc",   "sec",  "erfc"}),
             "(", any(depth - 1), ")"});
      case 6:
        return concatenate({part(), pick({"&", "|"}), part(),
                            pick({"<", ">", "<=", ">=", "==", "!=", "*"}), part()});
      default:
        return concatenate(
            {any(depth - 1), pick({"+", "-", "*", "/", "^", "*-", "^-", " - ", "<"}), part()});
    }
  }

  /// Finite everywhere, and often separable.
  std::string tame(int depth) {
    if (depth == 0)
      return leaf();
    const auto part = [&] { return tame(depth - 1); };
    switch (below(9)) {
      case 0:
        return concatenate({pick({"sin", "cos", "-atan"}), "(", part(), ")"});
      case 1:
        return concatenate({"exp(sin(", leaf(), ")-", leaf(), "/3)"});
      case 2:
        return concatenate({"(", part(), ")/(2+sin(", leaf(), "))"});
      case 3:
        return concatenate({"(", part(), ")^2"});
      case 4:
        return concatenate({"if(", pick({"x>0.1", "t<0.7", "x<t", "y<0.3&&t>0.4"}), ",", part(),
                            ",", part(), ")"});
      default:
        return concatenate({"(", part(), pick({"+", "-", ")*(", ")*("}), part(), ")"});
    }
  }

private:
  std::string leaf() { return pick({"x", "y", "z", "t", "t", "x", "2", "0.37", "1.3e0", "3"}); }

  /// A braced list is evaluated in order, so that every compiler draws the same samples.
  static std::string concatenate(const Words& words) {
    std::string text;
    for (const std::string& word : words)
      text += word;
    return text;
  }

  std::mt19937 engine_;
};

}  // namespace slabwise
