#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "inspect.h"
#include "samples.h"
#include "support/parallel.h"

namespace slabwise::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const double pi = std::acos(-1.0);

Problem generator_problem(int dimension, const std::string& name, const std::string& arguments,
                          int refinements = 0) {
  Problem problem;
  problem.dimension = dimension;
  problem.mesh.generator = name;
  problem.mesh.generator_arguments = arguments;
  problem.mesh.refinements = refinements;
  return problem;
}

double measure_of(const Problem& problem) {
  return measure(*make_mesh(problem, MPI_COMM_WORLD));
}

TEST(BoxParallel, UnknownsFacesAndKeysAgreeAcrossRanks) {
  for (const std::vector<std::size_t>& cells : std::vector<std::vector<std::size_t>>{
           {1}, {2}, {7}, {12}, {1, 1}, {2, 1}, {5, 3}, {8, 4}, {1, 1, 1}, {3, 2, 1}, {4, 2, 6}}) {
    SCOPED_TRACE(testing::PrintToString(cells));
    check_mesh(box_problem(cells), {1, 2, 3});
    check_mesh(box_problem(cells, 0, true), {1, 2});
  }
}

TEST(BoxParallel, HasItsSidesAndUnknowns) {
  Problem problem = box_problem({2, 1, 1}, 1);
  problem.mesh.lower_corner = {-1, 0, 1};
  problem.mesh.upper_corner = {1, 3, 6};
  const auto mesh = make_mesh(problem, MPI_COMM_WORLD);
  EXPECT_EQ(materials(*mesh), "0: 30");
  EXPECT_EQ(boundaries(*mesh),
            "left (0): 15; right (1): 15; bottom (2): 10; top (3): 10; back (4): 6; front (5): 6");
  EXPECT_EQ(check_dofs(*mesh, 10), 41U * 21 * 21);
}

TEST(BoxParallel, SimplicesKeepTheSidesAndTheGrid) {
  const auto mesh = make_mesh(box_problem({3, 1, 2}, 1, true), MPI_COMM_WORLD);
  EXPECT_EQ(mesh->global_cells, 6U * 6 * 8);
  EXPECT_EQ(boundaries(*mesh),
            "left (0): 1; right (1): 1; bottom (2): 1; top (3): 1; back (4): 1; front (5): 1");
  EXPECT_EQ(check_dofs(*mesh, 2), 13U * 5 * 9);
}

TEST(BoxParallel, NoRankHoldsTheRefinedMesh) {
  for (const bool simplices : {false, true}) {
    const auto mesh = make_mesh(box_problem({48, 48}, 0, simplices), MPI_COMM_WORLD);
    EXPECT_LE(mesh->cells.owned, mesh->global_cells / size_of(MPI_COMM_WORLD) + 4);
    EXPECT_LE(mesh->cells.key.size() - mesh->cells.owned, mesh->global_cells / 8);
  }
}

TEST(Refinement, ChildrenFollowTheKeyOfTheirParent) {
  Problem ring = file_problem(scrambled_ring(1));
  for (Problem problem : {box_problem({3}), box_problem({6, 4}), box_problem({2, 3}, 1, true),
                          box_problem({2, 2, 1}, 0, true), ring}) {
    const auto coarse = make_mesh(problem, MPI_COMM_SELF);
    ++problem.mesh.refinements;
    const auto fine = make_mesh(problem, MPI_COMM_SELF);
    // The vertices of a straight cell and those of its children have the same mean.
    const std::size_t d = fine->dimension();
    const std::size_t width = d * fine->cells.geometry_nodes;
    std::vector<double> gaps(d * coarse->global_cells);
    for (std::size_t k = 0; k < coarse->cells.geometry.size(); ++k)
      gaps[coarse->cells.key[k / width] * d + k % d] += coarse->cells.geometry[k];
    for (std::size_t k = 0; k < fine->cells.geometry.size(); ++k)
      gaps[(fine->cells.key[k / width] >> d) * d + k % d] -= fine->cells.geometry[k] / (1 << d);
    EXPECT_THAT(gaps, testing::Each(testing::DoubleNear(0.0, 1e-12))) << name_of(fine->shape);
  }
}

TEST(Refinement, TetrahedraOfABoxKeepTheirShape) {
  const auto mesh = make_mesh(box_problem({1, 1, 1}, 3, true), MPI_COMM_SELF);
  for (std::size_t cell = 0; cell < mesh->cells.owned; ++cell) {
    const double* x = &mesh->cells.geometry[12 * cell];
    std::multiset<double> squares;
    for (int a = 0; a < 12; a += 3)
      for (int b = 0; b < a; b += 3)
        squares.insert(64 * (std::pow(x[a] - x[b], 2) + std::pow(x[a + 1] - x[b + 1], 2) +
                             std::pow(x[a + 2] - x[b + 2], 2)));
    ASSERT_EQ(squares, (std::multiset<double>{1, 1, 1, 2, 2, 3}));
  }
}

TEST(Order, SuccessiveCellsLieCloseTogether) {
  // Row by row, cells that are 16 apart would lie 16 widths apart.
  const auto mesh = make_mesh(box_problem({63, 63}), MPI_COMM_SELF);
  const std::vector<double>& x = mesh->cells.geometry;
  double sum = 0.0;
  for (std::size_t k = 8 * 16; k < x.size(); k += 8)
    sum += std::hypot(x[k] - x[k - 8 * 16], x[k + 1] - x[k + 1 - 8 * 16]);
  EXPECT_LT(63 * sum / mesh->cells.owned, 8.0);
}

TEST(FilesParallel, ScrambledHexahedraShareTheirUnknowns) {
  for (int twists = 0; twists < 3; ++twists) {
    SCOPED_TRACE(twists);
    Problem problem = file_problem(scrambled_ring(twists));
    check_mesh(problem, {3, 4});
    problem.mesh.refinements = 1;
    check_mesh(problem, {3});
  }
}

TEST(FilesParallel, TwistedHexahedraFindTheirGhostsInsideACoarseCell) {
  for (unsigned int seed = 0; seed < 3; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = file_problem(scrambled_ring(1, seed));
    problem.mesh.refinements = 3;
    const auto mesh = make_mesh(problem, MPI_COMM_WORLD);
    check_faces(*mesh);
    EXPECT_EQ(mesh->number_dofs(1).global, 25U * 25 * 40 - 8 * 8 * 7);
  }
}

TEST(FilesParallel, ScrambledHexahedraSplitConformingly) {
  Problem problem = file_problem(scrambled_ring(0));
  const auto cubes = make_mesh(problem, MPI_COMM_WORLD);
  problem.mesh.simplices = true;
  problem.mesh.refinements = 1;
  check_mesh(problem, {2});
  const auto simplices = make_mesh(problem, MPI_COMM_WORLD);
  EXPECT_EQ(materials(*simplices), materials(*cubes));
  EXPECT_EQ(boundaries(*simplices), boundaries(*cubes));
}

TEST(FilesParallel, CurvedCellsKeepTheirGeometryUnderRefinement) {
  for (const auto& [shape, exact] : {std::pair{Shape::triangle, 2.0 / 3},
                                     {Shape::quadrilateral, 7.0 / 6},
                                     {Shape::tetrahedron, 5.0 / 24},
                                     {Shape::hexahedron, 7.0 / 6}}) {
    Problem problem = file_problem(bulged_cell(shape));
    for (const int refinements : {0, 2}) {
      problem.mesh.refinements = refinements;
      EXPECT_NEAR(measure_of(problem), exact, 1e-14) << name_of(shape);
      check_mesh(problem, {2});
    }
  }
  Problem split = file_problem(bulged_cell(Shape::quadrilateral));
  split.mesh.simplices = true;
  EXPECT_NEAR(measure_of(split), 7.0 / 6, 1e-14);
}

TEST(GeneratorsParallel, CurvedSurfacesConverge) {
  for (const bool simplices : {false, true})
    for (auto [problem, exact] :
         {std::pair{generator_problem(0, "hyper_ball", "0, 0 : 1 : false", 1), pi},
          {generator_problem(0, "hyper_shell", "0, 0, 0 : 1 : 2 : 6 : true", 1), 28 * pi / 3},
          {generator_problem(2, "plate_with_a_hole",
                             ".5 : 1 : 1 : 0 : 0 : 0 : 0, 0 : 0 : 1 : 1 : 2 : true", 1),
           6 - pi / 4}}) {
      SCOPED_TRACE(problem.mesh.generator);
      problem.mesh.simplices = simplices;
      check_mesh(problem, {2});
      const double error = measure_of(problem) - exact;
      ++problem.mesh.refinements;
      EXPECT_GT(error / (measure_of(problem) - exact), 12.0);
    }
}

TEST(GeneratorsParallel, GeometryHasTheSpaceDegreeOnlyWhereCurved) {
  Problem problem = generator_problem(2, "hyper_shell", "0, 0 : 1 : 2 : 8 : true");
  problem.discretization.space_degree = 6;
  const auto ring = make_mesh(problem, MPI_COMM_WORLD);
  EXPECT_EQ(ring->cells.geometry_degree, 6);
  EXPECT_EQ(boundaries(*ring, 9), "0: 6.28318531; 1: 12.5663706");
  const auto corner = make_mesh(generator_problem(2, "hyper_L", "-1 : 1 : false"), MPI_COMM_WORLD);
  EXPECT_EQ(corner->cells.geometry_degree, 1);
  EXPECT_EQ(materials(*corner), "0: 3");
}

TEST(RefusalsParallel, ReachEveryRank) {
  const auto expect = [](const Problem& problem, const char* entry, const char* cause) {
    EXPECT_THAT(refusal(problem, MPI_COMM_WORLD),
                AllOf(testing::StartsWith(entry), HasSubstr(cause)));
  };
  const char* arguments = "Mesh/Generator arguments";
  expect(generator_problem(2, "hyper_bal", ""), "Mesh/Generator", "'hyper_ball'");
  expect(generator_problem(1, "hyper_ball", "0 : 1 : true"), "Mesh/Generator", "dimension 1");
  expect(generator_problem(2, "hyper_ball", "0, 0 : 1"), arguments, "'center : radius : ");
  expect(generator_problem(2, "hyper_ball", "0, 0 : -1 : true"), arguments,
         "radius must be a positive");
  expect(generator_problem(2, "general_cell", "0, 0; 1, 0 : true"), arguments, "4 points");
  expect(generator_problem(2, "hyper_shell", "0, 0 : 2 : 1 : 0 : true"), arguments,
         "below outer_radius");
  expect(generator_problem(3, "hyper_shell", "0, 0, 0 : 1 : 2 : 7 : true"), arguments,
         "power of 2");
  expect(generator_problem(3, "subdivided_hyper_cube", "100000 : 0 : 1 : true"), arguments,
         "limit");

  expect(box_problem({100000, 100000, 100000}), "Mesh/Cells", "limit");
  expect(box_problem({1}, 60), "Mesh/Refinements", "limit");
  expect(box_problem({1, 1}, 2000000000, true), "Mesh/Refinements", "limit");
  Problem cubic = box_problem({2, 2}, 0, true);
  cubic.discretization.space_degree = 3;
  expect(cubic, "Discretization/Space degree", "1 or 2");

  Problem file = file_problem(two_squares().at("gmsh 4.1").substr(0, 300));
  expect(file, "Mesh/File", "truncated");
  file.mesh.file += ".missing";
  expect(file, "Mesh/File", "cannot read");
}

}  // namespace
}  // namespace slabwise::test
