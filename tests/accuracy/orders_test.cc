#include <gtest/gtest.h>

#include <cmath>

#include "support/case.h"

namespace slabwise::testing_support {
namespace {

/// The error in `norm` is O(τ^(q + in_time) + h^(p + in_space)), as the paper proves.
struct Claim {
  std::string method;
  std::string norm;
  int in_time;
  int in_space;
};

const Claim claims[] = {
    {"heat-jamet", "u_max", 1, 1},           {"heat-jamet", "grad_u_l2", 1, 0},
    {"heat-aziz-monk", "u_max", 1, 1},       {"heat-aziz-monk", "grad_u_l2", 1, 0},
    {"wave-french-peterson", "v_max", 1, 1}, {"wave-french-peterson", "grad_u_max", 1, 0},
    {"wave-johnson", "v_max", 1, 1},         {"wave-johnson", "grad_u_max", 1, 0},
    {"wave-walkington", "v_max", 0, 1},      {"wave-walkington", "grad_u_max", 1, 0},
    {"wave-hughes-hulbert", "v_max", 0, 1},  {"wave-hughes-hulbert", "grad_u_max", 1, 0},
    {"wave-damped", "v_max", 0, 1},          {"wave-damped", "grad_u_max", 1, 0}};

/// From doubling the whole number in `entry`.
double order(const Case& run, const std::string& entry, int coarse, const std::string& norm) {
  return std::log2(run.with(entry, coarse).error(norm) / run.with(entry, 2 * coarse).error(norm));
}

double order_under_refinement(const Case& run, int coarse, const std::string& norm) {
  return std::log2(run.with("Mesh/Refinements", coarse).error(norm) /
                   run.with("Mesh/Refinements", coarse + 1).error(norm));
}

TEST(Orders, InTimeWithMovingDirichletData) {
  for (const Claim& claim : claims)
    for (int q = lowest_degree(claim.method); q <= 4; ++q) {
      const Case run(claim.method, {"Mesh/Cells=2", "Problem/Exact solution=(1+x+x^2)*sin(3*t+1)"});
      EXPECT_NEAR(order(run.with("Discretization/Time degree", q), "Time/Slabs", 32, claim.norm),
                  q + claim.in_time, 0.15)
          << claim.method << ", " << claim.norm << ", q = " << q;
    }
}

TEST(Orders, InSpace) {
  for (const Claim& claim : claims)
    for (int p = 1; p <= 3; ++p) {
      const Case run(claim.method, {"Dimension=1", "Problem/Exact solution=sin(3*x+1)*(1+t+t^2)",
                                    "Time/End time=0.2", "Time/Slabs=8"});
      const double observed =
          order(run.with("Discretization/Space degree", p), "Mesh/Cells", 16, claim.norm);
      SCOPED_TRACE(claim.method + ", " + claim.norm + ", p = " + std::to_string(p));
      EXPECT_GT(observed, p + claim.in_space - 0.15);
      // The projection of v0 adds an error in the boundary cells alone, half an order higher.
      EXPECT_LT(observed, p + claim.in_space + (claim.norm == "v_max" ? 0.5 : 0.15));
    }
}

TEST(Orders, AtSlabEnds) {
  const std::pair<std::string, int> beyond_twice_the_degree[] = {
      {"heat-jamet", 1},           {"wave-johnson", 1},        {"heat-aziz-monk", 0},
      {"wave-french-peterson", 0}, {"wave-adjerid-temimi", 0}, {"wave-walkington", -1}};
  for (const auto& [method, extra] : beyond_twice_the_degree) {
    const Case run(method, {"Mesh/Cells=1", "Problem/Exact solution=x*(1-x)*sin(3*t+1)"});
    EXPECT_NEAR(order(run, "Time/Slabs", 32, "u_final"), 4 + extra, 0.15) << method;
  }
}

TEST(Orders, InterpolatedDirichletDataLosesOne) {
  const Case projected("wave-johnson", {"Mesh/Cells=4", "Discretization/Space degree=8",
                                        "Problem/Exact solution=sin(2*x-2*t+1)"});
  const Case interpolated = projected.with("Discretization/Dirichlet in time=interpolation");
  EXPECT_GT(order(projected, "Time/Slabs", 16, "u_final"), 4.7);
  EXPECT_LT(order(interpolated, "Time/Slabs", 16, "u_final"), 4.3);
}

TEST(Orders, OnTrianglesAndTetrahedra) {
  for (const std::string method : {"heat-jamet", "wave-french-peterson"})
    for (const std::string cells : {"4,4", "2,2,2"})
      for (int p = 1; p <= 2; ++p) {
        const std::string u = cells == "4,4" ? "sin(2*x+y)*(1+t)" : "sin(x+y-z/2+1)*(1+t)";
        const Case run =
            Case(method, {"Mesh/Simplices=true", "Mesh/Cells=" + cells, "Time/Slabs=1",
                          "Problem/Exact solution=" + u, "Discretization/Time degree=1"})
                .with("Discretization/Space degree", p);
        const auto coarse = run.with("Mesh/Refinements=1").run().errors;
        const auto fine = run.with("Mesh/Refinements=2").run().errors;
        EXPECT_NEAR(std::log2(coarse.at("u_max") / fine.at("u_max")), p + 1, 0.15)
            << method << cells;
        EXPECT_NEAR(std::log2(coarse.at("grad_u_max") / fine.at("grad_u_max")), p, 0.15)
            << method << cells;
      }
}

TEST(Orders, OnACurvedDisc) {
  // u vanishes on the circle, not on the polygon: straight cells would give order 2.
  const Case run("heat-jamet",
                 {"Mesh/Generator=hyper_ball", "Mesh/Generator arguments=0,0 : 1 : false",
                  "Problem/Exact solution=cos(pi/2*(x^2+y^2))*(1+t)", "Boundary/Dirichlet=0",
                  "Discretization/Time degree=1", "Time/Slabs=1"});
  EXPECT_NEAR(order_under_refinement(run, 3, "u_max"), 3.0, 0.15);
}

TEST(Orders, GradedSlabsOfRisingDegreeConvergeExponentially) {
  const Case run("heat-jamet", {"Mesh/Cells=2", "Problem/Exact solution=t^(3/4)*x*(1-x)"});
  const Case graded =
      run.with("Time/Grading=5").with("Time/Degree slope=1").with("Discretization/Time degree=1");
  double previous = graded.with("Time/Slabs=2").error("u_l2");
  for (int slabs = 5; slabs <= 14; slabs += 3) {
    const double error = graded.with("Time/Slabs", slabs).error("u_l2");
    EXPECT_LT(error, previous / 10.0) << slabs;
    previous = error;
  }
  EXPECT_EQ(graded.with("Time/Slabs=14").run().time_dofs, 119U);
  EXPECT_LT(previous, 1e-9);
  EXPECT_GT(run.with("Time/Slabs=40").error("u_l2"), 1e-5);
}

}  // namespace
}  // namespace slabwise::testing_support
