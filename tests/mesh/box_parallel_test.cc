#include <gmock/gmock.h>

#include "inspect.h"

namespace slabwise::test {
namespace {

TEST(BoxParallel, UnknownsFacesAndKeysAgreeAcrossRanks) {
  for (const std::vector<std::size_t>& cells : std::vector<std::vector<std::size_t>>{
           {1}, {2}, {7}, {12}, {1, 1}, {2, 1}, {5, 3}, {8, 4}, {1, 1, 1}, {3, 2, 1}, {4, 2, 6}}) {
    SCOPED_TRACE(testing::PrintToString(cells));
    check_mesh(box_problem(cells), {1, 2, 3});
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

}  // namespace
}  // namespace slabwise::test
