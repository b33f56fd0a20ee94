#include <gmock/gmock.h>

#include "support/case.h"
#include "support/parallel.h"

namespace slabwise::testing_support {
namespace {

/// Runs `check` on all ranks together, then with ranks 0 and 1 together and the others alone.
template <typename Check>
void on_several_ranks(Check check) {
  if (size_of(MPI_COMM_WORLD) == 1)
    GTEST_SKIP() << "needs several ranks";
  check(MPI_COMM_WORLD);
  MPI_Comm pair = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank_of(MPI_COMM_WORLD) / 2, 0, &pair);
  check(pair);
  MPI_Comm_free(&pair);
}

void expect_same_as_serial(const Case& run, MPI_Comm comm, const std::string& label) {
  const Summary serial = run.with("Solver/Type=direct").run(MPI_COMM_SELF);
  const Summary parallel = run.run(comm);
  for (const auto& [norm, error] : serial.errors)
    EXPECT_NEAR(parallel.errors.at(norm), error, 1e-9) << label << ", " << norm;
  EXPECT_THAT(parallel.probes, testing::Pointwise(testing::DoubleNear(1e-9), serial.probes))
      << label;
  EXPECT_NEAR(parallel.energy.final, serial.energy.final, 1e-9) << label;
}

TEST(RanksParallel, GiveTheSameResultsForEveryMethod) {
  on_several_ranks([](MPI_Comm comm) {
    for (const std::string& method : method_names())
      expect_same_as_serial(
          Case(method, {"Mesh/Cells=5,4", "Time/Slabs=2", "Problem/Exact solution=sin(2*x+y*t-3*t)",
                        "Boundary/Flux=top: exact", "Boundary/Robin=top: 2", "Problem/Reaction=x",
                        "Output/Probes=0.4,0.5; 1,1", "Solver/Type=assembled"}),
          comm, method);
  });
}

TEST(RanksParallel, GiveTheSameResultsOnEveryShape) {
  const std::vector<std::string> meshes[] = {{"Mesh/Cells=7"},
                                             {"Mesh/Cells=1,1"},
                                             {"Mesh/Cells=3,2", "Mesh/Simplices=true"},
                                             {"Mesh/Cells=2,2,2"},
                                             {"Mesh/Cells=2,1,1", "Mesh/Simplices=true"}};
  on_several_ranks([&](MPI_Comm comm) {
    for (const std::vector<std::string>& mesh : meshes)
      for (const std::string solver : {"direct", "assembled"})
        expect_same_as_serial(Case("wave-least-squares", mesh)
                                  .with("Time/Slabs=1")
                                  .with("Problem/Exact solution=sin(2*x-t)")
                                  .with("Solver/Type=" + solver),
                              comm, mesh[0] + " " + solver);
  });
}

TEST(RanksParallel, ChooseTheSameSlabs) {
  on_several_ranks([](MPI_Comm comm) {
    for (const std::string method : {"heat-jamet", "heat-aziz-monk", "wave-johnson"}) {
      const Case run(method, {"Mesh/Cells=4,4", "Time/Tolerance=1e-5", "Solver/Type=assembled",
                              "Solver/Tolerance=1e-10", "Problem/Source=10*x*exp(-50*(t-0.5)^2)"});
      const auto ends = [&](MPI_Comm ranks) {
        std::vector<double> times;
        for (const SlabRecord& record : run.history(ranks))
          times.push_back(record.time);
        return times;
      };
      const std::vector<double> serial = ends(MPI_COMM_SELF);
      EXPECT_GT(serial.size(), 10U) << method;
      EXPECT_EQ(ends(comm), serial) << method;
    }
  });
}

TEST(RanksParallel, AllRefuseWhatOneRankFinds) {
  const Case run("heat-jamet", {"Mesh/Cells=8,8", "Problem/Source=sqrt(1.9-x-y+t)"});
  EXPECT_THAT(run.refusal(), testing::HasSubstr("Problem/Source"));
}

}  // namespace
}  // namespace slabwise::testing_support
