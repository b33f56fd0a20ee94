#pragma once

#include "kernels/array.h"
#include "solver/matrix_free/algebraic_levels.h"
#include "solver/matrix_free/schur_system.h"

namespace slabwise::matrix_free {

/// A multigrid cycle for one slab system on the algebraic levels. Its smoother is Gauss–Seidel
/// within each rank, and solves for all time modes of an unknown at once.
template <typename Number>
class AlgebraicCycle {
public:
  /// Descends only until the mass dominates. Collective; `levels` must outlive the cycle.
  AlgebraicCycle(AlgebraicLevels& levels, const SchurSystem& system);

  /// Both are vectors of the space of degree 1, and may be the same. Only their free rows are used.
  /// Collective.
  void apply(const Number* right_side, Number* solution);

private:
  struct Stage {
    const AlgebraicLevels::Level* level;
    const AlgebraicLevels::Entries<Number>* entries;
    std::vector<std::uint32_t> inverse_of_row;
    std::vector<Number> scale_of_row;
    kernels::Array<Number> right_side;
    kernels::Array<Number> solution;
    kernels::Array<Number> residual;
  };

  void invert_diagonals(const SchurSystem& system, const FormSizes& units);
  void append(const Matrix& time, kernels::Array<Number>& matrices) const;
  kernels::SparseSystem<Number> system_of(const Stage& stage) const;
  void update_ghosts(Stage& stage) const;
  void smooth(Stage& stage, bool forward) const;
  void improve(std::size_t index);

  const std::vector<std::uint32_t>& free_;
  int modes_;
  int width_;
  Number stiffness_factor_;
  kernels::Array<Number> mass_time_;
  kernels::Array<Number> damping_time_;
  kernels::Array<Number> inverses_;
  std::vector<Stage> stages_;
};

}  // namespace slabwise::matrix_free
