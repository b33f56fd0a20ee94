// Sparse matrices that act on all time modes at once: here the lanes are the modes of one row.

#include "kernels/array.h"
#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/sparse_loops.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {
namespace {

/// Few slabs have modes enough to fill more than 32 bytes.
template <typename Number>
using RowTag = hn::CappedTag<Number, 32 / sizeof(Number)>;
template <typename Number>
using RowPack = hn::Vec<RowTag<Number>>;
template <typename Number>
constexpr int row_lanes = hn::MaxLanes(RowTag<Number>());

/// The products of `count` matrices' row with one vector's worth of modes.
template <int count, typename Number>
HWY_INLINE void multiply_row(const SparsePattern& pattern, const Number* const* matrices,
                             std::size_t row, const Number* in, std::size_t width,
                             RowPack<Number>* products) {
  const RowTag<Number> tag;
  const std::uint32_t* columns = pattern.columns.data();
  const std::size_t end = pattern.starts[row + 1];
  RowPack<Number> others[count];
  SLABWISE_UNROLL
  for (int k = 0; k < count; ++k) {
    products[k] = others[k] = hn::Zero(tag);
  }
  std::size_t entry = pattern.starts[row];
  for (; entry + 1 < end; entry += 2) {
    const RowPack<Number> first = hn::LoadU(tag, in + columns[entry] * width);
    const RowPack<Number> second = hn::LoadU(tag, in + columns[entry + 1] * width);
    SLABWISE_UNROLL
    for (int k = 0; k < count; ++k) {
      products[k] = hn::MulAdd(hn::Set(tag, matrices[k][entry]), first, products[k]);
      others[k] = hn::MulAdd(hn::Set(tag, matrices[k][entry + 1]), second, others[k]);
    }
  }
  SLABWISE_UNROLL
  for (int k = 0; k < count; ++k) {
    if (entry < end) {
      others[k] = hn::MulAdd(hn::Set(tag, matrices[k][entry]),
                             hn::LoadU(tag, in + columns[entry] * width), others[k]);
    }
    products[k] = products[k] + others[k];
  }
}

/// out += factor × matrix · in, for a time matrix.
template <typename Number>
HWY_INLINE void add_time_product(const Number* matrix, int modes, int width, Number factor,
                                 const Number* in, Number* out) {
  const RowTag<Number> tag;
  for (int first = 0; first < width; first += row_lanes<Number>) {
    RowPack<Number> sum = hn::Zero(tag);
    for (int mode = 0; mode < modes; ++mode) {
      sum = hn::MulAdd(hn::Set(tag, in[mode]), hn::LoadU(tag, matrix + mode * width + first), sum);
    }
    hn::StoreU(hn::MulAdd(hn::Set(tag, factor), sum, hn::LoadU(tag, out + first)), tag,
               out + first);
  }
}

/// `scratch` holds two rows.
template <int forms, typename Number>
HWY_INLINE void row_residual(const SparseSystem<Number>& system, std::size_t row,
                             const Number* right_side, const Number* solution, Number* scratch,
                             Number* residual) {
  const RowTag<Number> tag;
  const int width = system.width;
  const Number* const matrices[] = {system.stiffness, system.mass, system.damping};
  for (int first = 0; first < width; first += row_lanes<Number>) {
    RowPack<Number> products[forms];
    multiply_row<forms>(*system.pattern, matrices, row, solution + first, width, products);
    hn::StoreU(hn::NegMulAdd(hn::Set(tag, system.stiffness_factor), products[0],
                             hn::LoadU(tag, right_side + row * width + first)),
               tag, residual + first);
    SLABWISE_UNROLL
    for (int form = 1; form < forms; ++form) {
      hn::StoreU(products[form], tag, scratch + (form - 1) * width + first);
    }
  }
  add_time_product(system.mass_time, system.modes, width, Number(-1), scratch, residual);
  if constexpr (forms == 3) {
    add_time_product(system.damping_time, system.modes, width, Number(-1), scratch + width,
                     residual);
  }
}

template <int forms, typename Number>
void residual_of(const SparseSystem<Number> system, const Number* right_side,
                 const Number* solution, Number* residual) {
  Array<Number> scratch(2 * system.width);
  const std::size_t rows = system.pattern->rows();
  for (std::size_t row = 0; row < rows; ++row) {
    row_residual<forms>(system, row, right_side, solution, scratch.data(),
                        residual + row * system.width);
  }
}

template <typename Number>
void sparse_residual(const SparseSystem<Number>& system, const Number* right_side,
                     const Number* solution, Number* residual) {
  (system.damping ? residual_of<3, Number> : residual_of<2, Number>)(system, right_side, solution,
                                                                     residual);
}

/// The processor does not foresee a backward sweep, in which the entries of a row still run
/// forward.
constexpr std::size_t rows_ahead = 6;

/// Takes any `row`, in the matrix or not.
template <int forms, typename Number>
HWY_INLINE void prefetch_row(const SparseSystem<Number>& system, std::size_t row) {
  const SparsePattern& pattern = *system.pattern;
  if (row >= pattern.rows()) {
    return;
  }
  const Number* const matrices[] = {system.stiffness, system.mass, system.damping};
  for (std::size_t entry = pattern.starts[row]; entry < pattern.starts[row + 1];
       entry += 64 / sizeof(Number)) {
    __builtin_prefetch(&pattern.columns[entry]);
    SLABWISE_UNROLL
    for (int form = 0; form < forms; ++form) {
      __builtin_prefetch(matrices[form] + entry);
    }
  }
}

template <int forms, typename Number>
void relax(const SparseSystem<Number> system, bool forward, const Number* right_side,
           Number* solution) {
  const std::size_t width = system.width;
  Array<Number> scratch(3 * width);
  Number* residual = &scratch[2 * width];
  const std::size_t rows = system.pattern->rows();
  for (std::size_t step = 0; step < rows; ++step) {
    const std::size_t row = forward ? step : rows - 1 - step;
    prefetch_row<forms>(system, forward ? row + rows_ahead : row - rows_ahead);
    row_residual<forms>(system, row, right_side, solution, scratch.data(), residual);
    add_time_product(system.inverses + system.inverse_of_row[row] * width * system.modes,
                     system.modes, system.width, system.scale_of_row[row], residual,
                     solution + row * width);
  }
}

template <typename Number>
void gauss_seidel(const SparseSystem<Number>& system, bool forward, const Number* right_side,
                  Number* solution) {
  (system.damping ? relax<3, Number> : relax<2, Number>)(system, forward, right_side, solution);
}

template <typename Number>
void sparse_multiply(const SparsePattern& pattern, const Number* entries, bool transposed,
                     int width, const Number* in, Number* out) {
  const RowTag<Number> tag;
  const std::size_t rows = pattern.rows();
  const std::size_t stride = width;
  for (std::size_t row = 0; row < rows; ++row) {
    for (int first = 0; first < width; first += row_lanes<Number>) {
      if (transposed) {
        const RowPack<Number> value = hn::LoadU(tag, in + row * stride + first);
        const std::size_t end = pattern.starts[row + 1];
        for (std::size_t entry = pattern.starts[row]; entry < end; ++entry) {
          Number* target = out + pattern.columns[entry] * stride + first;
          hn::StoreU(hn::MulAdd(hn::Set(tag, entries[entry]), value, hn::LoadU(tag, target)), tag,
                     target);
        }
      } else {
        RowPack<Number> product;
        multiply_row<1>(pattern, &entries, row, in + first, stride, &product);
        Number* target = out + row * stride + first;
        hn::StoreU(product + hn::LoadU(tag, target), tag, target);
      }
    }
  }
}

}  // namespace

template <typename Number>
void install_sparse_loops(Simd<Number>& loops) {
  loops.row_lanes = row_lanes<Number>;
  loops.sparse_residual = sparse_residual<Number>;
  loops.gauss_seidel = gauss_seidel<Number>;
  loops.sparse_multiply = sparse_multiply<Number>;
}

template void install_sparse_loops(Simd<float>&);
template void install_sparse_loops(Simd<double>&);

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
