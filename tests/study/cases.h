#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "slabwise/input/parameters.h"
#include "slabwise/methods/catalogue.h"
#include "slabwise/methods/method.h"

namespace slabwise {

/// A problem on the unit interval, with damping for the method that needs it.
inline Problem line_problem(const Method& method, std::vector<std::string> settings) {
  if (method.needs_damping)
    settings.emplace_back("Problem/Damping=0.7");
  return parse_problem(R"(set Dimension = 1
                          subsection Solver
                            set Type = direct
                            set Tolerance = 1e-13
                          end)",
                       settings);
}

/// For tests that take a method as their parameter.
inline std::string test_name(const testing::TestParamInfo<const Method*>& info) {
  std::string name = info.param->name;
  for (char& letter : name)
    letter = letter == '-' ? '_' : letter;
  return name;
}

}  // namespace slabwise
