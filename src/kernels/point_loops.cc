// The geometry at each quadrature point of a batch.

#include <array>

#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/point_loops.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {
namespace {

/// Multiplies the vector at one point of every mode by `matrix`.
template <int dim, typename Number>
HWY_INLINE void multiply_gradients(const Pack<Number> (&matrix)[dim][dim], std::ptrdiff_t modes,
                                   std::ptrdiff_t points, Number* gradients) {
  for (std::ptrdiff_t mode = 0; mode < modes; ++mode, gradients += points * lanes<Number>) {
    Pack<Number> gradient[dim];
    SLABWISE_UNROLL
    for (int j = 0; j < dim; ++j) {
      gradient[j] = load(gradients, j * modes * points);
    }
    SLABWISE_UNROLL
    for (int i = 0; i < dim; ++i) {
      Pack<Number> sum = matrix[i][0] * gradient[0];
      SLABWISE_UNROLL
      for (int j = 1; j < dim; ++j) {
        sum = hn::MulAdd(matrix[i][j], gradient[j], sum);
      }
      store(sum, gradients, i * modes * points);
    }
  }
}

template <int dim, typename Number>
void apply_metric_in(const Number* metric, Number factor, int modes, int points,
                     Number* gradients) {
  for (int point = 0; point < points; ++point, metric += lanes<Number>) {
    Pack<Number> matrix[dim][dim];
    SLABWISE_UNROLL
    for (int i = 0; i < dim; ++i) {
      matrix[i][i] = broadcast(factor) * load(metric, i * points);
      SLABWISE_UNROLL
      for (int j = 0; j < i; ++j) {
        matrix[i][j] = matrix[j][i] = broadcast(factor) * load(metric, (dim + i + j - 1) * points);
      }
    }
    multiply_gradients<dim>(matrix, modes, points, gradients + point * lanes<Number>);
  }
}

template <typename Number>
void apply_metric(int dimension, const Number* metric, bool uniform, Number factor, int modes,
                  int points, Number* gradients) {
  constexpr std::array loops = {apply_metric_in<1, Number>, apply_metric_in<2, Number>,
                                apply_metric_in<3, Number>};
  loops[dimension - 1](metric, factor, uniform ? modes * points : modes, uniform ? 1 : points,
                       gradients);
}

template <int dim, typename Number>
void map_gradients_in(const Number* inverse, bool transposed, int modes, int points,
                      Number* gradients) {
  for (int point = 0; point < points; ++point) {
    Pack<Number> matrix[dim][dim];
    SLABWISE_UNROLL
    for (int i = 0; i < dim; ++i) {
      SLABWISE_UNROLL
      for (int j = 0; j < dim; ++j) {
        matrix[i][j] = load(inverse, (transposed ? i * dim + j : j * dim + i) * points + point);
      }
    }
    multiply_gradients<dim>(matrix, modes, points, gradients + point * lanes<Number>);
  }
}

template <typename Number>
void map_gradients(int dimension, const Number* inverse, bool transposed, int modes, int points,
                   Number* gradients) {
  constexpr std::array loops = {map_gradients_in<1, Number>, map_gradients_in<2, Number>,
                                map_gradients_in<3, Number>};
  loops[dimension - 1](inverse, transposed, modes, points, gradients);
}

template <int dim, typename Vector>
HWY_INLINE Vector cofactor(const Vector* matrix, int i, int j) {
  if constexpr (dim == 1) {
    return hn::Set(hn::DFromV<Vector>(), 1);
  } else if constexpr (dim == 2) {
    const Vector opposite = matrix[(1 - i) * 2 + 1 - j];
    return i == j ? opposite : hn::Neg(opposite);
  } else {
    const Vector* next = matrix + (i + 1) % 3 * 3;
    const Vector* last = matrix + (i + 2) % 3 * 3;
    return hn::MulSub(next[(j + 1) % 3], last[(j + 2) % 3], next[(j + 2) % 3] * last[(j + 1) % 3]);
  }
}

template <int dim, typename Number>
void invert_jacobian_in(const Number* jacobian, int points, Number* determinant, Number* inverse) {
  for (int point = 0; point < points; ++point) {
    Pack<Number> matrix[dim * dim];
    SLABWISE_UNROLL
    for (int entry = 0; entry < dim * dim; ++entry) {
      matrix[entry] = load(jacobian, entry * points + point);
    }
    Pack<Number> volume = matrix[0] * cofactor<dim>(matrix, 0, 0);
    SLABWISE_UNROLL
    for (int j = 1; j < dim; ++j) {
      volume = hn::MulAdd(matrix[j], cofactor<dim>(matrix, 0, j), volume);
    }
    store(volume, determinant, point);
    if (inverse) {
      const Pack<Number> scale = broadcast(Number(1)) / volume;
      SLABWISE_UNROLL
      for (int entry = 0; entry < dim * dim; ++entry) {
        store(scale * cofactor<dim>(matrix, entry / dim, entry % dim), inverse,
              entry * points + point);
      }
    }
  }
}

template <typename Number>
void invert_jacobian(int dimension, const Number* jacobian, int points, Number* determinant,
                     Number* inverse) {
  constexpr std::array loops = {invert_jacobian_in<1, Number>, invert_jacobian_in<2, Number>,
                                invert_jacobian_in<3, Number>};
  loops[dimension - 1](jacobian, points, determinant, inverse);
}

template <typename Number>
void weigh(const Number* weights, int modes, int points, Number* data) {
  for (int mode = 0; mode < modes; ++mode, data += points * lanes<Number>) {
    for (int point = 0; point < points; ++point) {
      store(load(weights, point) * load(data, point), data, point);
    }
  }
}

}  // namespace

template <typename Number>
void install_point_loops(Simd<Number>& loops) {
  loops.apply_metric = apply_metric<Number>;
  loops.map_gradients = map_gradients<Number>;
  loops.invert_jacobian = invert_jacobian<Number>;
  loops.weigh = weigh<Number>;
}

template void install_point_loops(Simd<float>&);
template void install_point_loops(Simd<double>&);

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
