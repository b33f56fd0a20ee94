#pragma once

#include <vector>

#include "solver/schur_system.h"
#include "solver/sparse/algebraic_levels.h"

namespace slabwise::sparse {

/// A multigrid cycle for one slab system on the algebraic levels. Its smoother is Gauss–Seidel
/// within each rank, and solves for all time modes of an unknown at once.
template <typename Number>
class AlgebraicCycle {
public:
  /// Descends only until the mass dominates. Collective; `finest` must outlive the cycle.
  AlgebraicCycle(AlgebraicLevel& finest, const SchurSystem& system);

  /// As a LinearMap on the space of the finest level.
  void apply(const Number* right_side, Number* solution);

private:
  class Inverses;

  struct Stage {
    Stage(AlgebraicLevel& level, const SchurSystem& system, Inverses& inverses);

    const AlgebraicLevel& level;
    SparseOperator<Number> negated;
    kernels::Array<Number> prolongator;
    std::vector<typename kernels::TimeInverses<Number>::Choice> choices;
    kernels::Array<Number> right_side;
    kernels::Array<Number> solution;
    kernels::Array<Number> residual;
    std::vector<Stage> coarser;
  };

  void add_to_owners(Stage& stage) const;
  void smooth(Stage& stage) const;
  void solve(Stage& stage) const;
  /// `is_zero` says that the solution of `stage` is still 0.
  void correct(Stage& stage, bool is_zero, Stage& coarse) const;

  int modes_;
  kernels::Array<Number> inverses_;
  std::optional<Stage> finest_;
};

}  // namespace slabwise::sparse
