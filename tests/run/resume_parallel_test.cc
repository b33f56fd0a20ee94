#include <gmock/gmock.h>

#include "run/scratch.h"
#include "slabwise/methods/catalogue.h"
#include "slabwise/methods/method.h"

namespace slabwise::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

/// Stops twice, going from 2 ranks to 3 and from 3 to 1.
void expect_resumable(const std::string& method, const std::vector<std::string>& settings = {}) {
  SCOPED_TRACE(method);
  const Scratch scratch;
  ASSERT_THAT(run_leg(method, small_problem(scratch / "unbroken", settings), {1}),
              HasSubstr("Finished"));
  const Problem problem = small_problem(scratch / "broken", settings);
  ASSERT_THAT(run_leg(method, problem, {2, true, 2}),
              AllOf(HasSubstr("afresh"), HasSubstr("Stopped")));
  ASSERT_THAT(run_leg(method, problem, {3, true, 3}),
              AllOf(HasSubstr("after slab 2,"), HasSubstr("Stopped")));
  ASSERT_THAT(run_leg(method, problem, {1, true}),
              AllOf(HasSubstr("after slab 5,"), HasSubstr("Finished")));
  // A preconditioner depends on the partition.
  expect_same_results(scratch / "broken", scratch / "unbroken",
                      problem.solver.type == SolverType::direct);
}

void expect_same_iterations_on_the_same_ranks(const std::vector<std::string>& settings) {
  const Scratch scratch;
  run_leg("wave-johnson", small_problem(scratch / "unbroken", settings), {2});
  for (const int stop_after : {1, 3, 0})
    run_leg("wave-johnson", small_problem(scratch / "broken", settings), {2, true, stop_after});
  expect_same_results(scratch / "broken", scratch / "unbroken");
}

void flip_a_bit(const Path& path, double where) {
  on_ranks(1, [&](MPI_Comm) {
    std::string bytes = read_file(path);
    bytes[static_cast<std::size_t>(where * static_cast<double>(bytes.size() - 1))] ^= 1;
    write_file(path, bytes);
  });
}

TEST(ResumeParallel, EveryMethod) {
  for (const Method* method : all_methods())
    expect_resumable(method->name);
}

TEST(ResumeParallel, EveryShape) {
  expect_resumable("wave-johnson", {"Mesh/Simplices=true"});
  expect_resumable("heat-jamet", {"Dimension=3", "Mesh/Cells=2,1,1", "Mesh/Simplices=true",
                                  "Output/Probes=0.1,0.2,0.3"});
  expect_resumable("wave-walkington", {"Dimension=3", "Mesh/Cells=1,1,2", "Mesh/Refinements=1",
                                       "Output/Probes=0.1,0.2,0.3"});
  // One rank of three has no cell.
  expect_resumable("heat-aziz-monk",
                   {"Dimension=1", "Mesh/Cells=2", "Output/Probes=0.1",
                    "Output/Space-time fields=true", "Problem/Exact solution=sin(2*x + t)"});
}

TEST(ResumeParallel, AssembledSolver) {
  expect_resumable("wave-french-peterson", {"Solver/Type=assembled"});
  expect_same_iterations_on_the_same_ranks({"Solver/Type=assembled"});
}

TEST(ResumeParallel, MatrixFreeSolver) {
  expect_resumable("wave-johnson", {"Solver/Type=matrix-free"});
  expect_same_iterations_on_the_same_ranks({"Solver/Type=matrix-free"});
}

TEST(ResumeParallel, GradedSlabs) {
  expect_resumable("heat-jamet", {"Time/Grading=1.5", "Time/Degree slope=0.5"});
}

TEST(ResumeParallel, AdaptiveSlabs) {
  expect_resumable("heat-jamet", {"Time/Tolerance=1e-5", "Time/Slabs=1"});
  expect_resumable("wave-johnson", {"Time/Tolerance=1e-4", "Time/Slabs=1"});
}

TEST(ResumeParallel, ExtendsAFinishedRunThatAskedForNoCheckpoints) {
  const Scratch scratch;
  // French's weight stays that of the first end time.
  run_leg("wave-french",
          small_problem(scratch / "unbroken", {"Discretization/Weight decay=1/0.3"}));
  run_leg("wave-french", small_problem(scratch / "a", {"Time/End time=0.3", "Time/Slabs=3"}));
  EXPECT_THAT(
      run_leg("wave-french", small_problem(scratch / "a"), {2, true}),
      AllOf(HasSubstr("after slab 3,"), HasSubstr("values of Time/End time, Time/Slabs\n")));
  expect_same_results(scratch / "a", scratch / "unbroken");

  EXPECT_THAT(run_leg("wave-french", small_problem(scratch / "a"), {3, true}),
              HasSubstr("after slab 6,"));
  expect_same_results(scratch / "a", scratch / "unbroken");
}

TEST(ResumeParallel, FallsBackToTheOlderGeneration) {
  const Scratch scratch;
  run_leg("heat-jamet", small_problem(scratch / "unbroken"));
  const Problem problem = small_problem(scratch / "a", {"Checkpoint/Slabs=4"});
  run_leg("heat-jamet", problem);
  for (const double where : {0.0, 0.03, 0.5, 1.0, -1.0}) {
    if (where >= 0)
      flip_a_bit(scratch / "a/checkpoint-newer.bin", where);
    else
      on_ranks(1, [&](MPI_Comm) { write_file(scratch / "a/checkpoint-newer.bin", ""); });
    EXPECT_THAT(run_leg("heat-jamet", problem, {3, true}),
                AllOf(HasSubstr("newer.bin is damaged"), HasSubstr("after slab 4,")));
    expect_same_results(scratch / "a", scratch / "unbroken");
  }

  flip_a_bit(scratch / "a/checkpoint-newer.bin", 0.7);
  flip_a_bit(scratch / "a/checkpoint-older.bin", 0.7);
  const auto before = contents_of(scratch / "a");
  EXPECT_THAT(run_leg("heat-jamet", problem, {3, true}),
              AllOf(StartsWith("InputError"), HasSubstr("every checkpoint")));
  EXPECT_EQ(contents_of(scratch / "a"), before);
}

TEST(ResumeParallel, NamesWhatHasChanged) {
  const Scratch scratch;
  run_leg("heat-jamet", small_problem(scratch / "a"), {3, false, 3});
  const auto before = contents_of(scratch / "a");
  const std::map<std::string, std::string> changes{
      {"Discretization/Space degree=3", "space degree = 2, but this run has 3"},
      {"Mesh/Refinements=1", "mesh cells = 12, but this run has 48"},
      {"Mesh/Simplices=true", "triangles"},
      {"Mesh/Cells=4,3", "the mesh has changed"},
      {"Mesh/Upper corner=1,1.000001", "the mesh has changed"},
      {"Output/Probes=0.5,0.5", "Output/Probes"},
      {"Problem/Exact solution=", "u_error"},
      {"Time/End time=0.2", "has reached t = 0.3"}};
  for (const auto& [setting, words] : changes)
    EXPECT_THAT(run_leg("heat-jamet", small_problem(scratch / "a", {setting}), {3, true}),
                AllOf(StartsWith("InputError"), HasSubstr(words)));
  EXPECT_THAT(run_leg("heat-aziz-monk", small_problem(scratch / "a"), {3, true}),
              HasSubstr("method = heat-jamet, but this run has heat-aziz-monk"));
  EXPECT_EQ(contents_of(scratch / "a"), before);
}

TEST(ResumeParallel, TheClockSavesAndStops) {
  const Scratch scratch;
  const Problem limited = small_problem(scratch / "a", {"Checkpoint/Wall time limit=1e-9"});
  EXPECT_THAT(run_leg("heat-jamet", limited), HasSubstr("Stopped     at t = 0.1 after 1 slab\n"));

  run_leg("heat-jamet", small_problem(scratch / "b", {"Checkpoint/Seconds=1e-9"}));
  EXPECT_THAT(read_file(scratch / "b/checkpoint-older.bin"), HasSubstr("\"slabs\":5,"));
  run_leg("heat-jamet", small_problem(scratch / "c", {"Checkpoint/Seconds=1e6"}));
  EXPECT_FALSE(file_exists(scratch / "c/checkpoint-older.bin"));
}

}  // namespace
}  // namespace slabwise::test
