#pragma once

#include <memory>

#include "solver/trilinos_matrix.h"

namespace slabwise {

/// One V-cycle of Trilinos's algebraic multigrid. Every call is collective.
class Amg {
public:
  enum class Smoother {
    chebyshev,  ///< for symmetric positive definite matrices
    ilu         ///< for interleaved slab matrices
  };

  /// `modes` rows of `matrix` belong to each unknown of a space of degree `space_degree`.
  Amg(MatrixHandle matrix, Smoother smoother, int modes, int space_degree);
  ~Amg();

  /// With one mode, acts on each column of `in`. Else on all of `in` as one interleaved vector.
  void apply(const Field& in, Field& out) const;

private:
  struct Hierarchy;
  MatrixHandle matrix_;
  int modes_;
  std::unique_ptr<Hierarchy> hierarchy_;
};

}  // namespace slabwise
