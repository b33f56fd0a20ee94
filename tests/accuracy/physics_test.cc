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

TEST(RitzProjection, WarnsOfAJump) {
  const auto log_of = [](const std::string& value) {
    std::ostringstream log;
    RunOptions options;
    options.write_files = false;
    options.log = &log;
    run(wave_johnson(),
        Case("wave-johnson", {"Mesh/Cells=16", "Problem/Initial value=" + value}).problem(),
        options);
    return log.str();
  };
  EXPECT_THAT(log_of("if(abs(x-0.5)<0.2, 1, 0)"), HasSubstr("jumps"));
  EXPECT_THAT(log_of("0.5-abs(x-0.5)"), testing::Not(HasSubstr("jumps")));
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
