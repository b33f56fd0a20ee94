#pragma once

#include <cmath>
#include <cstdint>
#include <random>

#include "mesh/mesh.h"

namespace slabwise {

/// Moves each inner vertex of the unit box with `cells` cells a side at random, by up to `amount`
/// cell widths in every direction. The move depends on the vertex alone, not on the ranks.
inline void distort(Mesh& mesh, int cells, double amount) {
  const int dimension = mesh.dimension();
  std::vector<double>& geometry = mesh.cells.geometry;
  for (std::size_t first = 0; first < geometry.size() && amount > 0.0; first += dimension) {
    std::uint64_t vertex = 0;
    bool inner = true;
    for (int j = 0; j < dimension; ++j) {
      const long step = std::lround(geometry[first + j] * cells);
      vertex = vertex * (cells + 1) + step;
      inner = inner && step > 0 && step < cells;
    }
    // Close seeds give close first draws, unless they are scrambled.
    vertex *= 0x9E3779B97F4A7C15U;
    vertex = (vertex ^ (vertex >> 31U)) * 0xBF58476D1CE4E5B9U;
    std::minstd_rand random(vertex >> 33U);
    for (int j = 0; j < dimension && inner; ++j) {
      geometry[first + j] += std::uniform_real_distribution(-amount, amount)(random) / cells;
    }
  }
}

}  // namespace slabwise
