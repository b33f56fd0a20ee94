#pragma once

#include <unordered_map>

#include "solver/decompositions.h"
#include "solver/matrix_free/cell_diagonals.h"

namespace slabwise::matrix_free {

/// The mass and stiffness matrices of a cell along one direction, with what its two neighbours add
/// to the end nodes. A few hundred models stand for all cells, since those additions are rounded.
class LineModels {
public:
  struct Model {
    Eigenpairs pairs;
    Vector mass_diagonal;
    Vector stiffness_diagonal;
  };

  explicit LineModels(int degree);

  /// Valid as long as this object.
  const Model& find(const CellDiagonals::Side& lower, const CellDiagonals::Side& upper);

private:
  Matrix mass_;
  Matrix stiffness_;
  std::unordered_map<int, Model> known_;
};

}  // namespace slabwise::matrix_free
