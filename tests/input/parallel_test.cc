#include "support/parallel.h"
#include "input/helpers.h"

namespace slabwise {
namespace {

// Each process has a folder of its own, so the other ranks' paths lead nowhere.
TEST(ParallelInput, OnlyRankZeroNeedsTheFiles) {
  const Folder folder;
  const std::string path = folder.path / "case.prm";
  const bool root = rank_of(MPI_COMM_WORLD) == 0;
  if (root)
    folder.write("case.prm", "include base.prm\n");
  EXPECT_TRUE(refused([&] { read_problem(path); }, {"case.prm:1", "base.prm"}));
  if (root)
    folder.write("base.prm", section("Time", {"Slabs = 7"}));
  EXPECT_EQ(read_problem(path).time.slabs, 7U);
}

}  // namespace
}  // namespace slabwise
