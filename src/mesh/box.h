#pragma once

#include <array>
#include <cstddef>

#include "mesh/serial_mesh.h"
#include "slabwise/problem/problem.h"

namespace slabwise {

struct Box {
  int dimension = 2;
  Point lower{};
  Point upper{};
  std::array<std::size_t, 3> cells = {1, 1, 1};

  double cell_count() const;
};

/// The box of `problem`, with defaults filled in. Throws InputError.
Box box_of(const Problem& problem);

/// Halves the cell counts while all of them are even, and returns how often.
int coarsen(Box& box);

/// Cells and points are numbered with x running fastest.
SerialMesh mesh_of(const Box& box);

}  // namespace slabwise
