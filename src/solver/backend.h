#pragma once

#include <memory>
#include <string>

#include "slabwise/methods/kronecker.h"
#include "space/field.h"

namespace slabwise {

struct SolveResult {
  bool converged = false;
  int iterations = 0;
  double residual = 0.0;
};

/// A square Kronecker system on the unknowns that are not Dirichlet, set up for solving. Fields
/// going in and coming out are 0 in the Dirichlet rows. Every call is collective.
class LinearSystem {
public:
  virtual ~LinearSystem() = default;

  virtual void apply(const Field& in, Field& out) = 0;

  /// Solves from a start of 0 until the Euclidean norm of the residual is at most `target`.
  virtual SolveResult solve(const Field& right_side, Field& solution, double target,
                            int max_iterations) = 0;
};

/// One way to apply and invert the forms of a space. Every call is collective.
class Backend {
public:
  virtual ~Backend() = default;

  /// As `Solver/Type` spells it.
  virtual std::string name() const = 0;

  /// out = Σ S_k in T_kᵀ, with no regard to Dirichlet conditions. The T_k may be rectangular, and
  /// `out` is resized to fit.
  virtual void apply(const KroneckerSum& sum, const Field& in, Field& out) = 0;

  /// Prepares a slab system or, with 1 × 1 matrices, a projection. Several may be alive at once,
  /// none longer than the backend. Costly set-up is shared between systems of similar scale, so an
  /// adaptive run can afford a call for each new slab length.
  virtual std::unique_ptr<LinearSystem> prepare(const KroneckerSum& sum) = 0;
};

}  // namespace slabwise
