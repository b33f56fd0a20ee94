#include "solver/matrix_free/refined_system.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/parallel.h"

namespace slabwise::matrix_free {
namespace {

/// Its vectors are only allocated as they are used, and most cycles take five iterations.
constexpr int cycle_length = 50;
constexpr double best_float_reach = 2e-6;
/// Float has failed if rounding keeps a cycle from gaining this factor, or if a cycle stagnates.
constexpr double least_float_reach = 0.05;
constexpr double stagnation = 0.5;
/// A cycle aims a little below the target, since the true residual differs from its own.
constexpr double margin = 0.9;

using FieldView = Eigen::Map<Field>;

}  // namespace

void apply_sum(const Forms<double>& forms, const KroneckerSum& sum, const Field& in, Field& out) {
  const Space& space = forms.space;
  const kernels::TimeFactors<double> time = forms.factors(time_matrices(sum));
  Field ghosted = space.ghosted_zeros(time.rows);
  const Field copy = size_of(space.comm()) > 1 ? space.with_ghosts(in) : Field();
  const double* source = size_of(space.comm()) > 1 ? copy.data() : in.data();
  for (const FormGroup<double>& group : forms.groups) {
    if (!sum.empty()) {
      kernels::add_forms(group.batches, time, 1.0, source, ghosted.data());
    }
  }
  out = space.summed(std::move(ghosted));
}

RefinedSystem::RefinedSystem(Hierarchy& hierarchy, const KroneckerSum& sum)
    : hierarchy_(hierarchy),
      space_(hierarchy.finest()),
      sum_(sum),
      system_(sum, hierarchy.sizes()),
      time_(hierarchy.exact<double>().factors(system_.time)),
      size_(space_.dofs.owned * system_.modes()),
      float_reach_(best_float_reach) {
  in_float_.emplace(hierarchy, system_);
}

void RefinedSystem::apply(const Field& in, Field& out) {
  apply_sum(hierarchy_.exact<double>(), sum_, in, out);
  space_.zero_dirichlet_rows(out);
}

double RefinedSystem::norm_of(const double* vector) const {
  double square = 0.0;
  kernels::simd<double>().dots(vector, &vector, 1, size_, &square);
  return std::sqrt(sum_over(space_.comm(), square));
}

void RefinedSystem::update_residual(Iterate& iterate) const {
  std::copy_n(iterate.right_side, size_, iterate.residual);
  hierarchy_.exact<double>().add(time_, -1.0, iterate.solution, iterate.residual);
  clear_dirichlet_rows(space_, system_.modes(), iterate.residual);
  iterate.residual_norm = norm_of(iterate.residual);
}

/// Returns false if float has failed.
bool RefinedSystem::refine_in_float(Iterate& iterate, double target, int max_iterations) {
  while (iterate.residual_norm > target && iterate.iterations < max_iterations) {
    // The digits still wanted are split evenly over as few cycles as can gain them.
    const double before = iterate.residual_norm;
    const double wanted = std::max(margin * target / before, 1e-30);
    const double cycles = std::ceil(std::log(wanted) / std::log(float_reach_));
    const auto outcome = in_float_->correct(
        iterate.residual, before, std::pow(wanted, 1.0 / cycles),
        std::min(cycle_length, max_iterations - iterate.iterations), iterate.solution);
    iterate.iterations += outcome.iterations;
    update_residual(iterate);

    const double gain = iterate.residual_norm / before;
    if (gain > 2.0 * outcome.reduction) {
      float_reach_ = std::max(float_reach_, gain);
    }
    const bool is_sound =
        float_reach_ < least_float_reach && gain < (outcome.strengthened ? 1.0 : stagnation);
    if (!is_sound && !(iterate.residual_norm <= target) && iterate.iterations < max_iterations) {
      return false;
    }
    float_reach_ = std::min(float_reach_, least_float_reach);
  }
  return true;
}

/// Returns whether the residual met the target, or else is all rounding error.
bool RefinedSystem::refine_in_double(Iterate& iterate, double target, int max_iterations) {
  while (iterate.residual_norm > target && iterate.iterations < max_iterations) {
    const double before = iterate.residual_norm;
    const double wanted = margin * target / before;
    const auto outcome = in_double_->correct(
        iterate.residual, before, wanted,
        std::min(cycle_length, max_iterations - iterate.iterations), iterate.solution);
    iterate.iterations += outcome.iterations;
    update_residual(iterate);

    // The system's entries are about 1 at most, so this is the error of forming the residual.
    const double rounding =
        100 * std::numeric_limits<double>::epsilon() * norm_of(iterate.solution);
    if (outcome.reduction <= wanted && iterate.residual_norm > 0.5 * before &&
        iterate.residual_norm <= rounding) {
      return true;
    }
  }
  return iterate.residual_norm <= target;
}

SolveResult RefinedSystem::solve(const Field& right_side, Field& solution, double target,
                                 int max_iterations) {
  const Eigen::Index rows = right_side.rows();
  const int modes = system_.modes();
  Workspace<double>& vectors = hierarchy_.workspace<double>(Hierarchy::Use::refinement);
  const std::size_t ghosted = space_.dofs.local() * modes;
  Iterate iterate{vectors.get(0, ghosted), vectors.get(1, ghosted), vectors.get(2, ghosted), 0.0,
                  0};
  FieldView(iterate.right_side, rows, modes).noalias() = right_side.lazyProduct(system_.rotation);
  const double initial_norm = norm_of(iterate.right_side);
  const auto restart = [&] {
    std::fill_n(iterate.solution, size_, 0.0);
    std::copy_n(iterate.right_side, size_, iterate.residual);
    iterate.residual_norm = initial_norm;
  };
  restart();

  if (in_float_ && !refine_in_float(iterate, target, max_iterations)) {
    in_float_.reset();
    in_double_.emplace(hierarchy_, system_);
    if (!(iterate.residual_norm < initial_norm)) {
      restart();
    }
  }
  const bool converged = in_double_ ? refine_in_double(iterate, target, max_iterations)
                                    : iterate.residual_norm <= target;
  solution.noalias() = FieldView(iterate.solution, rows, modes).lazyProduct(system_.to_solution);
  return {converged, iterate.iterations, iterate.residual_norm};
}

}  // namespace slabwise::matrix_free
