#include "study/amplification.h"

#include <Eigen/LU>
#include <Eigen/SVD>
#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <limits>

namespace slabwise {
namespace {

using Function = std::function<double(double)>;

/// The square of half the difference of two eigenvalues: negative for a complex pair. This form
/// keeps its digits where they collide, which trace²/4 − determinant does not.
double discriminant(const Matrix& map) {
  return std::pow((map(0, 0) - map(1, 1)) / 2.0, 2) + map(0, 1) * map(1, 0);
}

/// The eigenvalue of the larger modulus, or the one in the upper half plane.
std::complex<double> leading_eigenvalue(const Matrix& map) {
  if (map.rows() == 1)
    return map(0, 0);
  const double mean = map.trace() / 2.0;
  const double square = discriminant(map);
  if (square < 0.0)
    return {mean, std::sqrt(-square)};
  return mean + std::copysign(std::sqrt(square), mean);
}

/// Golden sections down to rounding. Boost's search stops at half the digits, wider than a band.
double maximum_between(const Function& f, double low, double high) {
  const double ratio = (3.0 - std::sqrt(5.0)) / 2.0;
  double best = low + ratio * (high - low);
  double best_value = f(best);
  while (high - low > 1e-13 * high) {
    const bool rightward = high - best > best - low;
    const double next = best + ratio * ((rightward ? high : low) - best);
    const double value = f(next);
    if (value > best_value) {
      (rightward ? low : high) = best;
      best = next;
      best_value = value;
    } else {
      (rightward ? high : low) = next;
    }
  }
  return best;
}

/// The local maxima of `f` that `grid` brackets, and that stand out of the rounding.
std::vector<double> peaks(const Function& f, const std::vector<double>& grid) {
  std::vector<double> values(grid.size());
  std::transform(grid.begin(), grid.end(), values.begin(), f);
  std::vector<double> found;
  for (std::size_t i = 1; i + 1 < grid.size(); ++i) {
    const auto [lower, higher] = std::minmax(values[i - 1], values[i + 1]);
    if (values[i] >= higher && values[i] > lower + Amplification::resolution)
      found.push_back(maximum_between(f, grid[i - 1], grid[i + 1]));
  }
  return found;
}

double edge_between(const std::function<bool(double)>& grows, double inside, double outside) {
  while (std::abs(inside - outside) > 1e-14 * inside) {
    const double middle = (inside + outside) / 2.0;
    (grows(middle) ? inside : outside) = middle;
  }
  return inside;
}

}  // namespace

Amplification::Amplification(const Method& method, int degree, const ModeSettings& settings)
    : equation_(method.equation),
      settings_(settings),
      system_(make_slab_system(method, degree, 1.0,
                               method.uses_weight_decay ? settings.weight_decay : 0.0)) {}

double Amplification::symbol(Form form, double z) const {
  const double stiffness = equation_ == Equation::heat ? z : z * z;
  const auto part = [&](Part which) {
    return which == Part::inertia ? 1.0 : which == Part::elastic ? stiffness : 0.0;
  };
  switch (form.kind) {
    case Form::identity:
    case Form::mass:
      return 1.0;
    case Form::stiffness:
      return stiffness;
    case Form::cell_residual:
      return part(form.trial) * part(form.test) / (2.0 * settings_.courant);
    case Form::damping:
    case Form::flux_jump:
      break;
  }
  return 0.0;
}

Matrix Amplification::evaluate(const KroneckerSum& sum, double z) const {
  Matrix total = Matrix::Zero(sum.front().time.rows(), sum.front().time.cols());
  for (const KroneckerTerm& term : sum)
    total += symbol(term.form, z) * term.time;
  return total;
}

Matrix Amplification::matrix(double z) const {
  const Matrix reduced = evaluate(system_.reduced, z);
  const Matrix right_sides = -evaluate(system_.rows.forms, z) * system_.from_previous;
  const Vector row_scales = reduced.cwiseAbs().rowwise().maxCoeff().cwiseInverse();
  const Matrix unknowns = Eigen::PartialPivLU<Matrix>(row_scales.asDiagonal() * reduced)
                              .solve(Matrix(row_scales.asDiagonal() * right_sides));
  const Matrix variables = system_.from_unknowns * unknowns + system_.from_previous;

  // Every Legendre polynomial is 1 at the end of the slab.
  const RowVector u = system_.slab.u().modes.colwise().sum() * variables;
  if (equation_ == Equation::heat)
    return Matrix::Constant(1, 1, u(0));
  const RowVector v = system_.slab.v().modes.colwise().sum() * variables;
  Matrix map(2, 2);
  map << u(0), z * u(1), v(0) / z, v(1);
  return map;
}

double Amplification::spectral_radius(double z) const {
  return std::abs(leading_eigenvalue(matrix(z)));
}

std::optional<double> Amplification::error(double z) const {
  const std::complex<double> factor = leading_eigenvalue(matrix(z));
  if (equation_ == Equation::heat)
    return std::abs(factor.real() - std::exp(-z));
  if (factor.imag() == 0.0)
    return std::nullopt;
  // Past half a period a slab, the conjugate eigenvalue may be the one that follows exp(iz).
  const std::complex<double> exact = std::polar(1.0, z);
  return std::min(std::abs(std::arg(factor / exact)), std::abs(std::arg(factor * exact))) / z;
}

std::vector<double> Amplification::scan() const {
  // Eigenvalues meet about once in each π of z, for as long as the degree can follow the mode.
  const double resolved = 4.0 * (system_.slab.degree() + 1);
  std::vector<double> grid{smooth};
  while (grid.back() < stiff) {
    const double z = grid.back();
    grid.push_back(std::min(stiff, z < resolved ? std::min(1.08 * z, z + 0.25) : 1.08 * z));
  }

  std::vector<double> points = peaks([&](double z) { return spectral_radius(z); }, grid);
  if (equation_ == Equation::wave)
    for (const double z : peaks([&](double at) { return discriminant(matrix(at)); }, grid))
      points.push_back(z);
  points.insert(points.end(), grid.begin(), grid.end());
  std::sort(points.begin(), points.end());
  return points;
}

std::vector<Band> Amplification::unstable_bands() const {
  const Function radius = [&](double z) { return spectral_radius(z); };
  const auto grows = [&](double z) { return radius(z) > 1.0 + resolution; };
  const std::vector<double> points = scan();

  std::vector<Band> bands;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!grows(points[i]))
      continue;
    Band band;
    band.from = i == 0 ? smooth : edge_between(grows, points[i], points[i - 1]);
    std::size_t top = i;
    for (; i < points.size() && grows(points[i]); ++i)
      if (radius(points[i]) > radius(points[top]))
        top = i;
    band.to = i == points.size() ? stiff : edge_between(grows, points[i - 1], points[i]);
    band.peak_at = points[top];
    band.peak = radius(band.peak_at);
    bands.push_back(band);
  }
  return bands;
}

double Amplification::condition_number(double highest) const {
  constexpr int samples = 24;
  double largest = 0.0;
  double smallest = std::numeric_limits<double>::infinity();
  for (int i = 0; i <= samples; ++i) {
    const double z = highest * std::pow(static_cast<double>(i) / samples, 2);
    const Vector values =
        Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner>(evaluate(system_.reduced, z))
            .singularValues();
    largest = std::max(largest, values.maxCoeff());
    smallest = std::min(smallest, values.minCoeff());
  }
  return largest / smallest;
}

}  // namespace slabwise
