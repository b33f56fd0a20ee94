// "Converged" must mean the same whatever the units, the coefficients and the offset in u.

#include <gtest/gtest.h>

#include <cmath>

#include "slabwise/errors.h"
#include "support/case.h"

namespace slabwise::testing_support {
namespace {

class Scales : public testing::TestWithParam<const char*> {
protected:
  static Case problem(const std::string& method, const std::vector<std::string>& settings) {
    return Case(method, settings)
        .with(std::string("Solver/Type=") + GetParam())
        .with("Solver/Tolerance=1e-10");
  }
};

INSTANTIATE_TEST_SUITE_P(Solvers, Scales, testing::Values("assembled", "matrix-free", "direct"));

// The stiffness is 1e12 times the mass, so only a stiffness that vanishes on constants will do.
TEST_P(Scales, ACopperFoilCoolsAsOneLump) {
  const Case foil =
      problem("heat-jamet",
              {"Problem/Capacity=3.45e6", "Problem/Conductivity=400", "Problem/Initial value=400",
               "Boundary/Robin=left, right: 10", "Boundary/Flux=left, right: 3000; rest: 0",
               "Time/End time=0.1725", "Discretization/Time degree=3"});
  const Case line =
      foil.with("Mesh/Cells=100").with("Mesh/Upper corner=1e-6").with("Output/Probes=5e-7");
  const Case plane = foil.with("Mesh/Cells=40,10")
                         .with("Mesh/Upper corner=1e-6,3e-7")
                         .with("Output/Probes=5e-7,0");
  for (const Case& run : {line, plane, plane.with("Mesh/Simplices=true")})
    EXPECT_NEAR(run.run().probes[0], 300 + 100 / M_E, 1e-6);
}

TEST_P(Scales, AHugeRobinCoefficientDoesNotEndTheSolveEarly) {
  const Case wall = problem(
      "heat-jamet", {"Mesh/Cells=12,12", "Mesh/Upper corner=0.2,0.2", "Problem/Capacity=3e4",
                     "Problem/Conductivity=0.04", "Problem/Initial value=293", "Time/End time=7200",
                     "Time/Slabs=2", "Output/Probes=0.1,0.1"});
  const auto with_film = [&](const std::string& film) {
    return wall.with("Boundary/Robin=left: " + film)
        .with("Boundary/Flux=left: 373*" + film + "; rest: 0")
        .run()
        .probes[0];
  };
  // The film's resistance fades as 1 / α, and the two differ by about 2e-7.
  EXPECT_NEAR(with_film("1e14"), with_film("1e8"), 1e-6);
  EXPECT_GT(with_film("1e14"), 330.0);
}

TEST_P(Scales, AnOffsetChangesNothingElse) {
  for (const char* method : {"heat-jamet", "wave-johnson"}) {
    const Case run = problem(method, {"Mesh/Cells=20,6", "Boundary/Flux=0", "Output/Probes=0.7,0.5",
                                      "Time/End time=0.05", "Time/Slabs=2"})
                         .with(method[0] == 'h' ? "Problem/Conductivity=if(x<0.5,1e4,1)"
                                                : "Problem/Density=if(x<0.5,1e4,1)")
                         .with("Solver/Tolerance=1e-6");
    const Summary plain = run.with("Problem/Initial value=exp(-((x-0.75)/0.1)^2)").run();
    const Summary raised = run.with("Problem/Initial value=101325+exp(-((x-0.75)/0.1)^2)").run();
    EXPECT_NEAR(raised.probes[0] - 101325, plain.probes[0], 1e-7) << method;
    EXPECT_NEAR(raised.solver.max_iterations, plain.solver.max_iterations, 1) << method;
    if (method[0] == 'w') {
      EXPECT_NEAR(raised.energy.initial / plain.energy.initial, 1.0, 1e-8);
    }
  }
}

TEST_P(Scales, AFloatingConstantStaysAtRest) {
  const Case run = problem(
      "wave-johnson",
      {"Mesh/Cells=1000", "Discretization/Space degree=4", "Problem/Density=if(x<0.5,7800,1.2)",
       "Problem/Wave speed=if(x<0.5,5900,343)", "Problem/Initial value=101325", "Boundary/Flux=0",
       "Time/End time=1e-5", "Time/Slabs=2", "Output/Probes=0.3"});
  EXPECT_NEAR(run.run().probes[0], 101325, 1e-8);
}

// The space holds the solution, so any error is that of the projections and the solver.
TEST_P(Scales, ANegativeReactionMakesTheProjectionIndefiniteAndNoWorse) {
  for (const char* reaction :
       {"Problem/Reaction=-25", "Problem/Reaction=-300", "Problem/Reaction=-1000"}) {
    const Case run =
        problem("wave-johnson",
                {"Mesh/Cells=12,12", reaction, "Problem/Exact solution=(1+x*x*y)*(1+t*t)",
                 "Discretization/Initial data=projection", "Time/End time=0.1", "Time/Slabs=2"});
    EXPECT_LT(run.error("u_max"), 1e-9) << reaction;
  }
}

// Rounding frees the level of an insulated body on such a slab, and the residual does not show it.
TEST_P(Scales, ASlabThatIsSingularInDoublePrecisionIsRefused) {
  const Case run =
      problem("heat-jamet", {"Mesh/Cells=12,12", "Problem/Initial value=300+10*x",
                             "Boundary/Flux=0", "Time/Slabs=1", "Output/Probes=0.3,0.4"});
  EXPECT_NEAR(run.with("Time/End time=1e8").run().probes[0], 305.0, 1e-5);
  EXPECT_THROW(run.with("Time/End time=1e20").run(), RunError);
}

TEST_P(Scales, AToleranceBelowRoundingIsMetAsFarAsItCanBe) {
  const Case run =
      problem("heat-jamet",
              {"Mesh/Cells=12,12", "Problem/Exact solution=(1+x*x*y)*(1+t*t)", "Time/Slabs=2"});
  EXPECT_LT(run.with("Solver/Tolerance=1e-20").error("u_max"), 1e-13);
}

}  // namespace
}  // namespace slabwise::testing_support
