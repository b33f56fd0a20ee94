#include <gtest/gtest.h>

#include <cmath>

#include "support/case.h"

namespace slabwise::testing_support {
namespace {

void expect_exact(const Case& run, const std::string& label, double tolerance = 1e-9) {
  for (const auto& [norm, error] : run.run().errors)
    EXPECT_LT(error, tolerance) << label << ", " << norm;
}

TEST(Exactness, PolynomialsOnEveryShape) {
  const std::vector<std::string> meshes[] = {
      {"Mesh/Cells=3", "Problem/Exact solution=(1+x^2)*(2-t+t^2)"},
      {"Mesh/Cells=2,3", "Problem/Exact solution=(1+x^2*y-y^2)*(2-t+t^2)"},
      {"Mesh/Cells=2,2,2", "Problem/Exact solution=(1+x*y*z^2)*(2-t+t^2)"},
      {"Mesh/Cells=2,2", "Mesh/Simplices=true", "Problem/Exact solution=(x*y-y^2)*(2-t+t^2)"},
      {"Mesh/Cells=2,1,2", "Mesh/Simplices=true", "Problem/Exact solution=(x*z+y^2)*(2-t+t^2)"}};
  for (const std::string& method : method_names())
    for (const std::vector<std::string>& mesh : meshes)
      expect_exact(Case(method, mesh).with("Time/Nodes=0,0.3,1"), method + " " + mesh[0]);
}

TEST(Exactness, TheHighestDegrees) {
  for (const std::string& method : method_names())
    expect_exact(
        Case(method, {"Mesh/Cells=2", "Discretization/Space degree=10", "Time/Slabs=2",
                      "Discretization/Time degree=20", "Problem/Exact solution=x^10*t^20+x*t"}),
        method, 1e-8);
}

TEST(Exactness, VariableCoefficientsAndEveryBoundary) {
  for (const std::string& method : method_names())
    expect_exact(
        Case(method, {"Mesh/Cells=3,2", "Time/Slabs=2", "Problem/Capacity=2+x",
                      "Problem/Conductivity=1+y", "Problem/Density=2+x", "Problem/Wave speed=1+y/2",
                      "Problem/Damping=1+x*y", "Problem/Reaction=1+y", "Boundary/Robin=top: 3+x",
                      "Boundary/Absorbing=right", "Boundary/Flux=top, bottom, right: exact",
                      "Problem/Exact solution=(1+x*y-y^2)*(2-t+t^2)"}),
        method);
}

TEST(Exactness, OnAFloatingDomain) {
  for (const std::string& method : method_names())
    for (const std::string solver : {"direct", "assembled"})
      expect_exact(Case(method, {"Mesh/Cells=3,2", "Time/Slabs=2", "Boundary/Flux=exact",
                                 "Solver/Type=" + solver, "Problem/Density=2+x",
                                 "Problem/Exact solution=(3+x*y-y^2)*(2-t+t^2)"}),
                   method + " " + solver);
}

TEST(Exactness, LeastSquaresAcrossAnInterface) {
  // The flux is continuous where the slope is not.
  expect_exact(Case("wave-least-squares", {"Mesh/Cells=4", "Problem/Wave speed=if(x<0.5, 1, 2)",
                                           "Problem/Exact solution=if(x<0.5, 4*x, 1.5+x)*(1+t^2)"}),
               "interface");
}

TEST(Energy, FrenchPetersonKeepsItOverAThousandSlabs) {
  for (const std::string solver : {"direct", "assembled"}) {
    const Case run(
        "wave-french-peterson",
        {"Mesh/Cells=4,4", "Time/Slabs=1000", "Time/End time=100", "Solver/Type=" + solver,
         "Problem/Wave speed=1+x", "Problem/Initial value=sin(pi*x)*sin(2*pi*y)",
         "Problem/Initial velocity=x*(1-x)*y*(1-y)", "Solver/Tolerance=1e-13"});
    const std::vector<SlabRecord> history = run.history();
    ASSERT_EQ(history.size(), 1000U);
    const double initial = run.with("Time/Slabs=1").run().energy.initial;
    double drift = 0.0;
    for (const SlabRecord& record : history)
      drift = std::max(drift, std::abs(record.energy / initial - 1.0));
    EXPECT_LT(drift, 1e-10) << solver;
  }
}

TEST(Equivalence, HughesHulbertIsWalkington) {
  for (int q = 2; q <= 5; ++q) {
    const Case walkington =
        Case("wave-walkington", {"Mesh/Cells=3,3", "Problem/Damping=x", "Time/Slabs=3",
                                 "Problem/Exact solution=sin(2*x+y-5*t)"})
            .with("Discretization/Time degree", q);
    const auto expected = walkington.run().errors;
    for (const auto& [norm, error] : walkington.by("wave-hughes-hulbert").run().errors)
      EXPECT_NEAR(error, expected.at(norm), 1e-10) << norm << ", q = " << q;
    EXPECT_GT(std::abs(walkington.by("wave-french").error("v_l2") - expected.at("v_l2")), 1e-8);
  }
}

TEST(Units, AScaledProblemHasTheSameRelativeErrors) {
  for (const std::string& method : method_names())
    for (const std::string solver : {"direct", "assembled"}) {
      const auto relative_error = [&](double length, double time, double size) {
        const Case run(
            method, {"Problem/Constants=L=" + std::to_string(length) +
                         ", T=" + std::to_string(time) + ", U=" + std::to_string(size),
                     "Mesh/Upper corner=L,L", "Mesh/Cells=3,3", "Time/End time=T", "Time/Slabs=3",
                     "Problem/Conductivity=L^2/T", "Problem/Wave speed=L/T", "Problem/Damping=1/T",
                     "Discretization/Facet weight=c^3/2",
                     "Problem/Exact solution=U*sin(2*x/L+y/L-3*t/T)", "Solver/Type=" + solver});
        return run.error("u_max") / (length * size);
      };
      const double expected = relative_error(1.0, 1.0, 1.0);
      EXPECT_NEAR(relative_error(1e-3, 1e-6, 1e-6), expected, 1e-7 * expected) << method << solver;
      EXPECT_NEAR(relative_error(1e3, 1e9, 1e6), expected, 1e-7 * expected) << method << solver;
    }
}

// Figures of dealii-stfem's tests/tp_01.output, and of A. Shao's thesis (see arXiv 2111.14642).
TEST(PublishedFigures, AreReproduced) {
  const Case stfem("heat-jamet",
                   {"Mesh/Cells=4,4", "Problem/Exact solution=sin(2*pi*t)*sin(2*pi*x)*sin(2*pi*y)",
                    "Discretization/Initial data=interpolation", "Time/Slabs=8",
                    "Discretization/Source in time=interpolated"});
  const auto of_degree = [&](const std::string& method, int q) {
    return stfem.by(method)
        .with("Discretization/Time degree", q)
        .with("Discretization/Space degree", q + 1)
        .with("Discretization/Space quadrature points", q + 2)
        .with("Output/Error quadrature points", q + 1)
        .error("u_l2");
  };
  EXPECT_NEAR(of_degree("heat-jamet", 1) / 0.017876, 1.0, 2e-4);
  EXPECT_NEAR(of_degree("wave-johnson", 2) / 0.00152496, 1.0, 2e-4);
  EXPECT_NEAR(of_degree("wave-french-peterson", 3) / 0.000111, 1.0, 2e-4);

  const Case shao("wave-hughes-hulbert",
                  {"Mesh/Cells=8", "Problem/Exact solution=sin(sqrt(2)*pi*t)*sin(pi*x)",
                   "Discretization/Initial data=interpolation", "Time/Slabs=8"});
  EXPECT_NEAR(shao.error("u_final") / 0.0013812, 1.0, 2e-4);
  EXPECT_NEAR(
      shao.by("wave-damped").with("Problem/Damping=2").with("Problem/Reaction=1").error("v_final") /
          0.00029815,
      1.0, 2e-4);
}

}  // namespace
}  // namespace slabwise::testing_support
