#include <gmock/gmock.h>

#include "slabwise/errors.h"
#include "support/case.h"

namespace slabwise::testing_support {
namespace {

const std::vector<std::string> rough_source = {"Problem/Source=sin(1000*x*y+7*x)*exp(t)",
                                               "Time/Slabs=1", "Output/Probes=0.3,0.4; 0.8,0.6",
                                               "Solver/Tolerance=1e-10", "Solver/Type=assembled"};

/// Checks the iterative answer against the factorisation's, and returns the iterations.
int iterations_of(const Case& run, const std::string& label) {
  const Summary iterated = run.run();
  const Summary direct = run.with("Solver/Type=direct").run();
  EXPECT_NEAR(iterated.energy.final / direct.energy.final, 1.0, 1e-6) << label;
  return iterated.solver.max_iterations;
}

TEST(AssembledSolver, AgreesWithDirectForShortAndLongSlabs) {
  for (const std::string& method : method_names())
    for (const double courant : {0.1, 1.0, 10.0})
      for (const auto& [p, q] : {std::pair(1, 4), std::pair(3, 2)}) {
        const Case run = Case(method, rough_source)
                             .with("Mesh/Cells=6,6")
                             .with("Time/End time", courant / 6)
                             .with("Discretization/Space degree", p)
                             .with("Discretization/Time degree", q);
        EXPECT_LT(iterations_of(run, method), 120) << method << ", " << courant << ", " << p;
      }
}

TEST(AssembledSolver, CopesWithAContrastOfAMillion) {
  const Case run = Case("heat-jamet", rough_source)
                       .with("Mesh/Cells=32,32")
                       .with("Problem/Conductivity=if(sin(4*pi*x)*sin(4*pi*y)>0, 1e6, 1)");
  EXPECT_LT(iterations_of(run, "contrast"), 80);
}

TEST(AssembledSolver, CopesWithCellsOfAspectRatioAHundred) {
  const Case run = Case("heat-jamet", rough_source).with("Mesh/Cells=4,400");
  EXPECT_LT(iterations_of(run, "stretched"), 80);
}

TEST(AssembledSolver, StartsFromTheLastSlabs) {
  const std::vector<SlabRecord> history =
      Case("heat-jamet", {"Mesh/Cells=12,12", "Problem/Exact solution=sin(pi*x)*sin(pi*y)*sin(t)",
                          "Solver/Type=assembled", "Solver/Tolerance=1e-8", "Time/Slabs=20"})
          .history();
  EXPECT_LT(history.back().iterations, 0.7 * history.front().iterations);
}

TEST(AssembledSolver, RefusesMatricesThatCannotFit) {
  const Case run("heat-jamet", {"Mesh/Cells=6,6,6", "Discretization/Space degree=10",
                                "Discretization/Time degree=20", "Solver/Type=direct"});
  EXPECT_THAT(run.refusal(), testing::HasSubstr("the limit is"));
}

TEST(AssembledSolver, SaysWhenItDoesNotConverge) {
  const Case run = Case("wave-johnson", rough_source).with("Solver/Max iterations=2");
  EXPECT_THAT([&] { run.run(); }, testing::ThrowsMessage<RunError>(testing::AllOf(
                                      testing::HasSubstr("slab 1"), testing::HasSubstr("residual"),
                                      testing::HasSubstr("Solver/Max iterations"))));
}

}  // namespace
}  // namespace slabwise::testing_support
