#pragma once

#include <cstddef>
#include <map>
#include <string>

namespace slabwise {

/// What a run has added up over its slabs. A checkpoint holds it beside the State.
struct Tally {
  std::size_t time_dofs = 0;
  std::size_t rejections = 0;
  std::size_t iterations = 0;
  int max_iterations = 0;
  double initial_energy = 0.0;
  std::map<std::string, double> errors;
};

}  // namespace slabwise
