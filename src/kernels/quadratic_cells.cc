// Affine hexahedra of degree 2 and uniform material, the commonest cells. In the basis of Legendre
// polynomials their mass is diagonal, and so is their stiffness but for the mixed derivatives. The
// change to that basis takes four operations per line, and a whole cell stays in registers.

#include <limits>

#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/quadratic_cells.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

#ifndef SLABWISE_UNROLL_CELL
#define SLABWISE_UNROLL_CELL _Pragma("GCC unroll 27")
#endif

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {
namespace {

constexpr int nodes = 27;
constexpr int steps[] = {1, 3, 9};

// On [0, 1], for ψ = (P0 / 6, P1 / 2, P2 / 3): ∫ ψ_i², ∫ ψ_i'², and ∫ ψ_i ψ_(i+1)'.
constexpr double mass[] = {1.0 / 36, 1.0 / 12, 1.0 / 45};
constexpr double stiffness[] = {0.0, 1.0, 4.0 / 3};
constexpr double slope[] = {1.0 / 6, 1.0 / 3};

constexpr int index_of(int node, int direction) {
  return node / steps[direction] % 3;
}

constexpr double mass_of(int node) {
  return mass[index_of(node, 0)] * mass[index_of(node, 1)] * mass[index_of(node, 2)];
}

/// From nodal values to coefficients of ψ, or the transpose.
template <bool transposed, typename Number>
HWY_INLINE void change_basis(Pack<Number>* cell) {
  const Pack<Number> two = broadcast(Number(2));
  const Pack<Number> four = broadcast(Number(4));
  SLABWISE_UNROLL
  for (int direction = 0; direction < 3; ++direction) {
    SLABWISE_UNROLL_CELL
    for (int node = 0; node < nodes; ++node) {
      if (index_of(node, direction) != 0) {
        continue;
      }
      Pack<Number>& first = cell[node];
      Pack<Number>& middle = cell[node + steps[direction]];
      Pack<Number>& last = cell[node + 2 * steps[direction]];
      const Pack<Number> sum = first + last;
      if constexpr (transposed) {
        const Pack<Number> half = hn::MulSub(two, first, last);
        first = sum - middle;
        last = sum + middle;
        middle = half + half;
      } else {
        const Pack<Number> difference = last - first;
        first = hn::MulAdd(four, middle, sum);
        last = hn::NegMulAdd(two, middle, sum);
        middle = difference;
      }
    }
  }
}

template <typename Number>
void to_legendre(const Number* nodal, int modes, Number* coefficients) {
  for (std::ptrdiff_t first = 0; first < modes * nodes; first += nodes) {
    Pack<Number> cell[nodes];
    SLABWISE_UNROLL_CELL
    for (int node = 0; node < nodes; ++node) {
      cell[node] = load(nodal, first + node);
    }
    change_basis<false, Number>(cell);
    SLABWISE_UNROLL_CELL
    for (int node = 0; node < nodes; ++node) {
      store(cell[node], coefficients, first + node);
    }
  }
}

/// Adds factor × metric_de ∫ ∂_d w ∂_e u for d ≠ e to `values`, in units of the mass.
template <typename Number>
HWY_NOINLINE void add_mixed_derivatives(const Number* metric, Number factor, const Number* u,
                                        int modes, Number* values) {
  for (std::ptrdiff_t first = 0; first < modes * nodes; first += nodes) {
    SLABWISE_UNROLL_CELL
    for (int node = 0; node < nodes; ++node) {
      Pack<Number> sum = hn::Zero(Tag<Number>());
      SLABWISE_UNROLL
      for (int pair = 0; pair < 9; ++pair) {
        const int d = pair / 3;
        const int e = pair % 3;
        const int i = index_of(node, d);
        const int j = index_of(node, e);
        if (d != e && i > 0 && j < 2) {
          const auto weight = static_cast<Number>(slope[i - 1] * slope[j] / (mass[i] * mass[j]));
          sum = hn::MulAdd(broadcast(weight) * load(metric, 2 + d + e),
                           load(u, first + node - steps[d] + steps[e]), sum);
        }
      }
      store(hn::MulAdd(broadcast(factor), sum, load(values, first + node)), values, first + node);
    }
  }
}

/// Whether the mixed derivatives are no more than the rounding errors of a box's geometry.
template <typename Number>
HWY_INLINE bool is_rectangular(const Number* metric) {
  const Pack<Number> least = hn::Min(hn::Min(load(metric, 0), load(metric, 1)), load(metric, 2));
  const Pack<Number> mixed =
      hn::Abs(load(metric, 3)) + hn::Abs(load(metric, 4)) + hn::Abs(load(metric, 5));
  return hn::AllTrue(Tag<Number>(),
                     mixed <= broadcast(8 * std::numeric_limits<Number>::epsilon()) * least);
}

template <typename Number>
void integrate_legendre(Number* values, const Number* metric, Number factor, const Number* u,
                        int modes, Number* nodal) {
  if (factor != 0 && !is_rectangular(metric)) {
    add_mixed_derivatives(metric, factor, u, modes, values);
  }
  Pack<Number> diagonal[nodes];
  SLABWISE_UNROLL_CELL
  for (int node = 0; node < nodes; ++node) {
    diagonal[node] = hn::Zero(Tag<Number>());
    SLABWISE_UNROLL
    for (int direction = 0; direction < 3; ++direction) {
      if (const int i = index_of(node, direction); i > 0) {
        diagonal[node] = hn::MulAdd(broadcast(static_cast<Number>(stiffness[i] / mass[i])),
                                    broadcast(factor) * load(metric, direction), diagonal[node]);
      }
    }
  }

  for (std::ptrdiff_t first = 0; first < modes * nodes; first += nodes) {
    Pack<Number> cell[nodes];
    SLABWISE_UNROLL_CELL
    for (int node = 0; node < nodes; ++node) {
      cell[node] = broadcast(static_cast<Number>(mass_of(node))) *
                   hn::MulAdd(diagonal[node], load(u, first + node), load(values, first + node));
    }
    change_basis<true, Number>(cell);
    SLABWISE_UNROLL_CELL
    for (int node = 0; node < nodes; ++node) {
      store(cell[node], nodal, first + node);
    }
  }
}

}  // namespace

template <typename Number>
void install_quadratic_cells(Simd<Number>& loops) {
  loops.to_legendre = to_legendre<Number>;
  loops.integrate_legendre = integrate_legendre<Number>;
}

template void install_quadratic_cells(Simd<float>&);
template void install_quadratic_cells(Simd<double>&);

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
