#pragma once

#include <deal.II/grid/tria.h>

#include <tuple>

namespace slabwise {

/// A generator's coarse mesh with its curved surfaces. Only the triangulation of the mesh's
/// dimension is filled.
struct Manifolds {
  std::tuple<dealii::Triangulation<1>, dealii::Triangulation<2>, dealii::Triangulation<3>> coarse;
};

}  // namespace slabwise
