#pragma once

#include <memory>

#include "solver/trilinos_matrix.h"
#include "space/space.h"

namespace slabwise {

/// One V-cycle of Trilinos's algebraic multigrid. Every call is collective.
class Amg {
public:
  /// For a symmetric positive definite matrix on `space`, with Gauss–Seidel smoothing.
  Amg(MatrixHandle matrix, const Space& space);
  /// For a slab matrix with `modes` interleaved, smoothed by ILU with this level of `fill`.
  Amg(MatrixHandle matrix, const Space& space, int modes, int fill);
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
