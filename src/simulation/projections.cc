#include "simulation/projections.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/kronecker_algebra.h"
#include "slabwise/errors.h"
#include "solver/gmres.h"
#include "space/coefficient_check.h"
#include "space/functional.h"
#include "space/nodal_values.h"
#include "support/parallel.h"
#include "support/text.h"

namespace slabwise {
namespace {

constexpr double shift = 1e-3;  // ε, over the lowest eigenvalue

Datum times(const Datum& coefficient, const Expression& value, const Datum& function) {
  return {coefficient.value * value, function.place};
}

Field load_of(const Space& space, CellLoop& loop, const std::vector<Density>& densities,
              double time) {
  return Functional(space, densities).integrate(loop, {time}, Matrix::Ones(1, 1));
}

}  // namespace

Projections::Projections(const Space& space, Backend& backend, CellLoop& loop,
                         const SolverSettings& settings)
    : space_(space),
      backend_(backend),
      loop_(loop),
      // An error in the initial data is not reduced by shorter slabs, and these solves are few.
      tolerance_(std::clamp(settings.tolerance / 100.0, 1e-13, 1e-8)),
      max_iterations_(std::max(settings.max_iterations, 1000)) {
  const double diffusivity = check_coefficients(space, loop);
  const double diameter = domain_diameter(space.mesh);
  lowest_eigenvalue_ = diffusivity > 0.0 ? diffusivity / (diameter * diameter) : 1.0;
}

void Projections::release() {
  mass_system_.reset();
  stiffness_system_.reset();
}

Field Projections::with_boundary(Field function, const Field& boundary) const {
  set_dirichlet_rows(space_, boundary, function);
  return function;
}

Field Projections::residual(const KroneckerSum& form, const Field& load, const Field& function) {
  Field result = space_.zeros(1);
  if (space_.norm(function) > 0.0)
    backend_.apply(form, function, result);
  result = load - result;
  space_.zero_dirichlet_rows(result);
  return result;
}

Field Projections::solve(LinearSystem& system, const Field& right_side, double target) {
  Field solution;
  const SolveResult result = system.solve(right_side, solution, target, max_iterations_);
  if (!result.converged)
    throw RunError(
        "the projection of the initial or boundary data reached a relative residual of " +
        rounded_text(result.residual / space_.norm(right_side), 3) + " in " +
        std::to_string(result.iterations) +
        " iterations. Try Solver/Type = direct, above all with a negative Problem/Reaction, or "
        "Discretization/Initial data = interpolation");
  return solution;
}

Field Projections::solve_mass(const Field& load, Field start) {
  const KroneckerSum form = scalar_system(1.0, 0.0);
  const Field right_side = residual(form, load, start);
  const double size = space_.norm(right_side);
  if (size == 0.0)
    return start;
  if (!mass_system_)
    mass_system_ = backend_.prepare(form);
  return start + solve(*mass_system_, right_side, tolerance_ * size);
}

LinearSystem& Projections::stiffness_system() {
  if (!stiffness_system_)
    stiffness_system_ = backend_.prepare(scalar_system(shift * lowest_eigenvalue_, 1.0));
  return *stiffness_system_;
}

/// a(·,·) may be singular, so this iterates with a + ε m. Each step keeps the means, and cuts the
/// error by about ε over the lowest eigenvalue.
Field Projections::solve_stiffness(const Field& load, Field start, double tolerance) {
  const KroneckerSum form = scalar_system(0.0, 1.0);
  Field right_side = residual(form, load, start);
  double size = space_.norm(right_side);
  if (size == 0.0)
    return start;
  // A constant has a load of 0, and the target must not follow that down into the rounding error.
  Field floor;
  backend_.apply(scalar_system(lowest_eigenvalue_, 0.0), start, floor);
  const double scale = std::max({size, space_.norm(load), space_.norm(floor)});
  const double target = tolerance * scale;

  for (double before = 4.0 * size; size > target && size < 0.9 * before;) {
    start += solve(stiffness_system(), right_side, std::max(target / 2.0, 1e-7 * size));
    right_side = residual(form, load, start);
    before = std::exchange(size, space_.norm(right_side));
  }
  if (!is_solved(size, target, scale))
    throw RunError("the Ritz projection stalled at a relative residual of " +
                   rounded_text(size / scale, 3) +
                   ": a negative Problem/Reaction or Boundary/Robin may have made it singular. Try "
                   "Discretization/Initial data = interpolation");
  return start;
}

Field Projections::mass(const std::vector<Datum>& function, double time, const Field& boundary) {
  std::vector<Density> densities;
  for (int i = 0; i < static_cast<int>(function.size()); ++i)
    densities.push_back(
        {times(space_.physics.materials[i].mass, function[i].value, function[i]), i});
  return solve_mass(load_of(space_, loop_, densities, time),
                    with_boundary(space_.zeros(1), boundary));
}

Field Projections::mass(const Field& function, const Field& boundary) {
  return function +
         solve_mass(space_.zeros(1),
                    with_boundary(space_.zeros(1), boundary - dirichlet_rows(space_, function)));
}

Field Projections::ritz(const std::vector<Datum>& function, double time, const Field& in_mass) {
  const Physics& physics = space_.physics;
  std::vector<Density> densities;
  for (int i = 0; i < static_cast<int>(function.size()); ++i) {
    const Datum& u = function[i];
    densities.push_back({times(physics.materials[i].reaction, u.value, u), i});
    for (int j = 0; j < space_.mesh.dimension(); ++j) {
      const Expression slope = u.value.derivative(static_cast<Variable>(j));
      densities.push_back({times(physics.materials[i].stiffness, slope, u), i, -1, j});
    }
    for (int j = 0; j < static_cast<int>(physics.boundaries.size()); ++j)
      densities.push_back({times(physics.boundaries[j].robin, u.value, u), i, j});
  }
  Field result = solve_stiffness(load_of(space_, loop_, densities, time), in_mass, tolerance_);

  // Inexact solves let the mean drift.
  if (physics.floats()) {
    const Field ones = Field::Ones(result.rows(), 1);
    Field weights;
    backend_.apply(scalar_system(1.0, 0.0), ones, weights);
    result.array() += space_.dot(weights, in_mass - result) / space_.dot(weights, ones);
  }
  return result;
}

bool Projections::has_loose_constant() {
  // One step of inverse iteration leaves the mean of a ramp on each loose part, and little else.
  Field offsets = node_coordinates(space_);
  for (Eigen::Index j = 0; j < offsets.cols(); ++j)
    offsets.col(j).array() -=
        min_over(space_.comm(), offsets.rows() > 0 ? offsets.col(j).minCoeff() : HUGE_VAL);
  const Field ramp =
      1.0 + offsets.rowwise().squaredNorm().array() / std::pow(domain_diameter(space_.mesh), 2);
  const Field load =
      -residual(scalar_system(shift * lowest_eigenvalue_, 0.0), space_.zeros(1), ramp);
  const Field left = solve(stiffness_system(), load, 1e-4 * space_.norm(load));
  release();

  const double highest = max_over(space_.comm(), left.size() > 0 ? left.maxCoeff() : 0.0);
  const double lowest = min_over(space_.comm(), left.size() > 0 ? left.minCoeff() : HUGE_VAL);
  return space_.physics.floats() ? highest - lowest > 0.01 : highest > 0.5;
}

Field Projections::harmonic(const Field& boundary, double tolerance) {
  return solve_stiffness(space_.zeros(1), with_boundary(space_.zeros(1), boundary),
                         std::max(tolerance, tolerance_));
}

}  // namespace slabwise
