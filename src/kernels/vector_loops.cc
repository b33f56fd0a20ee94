// Operations on long vectors, each in a single pass over memory.

#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/vector_loops.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {
namespace {

/// Partial sums move to double precision after this many numbers, which also fit the first cache.
constexpr std::size_t stretch = 2048;

template <typename Number>
HWY_INLINE double sum_of_lanes(Pack<Number> value) {
  return hn::GetLane(hn::SumOfLanes(Tag<Number>(), value));
}

/// Adds the products over [begin, end), for `count` vectors at a time and then the remainder.
template <int count, typename Number>
HWY_INLINE void add_dots(const Number* vector, const Number* const* vectors, int left,
                         std::size_t begin, std::size_t end, double* products) {
  for (; left >= count; left -= count, vectors += count, products += count) {
    Pack<Number> sums[count][2];
    SLABWISE_UNROLL
    for (int k = 0; k < count; ++k) {
      sums[k][0] = sums[k][1] = hn::Zero(Tag<Number>());
    }
    for (std::size_t i = begin; i < end; i += 2 * lanes<Number>) {
      SLABWISE_UNROLL
      for (int k = 0; k < count; ++k) {
        sums[k][0] = hn::MulAdd(load(vector + i), load(vectors[k] + i), sums[k][0]);
        sums[k][1] = hn::MulAdd(load(vector + i, 1), load(vectors[k] + i, 1), sums[k][1]);
      }
    }
    SLABWISE_UNROLL
    for (int k = 0; k < count; ++k) {
      products[k] += sum_of_lanes<Number>(sums[k][0] + sums[k][1]);
    }
  }
  if constexpr (count > 1) {
    add_dots<count - 1>(vector, vectors, left, begin, end, products);
  }
}

template <typename Number>
void dots(const Number* vector, const Number* const* vectors, int count, std::size_t size,
          double* products) {
  const std::size_t whole = size - size % (2 * lanes<Number>);
  for (int k = 0; k < count; ++k) {
    products[k] = 0.0;
    for (std::size_t i = whole; i < size; ++i) {
      products[k] += vector[i] * vectors[k][i];
    }
  }
  for (std::size_t begin = 0; begin < whole; begin += stretch) {
    add_dots<4>(vector, vectors, count, begin, HWY_MIN(begin + stretch, whole), products);
  }
}

template <typename Number>
double combine(const Number* factors, const Number* const* vectors, int count, std::size_t size,
               Number* out) {
  constexpr int packs = 4;
  const std::size_t whole = size - size % (packs * lanes<Number>);
  double square = 0.0;
  for (std::size_t begin = 0; begin < whole; begin += stretch) {
    Pack<Number> squares = hn::Zero(Tag<Number>());
    for (std::size_t i = begin; i < HWY_MIN(begin + stretch, whole); i += packs * lanes<Number>) {
      Pack<Number> sums[packs];
      SLABWISE_UNROLL
      for (int j = 0; j < packs; ++j) {
        sums[j] = broadcast(factors[0]) * load(vectors[0] + i, j);
      }
      for (int k = 1; k < count; ++k) {
        SLABWISE_UNROLL
        for (int j = 0; j < packs; ++j) {
          sums[j] = hn::MulAdd(broadcast(factors[k]), load(vectors[k] + i, j), sums[j]);
        }
      }
      Pack<Number> local = hn::Zero(Tag<Number>());
      SLABWISE_UNROLL
      for (int j = 0; j < packs; ++j) {
        store(sums[j], out + i, j);
        local = hn::MulAdd(sums[j], sums[j], local);
      }
      squares = squares + local;
    }
    square += sum_of_lanes<Number>(squares);
  }
  for (std::size_t i = whole; i < size; ++i) {
    Number sum = 0;
    for (int k = 0; k < count; ++k) {
      sum += factors[k] * vectors[k][i];
    }
    out[i] = sum;
    square += sum * sum;
  }
  return square;
}

template <typename Number>
void from_double(const double* HWY_RESTRICT in, double factor, std::size_t size,
                 Number* HWY_RESTRICT out) {
  for (std::size_t i = 0; i < size; ++i) {
    out[i] = static_cast<Number>(factor * in[i]);
  }
}

template <typename Number>
void add_to_double(const Number* HWY_RESTRICT in, double factor, std::size_t size,
                   double* HWY_RESTRICT out) {
  for (std::size_t i = 0; i < size; ++i) {
    out[i] += factor * in[i];
  }
}

/// With the width known, the compiler keeps a row in vector registers. `known` = 0 takes any width.
template <int known, typename Number>
void mix_rows_of(const Number* HWY_RESTRICT time, int rows, int columns,
                 const Number* HWY_RESTRICT in, std::size_t count, bool add,
                 Number* HWY_RESTRICT out) {
  const int width = known > 0 ? known : rows;
  for (; count > 0; --count, in += columns, out += width) {
    Number fixed[HWY_MAX(known, 1)];
    Number* sums = known > 0 ? fixed : out;
    for (int i = 0; i < width; ++i) {
      sums[i] = add ? out[i] : 0;
    }
    for (int j = 0; j < columns; ++j) {
      for (int i = 0; i < width; ++i) {
        sums[i] += time[j * width + i] * in[j];
      }
    }
    for (int i = 0; i < known; ++i) {
      out[i] = sums[i];
    }
  }
}

template <typename Number>
void mix_rows(const Number* time, int rows, int columns, const Number* in, std::size_t count,
              bool add, Number* out) {
  constexpr decltype(&mix_rows<Number>) loops[] = {mix_rows_of<0, Number>, mix_rows_of<1, Number>,
                                                   mix_rows_of<2, Number>, mix_rows_of<3, Number>,
                                                   mix_rows_of<4, Number>, mix_rows_of<5, Number>,
                                                   mix_rows_of<6, Number>};
  loops[rows < 7 ? rows : 0](time, rows, columns, in, count, add, out);
}

}  // namespace

template <typename Number>
void install_vector_loops(Simd<Number>& loops) {
  loops.from_double = from_double<Number>;
  loops.add_to_double = add_to_double<Number>;
  loops.mix_rows = mix_rows<Number>;
  loops.dots = dots<Number>;
  loops.combine = combine<Number>;
}

template void install_vector_loops(Simd<float>&);
template void install_vector_loops(Simd<double>&);

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
