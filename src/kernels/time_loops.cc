// Products and solves in time at each point of a batch. The number of modes is known only at run
// time, so the loops keep several points in registers instead.

#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/time_loops.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {
namespace {

/// Mixes the points from `point` on, `count` at a time and then the remainder.
template <int count, typename Number>
HWY_INLINE void mix_points(const Number* entries, int first, int end, const Number* coefficient,
                           std::ptrdiff_t step, const Number* in, std::ptrdiff_t point,
                           std::ptrdiff_t points, bool add, Number* out) {
  for (; point + count <= points; point += count) {
    Pack<Number> sums[count];
    SLABWISE_UNROLL
    for (int i = 0; i < count; ++i) {
      sums[i] = hn::Zero(Tag<Number>());
    }
    const Number* mode = in + (first * points + point) * lanes<Number>;
    for (int column = first; column < end; ++column, mode += points * lanes<Number>) {
      const Pack<Number> entry = broadcast(entries[column]);
      SLABWISE_UNROLL
      for (int i = 0; i < count; ++i) {
        sums[i] = hn::MulAdd(entry, load(mode, i), sums[i]);
      }
    }
    SLABWISE_UNROLL
    for (int i = 0; i < count; ++i) {
      const Pack<Number> factor = load(coefficient, (point + i) * step);
      store(add ? hn::MulAdd(factor, sums[i], load(out, point + i)) : factor * sums[i], out,
            point + i);
    }
  }
  if constexpr (count > 1) {
    mix_points<count / 3>(entries, first, end, coefficient, step, in, point, points, add, out);
  }
}

template <typename Number>
void mix_modes(const TimeMatrix<Number>& time, const Number* coefficient, bool uniform,
               const Number* in, int points, bool add, Number* out) {
  for (int row = 0; row < time.rows; ++row, out += points * lanes<Number>) {
    const Number* entries = &time.entries[row * time.columns];
    const auto [first, end] = time.spans[row];
    if (uniform) {
      mix_points<9>(entries, first, end, coefficient, 0, in, 0, points, add, out);
    } else {
      mix_points<9>(entries, first, end, coefficient, 1, in, 0, points, add, out);
    }
  }
}

/// One step of back substitution, for the block of `size` modes that starts at `row`.
template <int size, int count, typename Number>
HWY_INLINE void solve_block(const Number* matrix, int modes, int row, const Number* shifts,
                            std::ptrdiff_t point, std::ptrdiff_t points, Number* data) {
  const Number* entries = matrix + row * modes * lanes<Number>;
  for (; point + count <= points; point += count) {
    Number* own = data + (row * points + point) * lanes<Number>;
    Pack<Number> sums[size][count];
    SLABWISE_UNROLL
    for (int i = 0; i < size * count; ++i) {
      sums[i / count][i % count] = load(own, i / count * points + i % count);
    }
    const Number* solved = own + size * points * lanes<Number>;
    for (int column = row + size; column < modes; ++column, solved += points * lanes<Number>) {
      SLABWISE_UNROLL
      for (int i = 0; i < size * count; ++i) {
        Pack<Number>& sum = sums[i / count][i % count];
        sum =
            hn::NegMulAdd(load(entries, i / count * modes + column), load(solved, i % count), sum);
      }
    }
    SLABWISE_UNROLL
    for (int i = 0; i < count; ++i) {
      const Pack<Number> shift = load(shifts, point + i);
      const Pack<Number> a = load(entries, row) + shift;
      if constexpr (size == 1) {
        store(sums[0][i] / a, own, i);
      } else {
        const Pack<Number> b = load(entries, row + 1);
        const Pack<Number> c = load(entries, modes + row);
        const Pack<Number> d = load(entries, modes + row + 1) + shift;
        const Pack<Number> scale = broadcast(Number(1)) / hn::NegMulAdd(b, c, a * d);
        store(scale * hn::NegMulAdd(b, sums[1][i], d * sums[0][i]), own, i);
        store(scale * hn::NegMulAdd(c, sums[0][i], a * sums[1][i]), own, points + i);
      }
    }
  }
  if constexpr (count > 1) {
    solve_block<size, count / 3>(matrix, modes, row, shifts, point, points, data);
  }
}

/// Fills `shifts` with each point's sum of eigenvalues, and returns the number of points.
template <typename Number>
HWY_INLINE int sum_eigenvalues(const Spectrum<Number>& spectrum, Number factor, Number* shifts) {
  const int size = spectrum.line_nodes;
  const Number* eigenvalues = spectrum.eigenvalues;
  store(hn::Zero(Tag<Number>()), shifts);
  int points = 1;
  for (int direction = 0; direction < spectrum.dimension; ++direction, points *= size) {
    for (int node = size - 1; node >= 0; --node) {
      const Pack<Number> value = broadcast(factor) * load(eigenvalues, direction * size + node);
      for (int point = 0; point < points; ++point) {
        store(value + load(shifts, point), shifts, node * points + point);
      }
    }
  }
  return points;
}

template <typename Number>
void solve_in_time(const SchurFactors<Number>& time, const Spectrum<Number>& spectrum,
                   Number* scratch, Number* data) {
  const int modes = time.mass.rows;
  const Pack<Number> mass = load(spectrum.mass);
  const Pack<Number> damping = load(spectrum.damping);
  const Number* mass_entries = time.mass.entries.data();
  const Number* damping_entries = time.damping.empty() ? nullptr : time.damping.entries.data();
  for (int entry = 0; entry < modes * modes; ++entry) {
    const Pack<Number> value = mass * broadcast(mass_entries[entry]);
    store(damping_entries ? hn::MulAdd(damping, broadcast(damping_entries[entry]), value) : value,
          scratch, entry);
  }
  Number* shifts = scratch + modes * modes * lanes<Number>;
  const int points = sum_eigenvalues(spectrum, time.stiffness, shifts);
  int row = modes;
  for (std::size_t block = time.blocks.size(); block-- > 0;) {
    row -= time.blocks[block];
    if (time.blocks[block] == 1) {
      solve_block<1, 9>(scratch, modes, row, shifts, 0, points, data);
    } else {
      solve_block<2, 3>(scratch, modes, row, shifts, 0, points, data);
    }
  }
}

}  // namespace

template <typename Number>
void install_time_loops(Simd<Number>& loops) {
  loops.mix_modes = mix_modes<Number>;
  loops.solve_in_time = solve_in_time<Number>;
}

template void install_time_loops(Simd<float>&);
template void install_time_loops(Simd<double>&);

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
