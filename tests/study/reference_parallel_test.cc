#include <filesystem>

#include "study/cases.h"
#include "study/converge.h"

namespace slabwise {
namespace {

/// The errors against a finer run must be the true ones, which the second study measures.
void expect_true_errors(const Method& method, const char* refine,
                        const std::vector<std::string>& settings, const std::string& solution,
                        double tolerance = 0.02) {
  Problem problem = parse_problem("", settings);
  problem.output.directory = std::filesystem::temp_directory_path();
  problem.solver.type = SolverType::direct;
  const Expression exact = parse_expression(solution);
  Expression source = exact.derivative(Variable::t);
  if (method.equation == Equation::wave) {
    problem.physics.initial_velocity = everywhere(source);
    source = source.derivative(Variable::t);
  }
  for (const Variable x : {Variable::x, Variable::y, Variable::z})
    source = source - exact.derivative(x).derivative(x);
  problem.physics.source = everywhere(source);
  problem.physics.initial_value = problem.boundary.dirichlet = everywhere(exact);

  const Convergence estimated = converge(method, problem, find_refinement(refine), 2);
  problem.physics.exact_solution = exact;
  const Convergence known = converge(method, problem, find_refinement(refine), 2);
  ASSERT_EQ(estimated.runs.size(), 2U);
  for (int level = 0; level < 2; ++level) {
    ASSERT_GE(estimated.runs[level].summary.errors.size(), 8U);
    for (const auto& [norm, error] : estimated.runs[level].summary.errors)
      if (const auto truth = known.runs[level].error(norm)) {
        EXPECT_NEAR(error / *truth, 1.0, tolerance) << norm << " on level " << level;
      }
  }
}

TEST(ReferenceParallel, InTimeOnUnevenSlabsAndDegrees) {
  for (const Method* method : {&heat_aziz_monk(), &wave_johnson()})
    expect_true_errors(*method, "time",
                       {"Dimension=1", "Mesh/Cells=2", "Time/Nodes=0, 0.1, 0.3, 0.4, 0.55",
                        "Time/Degrees=1, 2, 1, 2"},
                       "x*(1 - x)*sin(3*t + 1)");
}

TEST(ReferenceParallel, InSpaceOnEveryShape) {
  for (const std::string cells : {"3, 2", "1, 1, 1"})
    for (const std::string simplices : {"false", "true"})
      expect_true_errors(heat_jamet(), "space",
                         {"Mesh/Cells=" + cells, "Mesh/Simplices=" + simplices, "Time/Slabs=2",
                          "Discretization/Space degree=1", "Discretization/Time degree=1"},
                         "sin(x + y/2)*(1 + t)");
}

TEST(ReferenceParallel, OnACurvedMesh) {
  expect_true_errors(heat_jamet(), "space",
                     {"Mesh/Generator=hyper_ball", "Mesh/Generator arguments=0, 0 : 1 : false",
                      "Mesh/Refinements=1", "Time/Slabs=1", "Discretization/Time degree=1"},
                     "sin(3*x + y)*(1 + t)", 0.25);
}

}  // namespace
}  // namespace slabwise
