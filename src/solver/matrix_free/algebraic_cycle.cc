#include "solver/matrix_free/algebraic_cycle.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "kernels/simd.h"
#include "solver/matrix_free/decompositions.h"
#include "support/dense.h"

namespace slabwise::matrix_free {
namespace {

/// Below this ratio of stiffness to mass on the diagonal, Gauss–Seidel needs no coarser level.
constexpr double mass_dominates = 2.0;

/// Before and again after the coarser levels. The second sweep is repaid in fewer iterations.
constexpr int sweeps = 2;

/// Rounds to a power of 2^(1/16), so that rows can share the inverses of their diagonal blocks.
double rounded(double share) {
  return share > 1e-9 ? std::exp2(std::round(16.0 * std::log2(share)) / 16.0) : 0.0;
}

/// Where T has eigenvalues with a negative real part, plain Gauss–Seidel amplifies the modes near
/// resonance. Turning the stiffness on the diagonal a little towards those eigenvalues makes it
/// damp them; the factors are near the best that a local Fourier analysis finds.
Matrix relaxed_identity(const SchurSystem& system) {
  const double turn = 0.45 * std::clamp(system.widest_argument() / 60.0 - 1.0, 0.0, 1.3);
  Matrix time = (1.0 - 0.5 * turn) * Matrix::Identity(system.modes(), system.modes());
  if (turn > 0.0) {
    time += turn * square_root(system.time.mass / system.weights.mass);
  }
  return time;
}

int padded(int modes, int lanes) {
  return (modes + lanes - 1) / lanes * lanes;
}

}  // namespace

template <typename Number>
AlgebraicCycle<Number>::AlgebraicCycle(AlgebraicLevels& levels, const SchurSystem& system)
    : free_(levels.free),
      modes_(system.modes()),
      width_(padded(modes_, kernels::simd<Number>().row_lanes)),
      stiffness_factor_(static_cast<Number>(system.weights.stiffness * levels.units.stiffness)) {
  append(levels.units.mass * system.time.mass, mass_time_);
  append(levels.units.damping * system.time.damping, damping_time_);
  while (AlgebraicLevels::Level* level = levels.level(stages_.size())) {
    const kernels::Array<Number> zeros(level->layout.local() * width_);
    stages_.push_back({level, &level->entries<Number>(), {}, {}, zeros, zeros, zeros});
    if (level->stiffness_to_mass * stiffness_factor_ <
        mass_dominates * system.weights.mass * levels.units.mass) {
      break;
    }
  }
  invert_diagonals(system, levels.units);
}

template <typename Number>
void AlgebraicCycle<Number>::append(const Matrix& time, kernels::Array<Number>& matrices) const {
  for (Eigen::Index column = 0; column < time.cols(); ++column) {
    matrices.insert(matrices.end(), time.col(column).data(), time.col(column).data() + modes_);
    matrices.resize(matrices.size() + width_ - modes_);
  }
}

template <typename Number>
void AlgebraicCycle<Number>::invert_diagonals(const SchurSystem& system, const FormSizes& units) {
  const FormSizes& weights = system.weights;
  const FormEntries in_units(weights.mass * units.mass, weights.stiffness * units.stiffness,
                             weights.damping * units.damping);
  const Matrix stiffness_time = relaxed_identity(system);
  const auto block = [&](const std::array<double, 3>& shares) {
    Matrix sum = shares[1] * stiffness_time;
    if (shares[0] > 0.0) {
      sum += shares[0] / weights.mass * system.time.mass;
    }
    if (shares[2] > 0.0) {
      sum += shares[2] / weights.damping * system.time.damping;
    }
    return sum;
  };

  std::map<std::array<double, 3>, std::uint32_t> known;
  for (Stage& stage : stages_) {
    for (const FormEntries& diagonal : stage.level->diagonal) {
      const FormEntries terms = (in_units * diagonal).max(0.0);
      const double scale = terms.maxCoeff();
      // A row of zeros has no inverse, and is left alone.
      const std::array<double, 3> shares =
          scale > 0.0 ? std::array{rounded(terms[0] / scale), rounded(terms[1] / scale),
                                   rounded(terms[2] / scale)}
                      : std::array{0.0, 1.0, 0.0};
      const auto [entry, is_new] = known.try_emplace(shares, known.size());
      if (is_new) {
        append(inverse_of(block(shares)), inverses_);
      }
      stage.inverse_of_row.push_back(entry->second);
      stage.scale_of_row.push_back(static_cast<Number>(scale > 0.0 ? 1.0 / scale : 0.0));
    }
  }
}

template <typename Number>
kernels::SparseSystem<Number> AlgebraicCycle<Number>::system_of(const Stage& stage) const {
  return {&stage.level->pattern,
          stage.entries->mass.data(),
          stage.entries->stiffness.data(),
          damping_time_.empty() ? nullptr : stage.entries->damping.data(),
          modes_,
          width_,
          mass_time_.data(),
          damping_time_.data(),
          stiffness_factor_,
          inverses_.data(),
          stage.inverse_of_row.data(),
          stage.scale_of_row.data()};
}

template <typename Number>
void AlgebraicCycle<Number>::update_ghosts(Stage& stage) const {
  Number* owned = stage.solution.data();
  stage.level->ghosts.update_ghosts(owned, owned + stage.level->layout.owned * width_, width_);
}

template <typename Number>
void AlgebraicCycle<Number>::smooth(Stage& stage, bool forward) const {
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    kernels::simd<Number>().gauss_seidel(system_of(stage), forward, stage.right_side.data(),
                                         stage.solution.data());
    update_ghosts(stage);
  }
}

template <typename Number>
void AlgebraicCycle<Number>::improve(std::size_t index) {
  const kernels::Simd<Number>& simd = kernels::simd<Number>();
  Stage& fine = stages_[index];
  smooth(fine, true);
  if (index + 1 < stages_.size()) {
    Stage& coarse = stages_[index + 1];
    const AlgebraicLevels::Level& level = *coarse.level;
    const Number* prolongator = coarse.entries->prolongator.data();
    Number* load = coarse.right_side.data();
    std::fill(coarse.right_side.begin(), coarse.right_side.end(), Number(0));
    std::fill(coarse.solution.begin(), coarse.solution.end(), Number(0));

    simd.sparse_residual(system_of(fine), fine.right_side.data(), fine.solution.data(),
                         fine.residual.data());
    simd.sparse_multiply(level.prolongator, prolongator, true, width_, fine.residual.data(), load);
    level.ghosts.add_to_owners(load, load + level.layout.owned * width_, width_);

    improve(index + 1);
    simd.sparse_multiply(level.prolongator, prolongator, false, width_, coarse.solution.data(),
                         fine.solution.data());
    update_ghosts(fine);
  }
  smooth(fine, false);
}

template <typename Number>
void AlgebraicCycle<Number>::apply(const Number* right_side, Number* solution) {
  Stage& finest = stages_.front();
  const std::size_t modes = modes_;
  for (std::size_t row = 0; row < free_.size(); ++row) {
    std::copy_n(right_side + free_[row] * modes, modes, &finest.right_side[row * width_]);
  }
  std::fill(finest.solution.begin(), finest.solution.end(), Number(0));

  improve(0);
  for (std::size_t row = 0; row < free_.size(); ++row) {
    std::copy_n(&finest.solution[row * width_], modes, solution + free_[row] * modes);
  }
}

template class AlgebraicCycle<float>;
template class AlgebraicCycle<double>;

}  // namespace slabwise::matrix_free
