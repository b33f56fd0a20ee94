#pragma once

#include "solver/matrix_free/algebraic_cycle.h"
#include "solver/matrix_free/hierarchy.h"

namespace slabwise::matrix_free {

/// A V-cycle for one slab system that halves the degree from level to level, and goes on from
/// degree 1 with the algebraic levels. It stops at the first level where the mass dominates.
template <typename Number>
class Multigrid {
public:
  /// Collective; `hierarchy` must outlive the cycle.
  Multigrid(Hierarchy& hierarchy, const SchurSystem& system);

  /// Both are ghosted, and 0 in the Dirichlet rows. Collective; sets the ghosts of `right_side`.
  void apply(Number* right_side, Number* solution) { descend(0, right_side, solution); }

  /// Smooths more from now on, if it can. On stretched cells that cuts the iterations by as much as
  /// it adds to the cost of each, and so keeps the Krylov space short.
  bool strengthen();

private:
  struct Stage {
    const Forms<Number>* forms;
    kernels::TimeFactors<Number> time;
    std::shared_ptr<const Schwarz<Number>> smoother;
    kernels::SchurFactors<Number> smoother_time;
    const DegreeTransfer<Number>* transfer;  ///< null on the last level
  };

  Number relaxation(const Stage& stage, int step, bool after) const;
  void descend(std::size_t index, Number* right_side, Number* solution);
  void find_residual(const Stage& stage, const Number* right_side, Number* solution,
                     Number* residual) const;

  Hierarchy& hierarchy_;
  int modes_;
  int steps_ = 1;  ///< of the smoother, before and again after the coarser levels
  std::vector<Stage> stages_;
  std::optional<AlgebraicCycle<Number>> algebraic_;
};

}  // namespace slabwise::matrix_free
