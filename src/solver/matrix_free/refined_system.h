#pragma once

#include "solver/backend.h"
#include "solver/matrix_free/krylov_cycle.h"

namespace slabwise::matrix_free {

/// Iterative refinement: residuals in double, and corrections by cycles of GMRES in float. A system
/// too ill-conditioned for float shows it by the true residual, and goes on in double.
class RefinedSystem : public LinearSystem {
public:
  /// Collective; `hierarchy` must outlive the system.
  RefinedSystem(Hierarchy& hierarchy, const KroneckerSum& sum);

  void apply(const Field& in, Field& out) override;
  SolveResult solve(const Field& right_side, Field& solution, double target,
                    int max_iterations) override;

private:
  /// The rotated system while it is being solved.
  struct Iterate {
    double* right_side;
    double* solution;
    double* residual;
    double residual_norm;
    int iterations;
  };

  double norm_of(const double* vector) const;
  void update_residual(Iterate& iterate) const;
  bool refine_in_float(Iterate& iterate, double target, int max_iterations);
  bool refine_in_double(Iterate& iterate, double target, int max_iterations);

  Hierarchy& hierarchy_;
  const Space& space_;
  KroneckerSum sum_;
  SchurSystem system_;
  kernels::TimeFactors<double> time_;
  std::size_t size_;
  /// The most that one cycle in float has been seen to gain.
  double float_reach_;
  std::optional<KrylovCycle<float>> in_float_;
  std::optional<KrylovCycle<double>> in_double_;
};

/// out = Σ S_k in T_kᵀ, as Backend::apply has it. Collective.
void apply_sum(const Forms<double>& forms, const KroneckerSum& sum, const Field& in, Field& out);

}  // namespace slabwise::matrix_free
