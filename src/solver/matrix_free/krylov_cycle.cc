#include "solver/matrix_free/krylov_cycle.h"

#include <algorithm>
#include <cmath>

#include "support/parallel.h"

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace slabwise::matrix_free {
namespace {

/// A cycle that has not gained this much after so many iterations ends, for a stronger one.
constexpr int patience = 25;
constexpr double slow_reduction = 1e-3;

/// Far from a source the residual sinks below the normal numbers, where many processors are a
/// hundred times slower. While this lives, such numbers are 0.
class FlushToZero {
public:
#if defined(__SSE2__)
  FlushToZero() {
    _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON);
  }
  ~FlushToZero() {
    _mm_setcsr(saved_);
  }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;

private:
  unsigned saved_ = _mm_getcsr();
#endif
};

/// The small least-squares problem of GMRES, kept triangular by Givens rotations.
class LeastSquares {
public:
  double residual() const { return std::abs(right_side_.back()); }

  /// Takes the next column of the Hessenberg matrix, unless it is of no use.
  bool add(Vector column) {
    const auto last = static_cast<Eigen::Index>(columns_.size());
    for (Eigen::Index i = 0; i < last; ++i) {
      const auto [cosine, sine] = rotations_[i];
      const double upper = cosine * column[i] + sine * column[i + 1];
      column[i + 1] = cosine * column[i + 1] - sine * column[i];
      column[i] = upper;
    }
    const double length = std::hypot(column[last], column[last + 1]);
    if (!std::isnormal(length)) {
      return false;
    }
    const auto [cosine, sine] =
        rotations_.emplace_back(column[last] / length, column[last + 1] / length);
    column[last] = length;
    columns_.push_back(std::move(column));
    right_side_.push_back(-sine * right_side_[last]);
    right_side_[last] *= cosine;
    return true;
  }

  Vector solution() const {
    const auto size = static_cast<Eigen::Index>(columns_.size());
    Vector weights = Eigen::Map<const Vector>(right_side_.data(), size);
    for (Eigen::Index i = size - 1; i >= 0; --i) {
      weights[i] /= columns_[i][i];
      weights.head(i) -= weights[i] * columns_[i].head(i);
    }
    return weights;
  }

private:
  std::vector<Vector> columns_;
  std::vector<std::pair<double, double>> rotations_;
  std::vector<double> right_side_{1.0};
};

template <typename Number>
using ArrayView = Eigen::Map<Eigen::Array<Number, Eigen::Dynamic, 1>>;

}  // namespace

template <typename Number>
KrylovCycle<Number>::KrylovCycle(Hierarchy& hierarchy, const SchurSystem& system)
    : forms_(hierarchy.exact<Number>()),
      time_(forms_.factors(system.time)),
      preconditioner_(hierarchy, system),
      workspace_(hierarchy.workspace<Number>(Hierarchy::Use::krylov)),
      modes_(system.modes()),
      size_(forms_.space.dofs.owned * modes_) {}

template <typename Number>
Number* KrylovCycle<Number>::new_vector(std::size_t index) {
  return workspace_.get(index, forms_.space.dofs.local() * modes_);
}

/// One Arnoldi step, on I − A P and not on A P: the Krylov space is the same, but the new vector
/// does not nearly repeat the last. So one pass of classical Gram–Schmidt is enough, even in float.
template <typename Number>
Vector KrylovCycle<Number>::extend(std::vector<Number*>& basis, std::vector<Number*>& directions) {
  const kernels::Simd<Number>& simd = kernels::simd<Number>();
  const Space& space = forms_.space;
  const int count = static_cast<int>(basis.size());
  Number* direction = directions.emplace_back(new_vector(2 * basis.size() - 1));
  Number* next = new_vector(2 * basis.size());
  preconditioner_.apply(basis.back(), direction);
  std::copy_n(basis.back(), size_, next);
  forms_.add(time_, -1, direction, next);
  clear_dirichlet_rows(space, modes_, next);

  Vector column(count + 1);
  simd.dots(next, basis.data(), count, size_, column.data());
  sum_over(space.comm(), column.data(), count);
  std::vector<Number> factors(count + 1, 1);
  std::transform(column.data(), column.data() + count, factors.begin(), std::negate<>());
  basis.push_back(next);
  column[count] = std::sqrt(
      sum_over(space.comm(), simd.combine(factors.data(), basis.data(), count + 1, size_, next)));
  if (column[count] > 0.0) {
    const auto factor = static_cast<Number>(1.0 / column[count]);
    simd.combine(&factor, &next, 1, size_, next);
  }
  column = -column;
  column[count - 1] += 1.0;
  return column;
}

template <typename Number>
void KrylovCycle<Number>::add_combination(const std::vector<Number*>& directions,
                                          const Vector& weights, double factor, Number* scratch,
                                          double* solution) const {
  if (weights.size() == 0) {
    return;
  }
  const std::vector<Number> factors(weights.data(), weights.data() + weights.size());
  kernels::simd<Number>().combine(factors.data(), directions.data(),
                                  static_cast<int>(factors.size()), size_, scratch);
  ArrayView<double>(solution, size_) +=
      factor * ArrayView<Number>(scratch, size_).template cast<double>();
}

template <typename Number>
typename KrylovCycle<Number>::Outcome KrylovCycle<Number>::correct(const double* residual,
                                                                   double norm, double reduction,
                                                                   int max_iterations,
                                                                   double* solution) {
  [[maybe_unused]] const FlushToZero flush;
  std::vector<Number*> basis{new_vector(0)};
  std::vector<Number*> directions;
  ArrayView<Number>(basis[0], size_) =
      (Eigen::Map<const Eigen::ArrayXd>(residual, size_) * (1.0 / norm)).template cast<Number>();

  LeastSquares least_squares;
  Outcome outcome;
  while (outcome.iterations < max_iterations && least_squares.residual() > reduction) {
    ++outcome.iterations;
    if (!least_squares.add(extend(basis, directions))) {
      break;
    }
    if (outcome.iterations == patience &&
        least_squares.residual() > std::max(reduction, slow_reduction) &&
        preconditioner_.strengthen()) {
      outcome.strengthened = true;
      break;
    }
  }
  add_combination(directions, least_squares.solution(), norm, basis[0], solution);
  outcome.reduction = least_squares.residual();
  return outcome;
}

template class KrylovCycle<float>;
template class KrylovCycle<double>;

}  // namespace slabwise::matrix_free
