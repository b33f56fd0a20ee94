// What the files of SIMD loops share. Highway includes it once for each instruction set.
#if defined(SLABWISE_KERNELS_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SLABWISE_KERNELS_LANES_INL_H
#undef SLABWISE_KERNELS_LANES_INL_H
#else
#define SLABWISE_KERNELS_LANES_INL_H
#endif

#include <hwy/highway.h>

#include "kernels/simd.h"

// Arrays of vectors stay in registers only if every loop over them is unrolled.
#ifndef SLABWISE_UNROLL
#define SLABWISE_UNROLL _Pragma("GCC unroll 16")
#endif

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename Number>
using Tag = hn::ScalableTag<Number>;
template <typename Number>
using Pack = hn::Vec<Tag<Number>>;
template <typename Number>
constexpr std::ptrdiff_t lanes = hn::MaxLanes(Tag<Number>());

/// Vector number `index` of an array.
template <typename Number>
HWY_INLINE Pack<Number> load(const Number* array, std::ptrdiff_t index = 0) {
  return hn::LoadU(Tag<Number>(), array + index * lanes<Number>);
}

template <typename Number>
HWY_INLINE void store(Pack<Number> value, Number* array, std::ptrdiff_t index = 0) {
  hn::StoreU(value, Tag<Number>(), array + index * lanes<Number>);
}

template <typename Number>
HWY_INLINE Pack<Number> broadcast(Number value) {
  return hn::Set(Tag<Number>(), value);
}

// Each fills in the members of `loops` that its file defines.
template <typename Number>
void install_sweeps(Simd<Number>& loops);
template <typename Number>
void install_gather(Simd<Number>& loops);
template <typename Number>
void install_time_loops(Simd<Number>& loops);
template <typename Number>
void install_point_loops(Simd<Number>& loops);
template <typename Number>
void install_vector_loops(Simd<Number>& loops);
template <typename Number>
void install_sparse_loops(Simd<Number>& loops);
template <typename Number>
void install_quadratic_cells(Simd<Number>& loops);

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
