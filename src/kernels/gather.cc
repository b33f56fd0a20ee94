// Between global vectors, where the modes of an unknown are neighbours, and batches, where the
// cells are. Both ways move 16 bytes of modes for each cell and transpose them in registers.

#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/gather.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR

template <typename Number>
constexpr int block = 1;

template <typename Number>
HWY_INLINE void transpose(Pack<Number>* /*packs*/) {}

template <int count, class D, typename Number>
HWY_INLINE hn::Vec<D> load_blocks(D tag, const Number* global, const std::uint32_t* rows,
                                  std::size_t width) {
  return hn::LoadU(tag, global + *rows * width);
}

template <int count, class D, typename Number>
HWY_INLINE void add_blocks(D tag, hn::Vec<D> value, Number* global, const std::uint32_t* rows,
                           std::size_t width) {
  hn::StoreU(value + load_blocks<count>(tag, global, rows, width), tag, global + *rows * width);
}

#else

template <typename Number>
constexpr int block = 16 / sizeof(Number);

/// Transposes the square that each block of 16 bytes forms across `packs`.
template <typename Number>
HWY_INLINE void transpose(Pack<Number>* packs) {
  const Tag<Number> tag;
  const Tag<double> pairs;
  if constexpr (block<Number> == 2) {
    const Pack<Number> lower = hn::InterleaveLower(tag, packs[0], packs[1]);
    packs[1] = hn::InterleaveUpper(tag, packs[0], packs[1]);
    packs[0] = lower;
  } else {
    const auto lower01 = hn::BitCast(pairs, hn::InterleaveLower(tag, packs[0], packs[1]));
    const auto lower23 = hn::BitCast(pairs, hn::InterleaveLower(tag, packs[2], packs[3]));
    const auto upper01 = hn::BitCast(pairs, hn::InterleaveUpper(tag, packs[0], packs[1]));
    const auto upper23 = hn::BitCast(pairs, hn::InterleaveUpper(tag, packs[2], packs[3]));
    packs[0] = hn::BitCast(tag, hn::InterleaveLower(pairs, lower01, lower23));
    packs[1] = hn::BitCast(tag, hn::InterleaveUpper(pairs, lower01, lower23));
    packs[2] = hn::BitCast(tag, hn::InterleaveLower(pairs, upper01, upper23));
    packs[3] = hn::BitCast(tag, hn::InterleaveUpper(pairs, upper01, upper23));
  }
}

/// Each block comes from the row of the lane at which it starts.
template <int count, class D, typename Number>
HWY_INLINE hn::Vec<D> load_blocks(D tag, const Number* global, const std::uint32_t* rows,
                                  std::size_t width) {
  constexpr int size = hn::MaxLanes(D());
  if constexpr (size == block<Number> && count == 1) {
    return hn::Set(tag, global[*rows * width]);
  } else if constexpr (size == block<Number>) {
    return hn::LoadU(tag, global + *rows * width);
  } else {
    const hn::Half<D> half;
    return hn::Combine(tag, load_blocks<count>(half, global, rows + size / 2, width),
                       load_blocks<count>(half, global, rows, width));
  }
}

/// Touches just `count` numbers: a store that overlaps the next row would stall that row's load.
template <int count, class D, typename Number>
HWY_INLINE void add_first(D tag, hn::Vec<D> value, Number* row) {
  constexpr int size = hn::MaxLanes(D());
  if constexpr (count == size) {
    hn::StoreU(value + hn::LoadU(tag, row), tag, row);
  } else {
    const hn::Half<D> half;
    add_first<HWY_MIN(count, size / 2)>(half, hn::LowerHalf(half, value), row);
    if constexpr (count > size / 2) {
      add_first<count - size / 2>(half, hn::UpperHalf(half, value), row + size / 2);
    }
  }
}

template <int count, class D, typename Number>
HWY_INLINE void add_blocks(D tag, hn::Vec<D> value, Number* global, const std::uint32_t* rows,
                           std::size_t width) {
  constexpr int size = hn::MaxLanes(D());
  if constexpr (size == block<Number>) {
    add_first<count>(tag, value, global + *rows * width);
  } else {
    const hn::Half<D> half;
    add_blocks<count>(half, hn::LowerHalf(half, value), global, rows, width);
    add_blocks<count>(half, hn::UpperHalf(half, value), global, rows + size / 2, width);
  }
}

#endif

/// Gathers `left` modes, `count` at a time and then the remainder.
template <typename Number, int count = block<Number>>
void gather_modes(const Number* global, int width, int left, const std::uint32_t* rows, int nodes,
                  const Number* weights, Number* batch) {
  for (; left >= count; left -= count, global += count, batch += count * nodes * lanes<Number>) {
    for (std::ptrdiff_t node = 0; node < nodes; ++node) {
      Pack<Number> packs[block<Number>];
      SLABWISE_UNROLL
      for (int lane = 0; lane < block<Number>; ++lane) {
        packs[lane] =
            load_blocks<count>(Tag<Number>(), global, rows + node * lanes<Number> + lane, width);
      }
      transpose<Number>(packs);
      const Pack<Number> weight = weights ? load(weights, node) : broadcast(Number(1));
      SLABWISE_UNROLL
      for (int mode = 0; mode < count; ++mode) {
        store(weight * packs[mode], batch, mode * nodes + node);
      }
    }
  }
  if constexpr (count > 1) {
    gather_modes<Number, count - 1>(global, width, left, rows, nodes, weights, batch);
  }
}

template <typename Number, int count = block<Number>>
void scatter_modes(const Number* batch, int width, int left, const std::uint32_t* rows, int nodes,
                   const Number* weights, Number factor, Number* global) {
  for (; left >= count; left -= count, global += count, batch += count * nodes * lanes<Number>) {
    for (std::ptrdiff_t node = 0; node < nodes; ++node) {
      const Pack<Number> weight =
          weights ? broadcast(factor) * load(weights, node) : broadcast(factor);
      Pack<Number> packs[block<Number>];
      SLABWISE_UNROLL
      for (int mode = 0; mode < block<Number>; ++mode) {
        packs[mode] = mode < count ? weight * load(batch, mode * nodes + node) : weight;
      }
      transpose<Number>(packs);
      SLABWISE_UNROLL
      for (int lane = 0; lane < block<Number>; ++lane) {
        add_blocks<count>(Tag<Number>(), packs[lane], global, rows + node * lanes<Number> + lane,
                          width);
      }
    }
  }
  if constexpr (count > 1) {
    scatter_modes<Number, count - 1>(batch, width, left, rows, nodes, weights, factor, global);
  }
}

template <typename Number>
void gather(const Number* global, int modes, const std::uint32_t* rows, int nodes,
            const Number* weights, Number* batch) {
  gather_modes(global, modes, modes, rows, nodes, weights, batch);
}

template <typename Number>
void scatter(const Number* batch, int modes, const std::uint32_t* rows, int nodes,
             const Number* weights, Number factor, Number* global) {
  scatter_modes(batch, modes, modes, rows, nodes, weights, factor, global);
}

}  // namespace

template <typename Number>
void install_gather(Simd<Number>& loops) {
  loops.gather = gather<Number>;
  loops.scatter = scatter<Number>;
}

template void install_gather(Simd<float>&);
template void install_gather(Simd<double>&);

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
