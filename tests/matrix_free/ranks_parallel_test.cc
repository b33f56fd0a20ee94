#include <gtest/gtest.h>

#include "matrix_free/setting.h"
#include "support/case.h"

namespace slabwise::testing_support {
namespace {

TEST(MatrixFreeParallel, AgreesWithTheReference) {
  const Setting setting("wave-johnson", 2, all_terms + Settings{"Dimension=3", "Mesh/Cells=4,3,3"},
                        true);
  EXPECT_LT(setting.operator_error(3, 5), 2e-13);
  EXPECT_LT(setting.cell_loop_error(4, 3), 2e-13);
}

TEST(MatrixFreeParallel, KeepsItsIterationBoundsThroughAllLevels) {
  const Setting heat("heat-jamet", 3, {"Mesh/Cells=40,40"}, true);
  EXPECT_LE(heat.iterations(heat.slab(2, 1.0 / 40)), 15);
  const Setting wave("wave-johnson", 2, all_terms + Settings{"Dimension=3", "Mesh/Cells=7,7,7"});
  EXPECT_LE(wave.iterations(wave.slab(4, 10.0 / 7)), 40);
}

TEST(MatrixFreeParallel, WorksWhereRanksHaveNoCellsOrNoFreeUnknowns) {
  for (const char* cells : {"Mesh/Cells=1,1", "Mesh/Cells=2,1", "Mesh/Cells=1,7"}) {
    for (const int degree : {1, 3}) {
      const Setting setting("wave-johnson", degree, {cells, "Boundary/Robin=right: 1"});
      EXPECT_LT(setting.operator_error(2, 2), 2e-13) << cells;
      EXPECT_LE(setting.iterations(setting.slab(2, 5.0)), 40) << cells;
    }
  }
}

TEST(MatrixFreeParallel, MarchesLikeTheDirectSolver) {
  for (const char* method : {"heat-aziz-monk", "wave-french-peterson", "wave-hughes-hulbert"}) {
    for (const char* boundary : {"Boundary/Robin=top: 1", "Boundary/Flux=exact"}) {
      const Case run(method, {"Mesh/Cells=8,7", "Problem/Exact solution=cos(2*x+y-3*t)", boundary,
                              "Problem/Conductivity=1+x*y", "Time/Slabs=3", "Time/Grading=2"});
      const Summary summary = run.with("Solver/Type=matrix-free").run();
      const Summary direct = run.with("Solver/Type=direct").run();
      EXPECT_EQ(summary.solver.type, "matrix-free");
      EXPECT_NEAR(summary.energy.final / direct.energy.final, 1.0, 1e-9) << method << boundary;
      EXPECT_NEAR(summary.errors.at("u_max") / direct.errors.at("u_max"), 1.0, 1e-7) << method;
    }
  }
}

}  // namespace
}  // namespace slabwise::testing_support
