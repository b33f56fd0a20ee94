#include <cmath>

#include "input/checks.h"
#include "input/helpers.h"

namespace slabwise {
namespace {

using Numbers = std::vector<double>;

Problem with(const Strings& settings) {
  return parse_problem("", settings);
}

double source_at(const std::string& text, const Point& point) {
  return with({"Problem/Source=" + text}).physics.source.at(0).value(point);
}

TEST(Numbers, AreReadAsMeant) {
  EXPECT_EQ(with({"Time/End time=2*pi"}).time.end_time, 2 * M_PI);
  EXPECT_EQ(with({"Time/End time=1e-3"}).time.end_time, 1e-3);
  EXPECT_EQ(with({"Time/End time=1d-3"}).time.end_time, 1e-3);
  EXPECT_EQ(with({"Time/Slabs=0.3/0.1"}).time.slabs, 3U);
  EXPECT_EQ(with({"Mesh/Lower corner=−1, min(-2, 3)"}).mesh.lower_corner, (Numbers{-1, -2}));
  EXPECT_EQ(with({"Output/Probes=(1, 2); (1+2)*(1), 4;"}).output.probes,
            (std::vector<Numbers>{{1, 2}, {3, 4}}));
  EXPECT_EQ(source_at("x**2", {3, 0, 0}), 9.0);
  EXPECT_EQ(source_at("-2^2", {}), -4.0);
  EXPECT_EQ(source_at("2^3^2", {}), 512.0);
  EXPECT_EQ(source_at("if(x>0, 1/x, 0)", {}), 0.0);
}

TEST(Numbers, ThatAreWrongNameTheEntryAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"Problem/Wave speed=1,5", "decimal comma"},
      {"Time/End time=1,5", "decimal comma"},
      {"Problem/Constants=k=1,5", "decimal comma"},
      {"Mesh/Upper corner=1,5, 2,5", "decimal comma"},
      {"Time/End time=1/0", "finite"},
      {"Time/End time=0", "positive"},
      {"Time/End time=2*t", "^"},
      {"Time/Slabs=2.5", "whole"},
      {"Time/Slabs=-1", "from 1"},
      {"Time/Slabs=1e30", "10000000"},
      {"Time/Nodes=0, 0.5, 0.4, 1", "0.5 is followed by 0.4"},
      {"Time/Nodes=0.5, 1", "start with 0"},
      {"Time/Nodes=0,,1", "missing"},
      {"Time/Breakpoints=0.5, 0.5", "increasing"},
      {"Time/Degrees=1, 2", "2 degrees for 10 slabs"},
      {"Time/Degree slope=3", "degree 29"},
      {"Time/Grading=0.01", "limit"},
      {"Discretization/Space degree=11", "1 to 10"},
      {"Mesh/Upper corner=1, 0", "in y"},
      {"Mesh/Generator arguments=1", "no Mesh/Generator"},
      {"Solver/Tolerance=1", "below 1"},
      {"Output/Interval=1e-12", "limit"},
      {"Dimension=4", "1 to 3"}};
  for (const auto& [setting, cause] : cases)
    EXPECT_TRUE(
        refused_settings({setting}, {"--set: " + setting.substr(0, setting.find('=')), cause}))
        << setting;
}

TEST(Numbers, HaveNoAbsoluteScale) {
  for (const std::string end : {"1e-15", "1e9"})
    EXPECT_EQ(with({"Time/End time=" + end, "Output/Interval=" + end + "/4",
                    "Mesh/Upper corner=1e-18", "Time/Tolerance=1e-30"})
                  .output.interval,
              std::stod(end) / 4);
}

/// Passes if the caret in the message about `settings` stands under `character`.
testing::AssertionResult points_at(const Strings& settings, char character) {
  try {
    with(settings);
  } catch (const InputError& error) {
    const std::string message = error.what();
    const std::size_t caret = message.rfind('^');
    const std::size_t line = message.rfind('\n', caret);
    const std::size_t above = message.rfind('\n', line - 1);
    if (caret != std::string::npos && message.at(above + caret - line) == character)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << message;
  }
  return testing::AssertionFailure() << "the input was accepted";
}

TEST(Expressions, GetACaretUnderTheFault) {
  EXPECT_TRUE(points_at({"Problem/Source=1 + 2x"}, 'x'));
  EXPECT_TRUE(points_at({"Problem/Source=a: 1; b: 2*q + 1"}, 'q'));
  EXPECT_TRUE(points_at({"Problem/Exact solution=x + z + 1", "Dimension=2"}, 'z'));
  EXPECT_TRUE(points_at({"Boundary/Flux=x + y + 1", "Mesh/Cells=4"}, 'y'));
  EXPECT_TRUE(points_at({"Problem/Capacity=1 + t + x"}, 't'));
  EXPECT_TRUE(points_at({"Boundary/Robin=top: 1 + t + x"}, 't'));
  EXPECT_TRUE(points_at({"Problem/Source=1 + h + x"}, 'h'));
}

TEST(Expressions, AreLimited) {
  EXPECT_TRUE(refused_settings(
      {"Problem/Source=" + std::string(300, '(') + "x" + std::string(300, ')')}, {"200"}));
  std::string sum = "x";
  while (sum.size() < 70000)
    sum += "+x";
  EXPECT_TRUE(refused_settings({"Problem/Source=" + sum}, {"Problem/Source", "64"}));
}

TEST(Constants, ServeEveryEntryFromAnywhere) {
  const std::string text =
      section("Time", {"End time = w", "Slabs = n"}) +
      section("Problem", {"Source = r*k", "Constants = w=2*pi*k, k=1/3, n=max(2, 6), r=1.e1*x"});
  const Problem problem = parse_problem(text);
  EXPECT_DOUBLE_EQ(problem.time.end_time, 2 * M_PI / 3);
  EXPECT_EQ(problem.time.slabs, 6U);
  EXPECT_DOUBLE_EQ(problem.physics.source.at(0).value({3, 0, 0}), 10.0);

  for (const std::string& file : {text, parameter_text(problem)}) {
    const Problem changed = parse_problem(file, {"Problem/Constants=k=n/2"});
    EXPECT_DOUBLE_EQ(changed.time.end_time, 6 * M_PI);
    EXPECT_DOUBLE_EQ(changed.physics.source.at(0).value({1, 0, 0}), 30.0);
  }
}

TEST(Constants, AreShadowedInTheWeightsOnly) {
  const Problem problem = with({"Problem/Constants=h=5, c=3, k=2*c", "Problem/Wave speed=c*h",
                                "Discretization/Volume weight=k*h/c"});
  for (const Problem& read : {problem, parse_problem(parameter_text(problem))}) {
    EXPECT_EQ(read.physics.wave_speed.at(0).value({}), 15.0);
    const Expression weight = read.discretization.volume_weight;
    EXPECT_EQ(weight.substitute(Variable::h, 1.0).substitute(Variable::c, 4.0)({}), 1.5);
    EXPECT_TRUE(read.discretization.facet_weight.depends_on(Variable::c));
  }
}

TEST(Constants, GetAWarningIfTheCommandLineMisspellsThem) {
  const std::string text = section("Problem", {"Constants = power = 2, p = power", "Source = p"});
  EXPECT_EQ(unused_entries(parse_problem(text, {"Problem/Constants=power=3"}), Equation::heat),
            Strings{});
  EXPECT_EQ(unused_entries(parse_problem(text, {"Problem/Constants=powr=3"}), Equation::heat),
            Strings{"--set: Problem/Constants: 'powr' is unused: no entry names it"});
}

TEST(Constants, MustBeWellDefined) {
  EXPECT_TRUE(refused_settings({"Problem/Constants=a=b, b=2*a"}, {"a -> b -> a"}));
  EXPECT_TRUE(refused_settings({"Problem/Constants=a=1, a=2"}, {"twice"}));
  EXPECT_TRUE(refused_settings({"Problem/Constants=t=1"}, {"'t' is taken"}));
  EXPECT_TRUE(refused_settings({"Problem/Constants=2a=1"}, {"not a name"}));
  EXPECT_TRUE(refused_settings({"Problem/Constants=a=1; b=2"}, {"commas"}));
}

TEST(LabelledLists, CoexistWithConditionalsAndCalls) {
  const Problem problem = parse_problem(section(
      "Problem", {"Exact solution = x",
                  "Source = copper, 3: x > 0 ? 1 : 2; heat sink (top), 'a;b: #1?': max(3, 4); "
                  "Joe's: exact; x < 0 ? 5 : 6;  # that's all"}));
  const LabelledValues& parts = problem.physics.source;
  ASSERT_EQ(parts.size(), 4U);
  EXPECT_EQ(parts[0].labels, (Strings{"copper", "3"}));
  EXPECT_EQ(parts[0].value({1, 0, 0}), 1.0);
  EXPECT_EQ(parts[1].labels, (Strings{"heat sink (top)", "a;b: #1?"}));
  EXPECT_EQ(parts[1].value({}), 4.0);
  EXPECT_EQ(parts[2].labels, Strings{"Joe's"});
  EXPECT_TRUE(parts[2].from_exact_solution);
  EXPECT_EQ(parts[3].labels, Strings{"rest"});
  EXPECT_EQ(parts[3].value({}), 6.0);
  EXPECT_EQ(with({"Boundary/Absorbing=far side, \"a,b\"; 3"}).boundary.absorbing,
            (Strings{"far side", "a,b", "3"}));
}

TEST(LabelledLists, MustBeUnambiguous) {
  EXPECT_TRUE(refused_settings({"Boundary/Flux=a: 1, b: 2"}, {"semicolons"}));
  EXPECT_TRUE(refused_settings({"Boundary/Flux=a: 1; a: 2"}, {"'a' occurs twice"}));
  EXPECT_TRUE(refused_settings({"Boundary/Flux=1; 2"}, {"'rest' occurs twice"}));
  EXPECT_TRUE(refused_settings({"Boundary/Flux=a,: 1"}, {"label is missing"}));
  EXPECT_TRUE(refused_settings({"Boundary/Flux=a:"}, {"no value"}));
  EXPECT_TRUE(refused_settings({"Boundary/Flux=a: exact"}, {"Exact solution"}));
  EXPECT_TRUE(refused_settings({"Boundary/Absorbing=a: 1"}, {"labels alone"}));
}

TEST(Dimension, FollowsFromTheBoxOrTheMesh) {
  EXPECT_EQ(with({}).dimension, 0);
  EXPECT_EQ(with({"Mesh/Cells=2, 3, 4"}).dimension, 3);
  EXPECT_EQ(with({"Mesh/Upper corner=2"}).dimension, 1);
  EXPECT_TRUE(refused_settings({"Dimension=3", "Mesh/Cells=2, 3"}, {"Mesh/Cells", "so 3"}));

  const Problem open = with({"Mesh/File=a.msh", "Problem/Source=z", "Output/Probes=1, 2, 3"});
  EXPECT_NO_THROW(check_dimension(open, 3));
  EXPECT_TRUE(refused([&] { check_dimension(open, 2); }, {"Problem/Source", "2D"}));
  EXPECT_TRUE(refused_settings({"Dimension=1", "Output/Probes=0.2, 0.4"}, {"semicolons"}));
  EXPECT_TRUE(refused_settings({"Dimension=3", "Output/Space-time fields=yes"}, {"1D and 2D"}));
}

TEST(Replacements, ConflictWithinOneFile) {
  EXPECT_TRUE(refused(section("Time", {"Nodes = 0, 1, 2", "End time = 1"}),
                      {":3: Time/End time", "Time/Nodes (<text>:2)"}));
  EXPECT_TRUE(refused(section("Time", {"Nodes = 0, 1, 2", "Slabs = 3"}), {"make 2 slabs"}));
  EXPECT_NO_THROW(parse_problem(section("Time", {"Nodes = 0, 1, 2", "Slabs = 2", "End time = 2"})));
  EXPECT_TRUE(refused(section("Time", {"Nodes = 0, 1", "Grading = 2"}), {"Grading", "Nodes"}));
  EXPECT_TRUE(refused(section("Time", {"Nodes = 0, 1", "Tolerance = 1"}), {"Tolerance", "Nodes"}));
  EXPECT_TRUE(refused(section("Mesh", {"Cells = 4", "File = a"}), {":2: Mesh/Cells", "File"}));
  EXPECT_TRUE(refused(section("Mesh", {"Generator = a", "File = a"}), {"Generator", "File"}));
}

TEST(Replacements, FollowTheCommandLine) {
  const std::string nodes = section("Time", {"Nodes = 0, 1, 3"});
  for (const std::string& text : {nodes, parameter_text(parse_problem(nodes))}) {
    const TimeSettings time = parse_problem(text, {"time/slabs = 40"}).time;
    EXPECT_EQ(time.slabs, 40U);
    EXPECT_EQ(time.end_time, 3.0);
    EXPECT_TRUE(time.nodes.empty());
    EXPECT_TRUE(refused([&] { parse_problem(text, {"Time/End time=5"}); }, {"end at 3"}));
    EXPECT_EQ(parse_problem(text, {"Time/End time=5", "Time/Nodes="}).time.final_time(), 5.0);
  }
  EXPECT_EQ(parse_problem(parameter_text({}), {"Time/Nodes=0, 2"}).time.final_time(), 2.0);
  EXPECT_TRUE(parse_problem(section("Mesh", {"Cells = 4"}), {"Mesh/File=a"}).mesh.cells.empty());
  EXPECT_TRUE(refused([] { parse_problem(section("Mesh", {"File = a"}), {"Mesh/Cells=4"}); },
                      {"Mesh/File"}));
  EXPECT_TRUE(parse_problem(section("Time", {"Slabs = 2", "Degrees = 1, 2"}),
                            {"Discretization/Time degree=3"})
                  .time.degrees.empty());
}

TEST(UnusedEntries, GetAWarningUnlessTheyOnlyListDefaults) {
  const Problem problem = parse_problem(section("Problem", {"Wave speed = 1", "Capacity = 2"}));
  EXPECT_EQ(unused_entries(problem, Equation::heat),
            Strings{"<text>:2: Problem/Wave speed is unused: it belongs to the wave equation"});
  EXPECT_EQ(unused_entries(problem, Equation::wave),
            Strings{"<text>:3: Problem/Capacity is unused: it belongs to the heat equation"});
  const Problem listed = parse_problem(parameter_text(problem));
  EXPECT_EQ(unused_entries(listed, Equation::heat), Strings{});
  EXPECT_EQ(unused_entries(listed, Equation::wave).size(), 1U);
  EXPECT_EQ(unused_entries(with({"Time/Longest slab=1"}), Equation::heat).size(), 1U);
}

TEST(ProblemsFromCode, AreCheckedToo) {
  const std::vector<std::pair<std::string, std::function<void(Problem&)>>> faults = {
      {"Dimension", [](Problem& p) { p.dimension = -1; }},
      {"Mesh/Cells",
       [](Problem& p) {
         p.mesh.cells = {4, 0};
       }},
      {"Time/Slabs", [](Problem& p) { p.time.slabs = 0; }},
      {"Time/End time", [](Problem& p) { p.time.end_time = NAN; }},
      {"Time/Nodes", [](Problem& p) { p.time.nodes = {0.0}; }},
      {"Problem/Density", [](Problem& p) { p.physics.density[0].value = Expression(Variable::t); }},
      {"Problem/Source",
       [](Problem& p) { p.physics.source = everywhere(Expression(Variable::h)); }},
      {"Output/Directory", [](Problem& p) { p.output.directory.clear(); }},
      {"Output/Probes", [](Problem& p) { p.output.probes = {{INFINITY}}; }}};
  EXPECT_NO_THROW(check_problem({}));
  for (const auto& [entry, spoil] : faults) {
    Problem problem;
    spoil(problem);
    EXPECT_TRUE(refused([&] { check_problem(problem); }, {entry + ": "}));
  }
}

}  // namespace
}  // namespace slabwise
