#include <deal.II/base/function_parser.h>
#include <gtest/gtest.h>

#include <cmath>

#include "samples.h"

#ifdef DEAL_II_WITH_MUPARSER

namespace slabwise {
namespace {

TEST(MuParser, GivesTheSameValuesOnRandomExpressions) {
  Samples samples(1);
  int compared = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    const std::string text = samples.any(4);
    const Expression ours = parse_expression(text);
    dealii::FunctionParser<3> theirs;
    theirs.initialize("x,y,z,t", text, {}, true);
    for (int k = 0; k < 4; ++k) {
      const Point point = samples.point();
      theirs.set_time(samples.between(0, 2));
      const double expected = theirs.value({point[0], point[1], point[2]});
      if (!std::isfinite(expected))
        continue;
      ++compared;
      EXPECT_NEAR(ours(point, theirs.get_time()), expected, 1e-10 * (1 + std::abs(expected)))
          << text;
    }
  }
  EXPECT_GT(compared, 4000);
}

}  // namespace
}  // namespace slabwise

#endif
