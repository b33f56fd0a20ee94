#include "solver/matrix_free/schur_system.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <stdexcept>

#include "slabwise/errors.h"
#include "solver/matrix_free/decompositions.h"
#include "support/dense.h"

namespace slabwise::matrix_free {
namespace {

[[noreturn]] void refuse(const std::string& reason) {
  throw RunError("The matrix-free solver cannot take this method: " + reason +
                 ". Set Solver/Type = assembled.");
}

std::vector<int> diagonal_blocks(const Matrix& form) {
  std::vector<int> blocks;
  for (Eigen::Index row = 0; row < form.rows(); row += blocks.back()) {
    blocks.push_back(row + 1 < form.rows() && form(row + 1, row) != 0.0 ? 2 : 1);
  }
  return blocks;
}

double typical_size(const Matrix& time) {
  const double mean = mean_eigenvalue_size(time);
  return mean > 0.0 ? mean : time.cwiseAbs().maxCoeff();
}

/// One of each conjugate pair.
std::vector<std::complex<double>> complex_eigenvalues(const Matrix& form,
                                                      const std::vector<int>& blocks) {
  std::vector<std::complex<double>> eigenvalues;
  Eigen::Index row = 0;
  for (const int size : blocks) {
    if (size == 2) {
      const Eigen::Matrix2d block = form.block<2, 2>(row, row);
      const double half_gap = 0.5 * (block(0, 0) - block(1, 1));
      eigenvalues.emplace_back(0.5 * block.trace(), std::sqrt(std::abs(half_gap * half_gap +
                                                                       block(0, 1) * block(1, 0))));
    }
    row += size;
  }
  return eigenvalues;
}

Matrix stiffness_inverse(const Matrix& time) {
  try {
    return inverse_of(time);
  } catch (const std::invalid_argument&) {
    refuse("the time matrix of its stiffness form is singular");
  }
}

}  // namespace

TimeMatrices time_matrices(const KroneckerSum& sum) {
  TimeMatrices time;
  for (const KroneckerTerm& term : sum) {
    if (term.form == Form::mass) {
      time.mass = term.time;
    } else if (term.form == Form::stiffness) {
      time.stiffness = term.time;
    } else if (term.form == Form::damping) {
      time.damping = term.time;
    } else {
      refuse("it has forms other than mass, stiffness and damping");
    }
  }
  return time;
}

SchurSystem::SchurSystem(const KroneckerSum& sum, const FormSizes& sizes) {
  const TimeMatrices given = time_matrices(sum);
  const Eigen::Index size = sum.at(0).time.rows();
  const Matrix identity = Matrix::Identity(size, size);
  const bool has_stiffness = !given.stiffness.isZero(0.0);
  const Matrix inverse = has_stiffness ? stiffness_inverse(given.stiffness) : identity;

  const RealSchur schur =
      real_schur(given.mass.size() > 0 ? Matrix(given.mass * inverse) : Matrix(0.0 * identity));
  rotation = schur.vectors;
  blocks = diagonal_blocks(schur.form);
  time.mass = schur.form;
  weights.mass = typical_size(time.mass);
  if (given.damping.size() > 0 && sizes.damping > 0.0) {
    time.damping = rotation.transpose() * given.damping * inverse * rotation;
    weights.damping = typical_size(time.damping);
  }
  weights.stiffness = has_stiffness ? 1.0 : 0.0;

  const double scale = std::max({weights.mass * sizes.mass, weights.stiffness * sizes.stiffness,
                                 weights.damping * sizes.damping});
  weights = {weights.mass / scale, weights.stiffness / scale, weights.damping / scale};
  time.mass /= scale;
  time.damping /= scale;
  if (has_stiffness) {
    time.stiffness = weights.stiffness * identity;
  }
  to_solution = (inverse * rotation).transpose() / scale;
}

double SchurSystem::widest_argument() const {
  double widest = 0.0;
  for (const std::complex<double> eigenvalue : complex_eigenvalues(time.mass, blocks)) {
    widest = std::max(widest, std::arg(eigenvalue));
  }
  return widest * 180.0 / M_PI;
}

SchurSystem SchurSystem::damped(double degrees) const {
  double shift = 0.0;
  for (const std::complex<double> eigenvalue : complex_eigenvalues(time.mass, blocks)) {
    const std::complex<double> root = std::sqrt(eigenvalue);
    shift = std::max(shift, root.imag() / std::tan(degrees * M_PI / 360.0) - root.real());
  }
  SchurSystem result = *this;
  if (shift > 0.0 && weights.stiffness > 0.0) {
    result.time.mass += 2.0 * shift * square_root(time.mass);
    result.time.mass.diagonal().array() += shift * shift;
    result.weights.mass = typical_size(result.time.mass);
  }
  return result;
}

}  // namespace slabwise::matrix_free
