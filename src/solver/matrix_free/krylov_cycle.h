#pragma once

#include "solver/matrix_free/multigrid.h"

namespace slabwise::matrix_free {

/// One cycle of flexible GMRES with the multigrid preconditioner, wholly in one precision.
template <typename Number>
class KrylovCycle {
public:
  struct Outcome {
    int iterations = 0;
    double reduction = 1.0;     ///< of the residual, as the recurrence has it
    bool strengthened = false;  ///< it was slow, and the next cycle will smooth more
  };

  /// Collective; `hierarchy` must outlive the cycle.
  KrylovCycle(Hierarchy& hierarchy, const SchurSystem& system);

  /// Adds to `solution` the correction that reduces `residual`, whose norm is `norm`, by the factor
  /// `reduction`, or as far as it gets in `max_iterations`. Collective.
  Outcome correct(const double* residual, double norm, double reduction, int max_iterations,
                  double* solution);

private:
  Number* new_vector(std::size_t index);
  Vector extend(std::vector<Number*>& basis, std::vector<Number*>& directions);
  void add_combination(const std::vector<Number*>& directions, const Vector& weights, double factor,
                       Number* scratch, double* solution) const;

  const Forms<Number>& forms_;
  kernels::TimeFactors<Number> time_;
  Multigrid<Number> preconditioner_;
  Workspace<Number>& workspace_;
  int modes_;
  std::size_t size_;
};

}  // namespace slabwise::matrix_free
