#pragma once

#include <memory>

#include "space/field.h"

namespace dealii::TrilinosWrappers {
class SparseMatrix;
}

namespace slabwise {

/// Only the files that talk to Trilinos pay for its headers.
using TrilinosMatrix = dealii::TrilinosWrappers::SparseMatrix;
using MatrixHandle = std::shared_ptr<const TrilinosMatrix>;

/// Epetra's column-major view of `columns`, which must outlive it.
template <typename MultiVector, typename Map, typename Access>
MultiVector view_of(Access view, const Map& map, const Eigen::MatrixXd& columns) {
  static double nothing = 0.0;  // Epetra wants an address on a rank without rows too
  double* data = columns.size() > 0 ? const_cast<double*>(columns.data()) : &nothing;
  return MultiVector(view, map, data, static_cast<int>(columns.rows()),
                     static_cast<int>(columns.cols()));
}

}  // namespace slabwise
