#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "slabwise/methods/catalogue.h"
#include "slabwise/simulation/run.h"
#include "support/case.h"

namespace slabwise::testing_support {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(Interface, ReflectsAndTransmitsByTheImpedances) {
  // Impedances 1 and 3. At t = 2 the reflected peak is at −1, the transmitted one at 1.5.
  const double reflected = (1.0 - 3.0) / (1.0 + 3.0);
  for (const std::string& method : method_names("wave")) {
    const Summary result =
        Case(method, {"Mesh/Lower corner=-2", "Mesh/Upper corner=3", "Mesh/Cells=100",
                      "Discretization/Space degree=4", "Discretization/Time degree=4",
                      "Problem/Density=if(x<0, 1, 2)", "Problem/Wave speed=if(x<0, 1, 1.5)",
                      "Problem/Damping=1e-9", "Problem/Initial value=exp(-25*(x+1)^2)",
                      "Problem/Initial velocity=50*(x+1)*exp(-25*(x+1)^2)",
                      "Boundary/Absorbing=left, right", "Time/End time=2", "Time/Slabs=40",
                      "Output/Probes=-1; 1.5"})
            .run();
    EXPECT_NEAR(result.probes[0], reflected, 1e-4) << method;
    EXPECT_NEAR(result.probes[1], 1.0 + reflected, 1e-4) << method;
  }
}

TEST(AbsorbingBoundary, LetsAWaveLeave) {
  const Summary result = Case("wave-french-peterson",
                              {"Mesh/Cells=40", "Discretization/Space degree=4",
                               "Discretization/Time degree=4", "Problem/Density=3",
                               "Problem/Wave speed=2", "Problem/Initial value=exp(-100*(x-0.5)^2)",
                               "Boundary/Absorbing=rest", "Time/Slabs=40"})
                             .run();
  EXPECT_LT(result.energy.final, 1e-7 * result.energy.initial);
}

TEST(HeatBalance, AnInsulatedBodyKeepsWhatItIsGiven) {
  // ∫ C u0 = 5/6, the source adds 1/2 and the flux 2; ∫ C = 3/2. Then the heat spreads out.
  for (const std::string& method : method_names("heat")) {
    const Summary result =
        Case(method,
             {"Mesh/Cells=4,4", "Problem/Capacity=1+x", "Problem/Conductivity=1+y",
              "Problem/Initial value=x", "Problem/Source=if(t<1, y, 0)",
              "Boundary/Flux=top: if(t<1, 2, 0); rest: 0", "Time/End time=8", "Time/Slabs=160",
              "Discretization/Time degree=3", "Output/Probes=0.1,0.2; 1,1"})
            .run();
    for (const double temperature : result.probes)
      EXPECT_NEAR(temperature, (5.0 / 6.0 + 0.5 + 2.0) / 1.5, 1e-9) << method;
  }
}

TEST(RitzProjection, KeepsTheWeightedMeanOfAFloatingBody) {
  // Damping stills the waves, which leaves ∫ ρ u0 / ∫ ρ.
  const Summary result =
      Case("wave-johnson", {"Mesh/Cells=3", "Discretization/Space degree=1", "Problem/Density=1+x",
                            "Problem/Damping=5", "Problem/Initial value=x^2", "Boundary/Flux=0",
                            "Time/End time=40", "Time/Slabs=80", "Output/Probes=0.3"})
          .run();
  EXPECT_NEAR(result.probes[0], (1.0 / 3.0 + 1.0 / 4.0) / 1.5, 1e-10);
}

std::string log_of(const Case& wave) {
  std::ostringstream log;
  RunOptions options;
  options.write_files = false;
  options.log = &log;
  run(wave_johnson(), wave.problem(), options);
  return log.str();
}

TEST(RitzProjection, WarnsOfAJump) {
  const auto log_for = [](const std::string& value) {
    return log_of(Case("wave-johnson", {"Mesh/Cells=40", "Problem/Initial value=" + value}));
  };
  EXPECT_THAT(log_for("sin(6*pi*x)+if(abs(x-0.5)<0.1, 0.5, 0)"), HasSubstr("jumps"));
  EXPECT_THAT(log_for("exp(-100*(x-0.12)^2)"), HasSubstr("jumps"));
  EXPECT_THAT(log_for("0.5-abs(x-0.5)"), testing::Not(HasSubstr("jumps")));
}

TEST(Boundaries, WarnOfAFluxThatReachesNone) {
  const Case run("wave-johnson", {"Dimension=1", "Boundary/Robin=right: 10", "Boundary/Flux=200"});
  EXPECT_THAT(log_of(run.with("Boundary/Dirichlet=left: 0")), HasSubstr("unused"));
  EXPECT_THAT(log_of(run), testing::Not(HasSubstr("unused")));
}

TEST(DirichletData, AStepTravelsAsAWave) {
  for (const std::string method : {"wave-johnson", "wave-french-peterson", "wave-walkington"}) {
    const Summary result =
        Case(method, {"Mesh/Cells=100", "Boundary/Dirichlet=left: if(t>0.1, 1, 0); right: 0",
                      "Time/End time=0.5", "Time/Slabs=100", "Output/Probes=0.2; 0.7"})
            .run();
    EXPECT_NEAR(result.probes[0], 1.0, 0.1) << method;
    EXPECT_NEAR(result.probes[1], 0.0, 1e-3) << method;
  }
}

TEST(DirichletData, KeepsItsRateOnTinySlabs) {
  for (const std::string method : {"wave-walkington", "wave-adjerid-temimi", "wave-johnson"})
    EXPECT_LT(Case(method, {"Mesh/Cells=4", "Time/Grading=5", "Time/Slabs=25",
                            "Discretization/Time degree=4", "Problem/Exact solution=1+x^2*(1+t)^2"})
                  .error("v_max"),
              1e-8)
        << method;
}

TEST(InterpolatedSource, SwitchesAtASlabEnd) {
  for (const std::string& method : method_names("heat"))
    EXPECT_NEAR(Case(method, {"Mesh/Cells=2", "Boundary/Flux=0", "Problem/Source=if(t<0.5, 1, 0)",
                              "Discretization/Source in time=interpolated", "Output/Probes=0.5"})
                    .run()
                    .probes[0],
                0.5, 1e-12)
        << method;
}

TEST(ExactSolution, MayHaveOnlyALimitAtTheStart) {
  const Case run("heat-jamet",
                 {"Mesh/Cells=20", "Problem/Exact solution=erfc(x/(2*sqrt(t)))", "Problem/Source=0",
                  "Problem/Initial value=0", "Boundary/Dirichlet=left: 1"});
  EXPECT_LT(run.error("u_final"), 1e-4);
}

TEST(Probes, MayLieOnACurvedBoundary) {
  const Case run("heat-jamet",
                 {"Mesh/Generator=hyper_ball", "Mesh/Generator arguments=0,0 : 1 : false",
                  "Mesh/Refinements=2", "Problem/Exact solution=x+t", "Time/Slabs=1"});
  EXPECT_NEAR(run.with("Output/Probes=cos(0.3), sin(0.3)").run().probes[0], std::cos(0.3) + 1.0,
              1e-9);
  EXPECT_THAT(run.with("Output/Probes=0.72, 0.72").refusal(), HasSubstr("outside"));
}

TEST(LeastSquares, RefusesALevelThatItCannotFix) {
  const Case run("wave-least-squares", {"Mesh/Cells=8", "Boundary/Flux=0", "Problem/Source=x"});
  EXPECT_THAT(run.with("Problem/Reaction=1e-12").refusal(), HasSubstr("level"));
  EXPECT_EQ(run.with("Problem/Reaction=0.1").refusal(), "");
  EXPECT_EQ(run.refusal(), "");
}

TEST(BadPhysics, NamesTheEntryAndTheCause) {
  const Case heat("heat-jamet", {"Mesh/Cells=2,2", "Time/Slabs=2"});
  const Case wave = heat.by("wave-johnson");
  EXPECT_THAT(heat.with("Problem/Capacity=x-0.5").refusal(),
              AllOf(HasSubstr("Problem/Capacity"), HasSubstr("positive"), HasSubstr("point")));
  EXPECT_THAT(heat.with("Problem/Conductivity=y-0.5").refusal(), HasSubstr("negative"));
  EXPECT_EQ(heat.with("Problem/Conductivity=0").with("Problem/Source=1").refusal(), "");
  EXPECT_THAT(wave.with("Problem/Wave speed=x-2").refusal(), HasSubstr("Problem/Wave speed"));
  EXPECT_THAT(wave.with("Problem/Damping=-x").refusal(), HasSubstr("Problem/Damping"));
  for (const std::string source : {"sqrt(0.7-t)*x", "sqrt(x+0.2-t)"})
    EXPECT_THAT(heat.with("Problem/Source=" + source).refusal(),
                AllOf(HasSubstr("Problem/Source"), HasSubstr("NaN"), HasSubstr("point"),
                      HasSubstr("t = 0.")));
  EXPECT_EQ(heat.with("Problem/Source=t^(-1/4)").refusal(), "");
  EXPECT_THAT(heat.with("Boundary/Dirichlet=1/x").refusal(), HasSubstr("Boundary/Dirichlet"));
  EXPECT_THAT(heat.with("Output/Probes=0.5,1.01").refusal(), HasSubstr("outside"));
  EXPECT_THAT(wave.with("Discretization/Time degree=0").refusal(), HasSubstr("from 1"));
  EXPECT_THAT(wave.by("wave-damped").with("Problem/Damping=0").refusal(), HasSubstr("damping"));
}

TEST(BadLabels, ListTheMeshsOwn) {
  const Case heat("heat-jamet", {"Mesh/Cells=2,2", "Time/Slabs=1"});
  EXPECT_THAT(heat.with("Boundary/Flux=lid: 1").refusal(),
              AllOf(HasSubstr("'lid'"), HasSubstr("top")));
  EXPECT_THAT(heat.with("Boundary/Flux=top: 1").with("Boundary/Dirichlet=3: 0").refusal(),
              AllOf(HasSubstr("is Dirichlet"), HasSubstr("Boundary/Flux"), HasSubstr("bottom")));
  EXPECT_THAT(heat.with("Boundary/Flux=top: 1; 3: 2").refusal(), HasSubstr("two values"));
  EXPECT_THAT(heat.with("Problem/Capacity=steel: 1").refusal(), HasSubstr("materials are"));

  const Case two_materials("heat-jamet", {"Mesh/Generator=subdivided_hyper_rectangle",
                                          "Mesh/Generator arguments=2,2 : -1,-1 : 1,1 : true"});
  EXPECT_THAT(two_materials.with("Problem/Capacity=0: 1").refusal(), HasSubstr("has no value"));
}

}  // namespace
}  // namespace slabwise::testing_support
