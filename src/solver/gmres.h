#pragma once

#include <functional>

#include "solver/backend.h"
#include "space/space.h"

namespace slabwise {

using FieldMap = std::function<void(const Field& in, Field& out)>;

/// Rounding may keep the true residual above a tight target; far above it, the solve has failed.
inline bool is_solved(double residual, double target, double right_side_norm) {
  return residual <= 2.0 * target + 1e-6 * right_side_norm;
}

/// deal.II's GMRES with a linear preconditioner on the right, so that it watches the true residual.
/// It restarts after `basis_size` iterations, and otherwise is as LinearSystem::solve.
SolveResult gmres(const Space& space, const FieldMap& matrix, const FieldMap& preconditioner,
                  const Field& right_side, Field& solution, double target, int max_iterations,
                  int basis_size);

}  // namespace slabwise
