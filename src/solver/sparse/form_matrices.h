#pragma once

#include <array>
#include <vector>

#include "slabwise/matrix.h"
#include "solver/sparse/sparse_forms.h"
#include "space/ghost_exchange.h"

namespace slabwise::sparse {

/// A time matrix for each of the matrices of one pattern. An empty one stands for 0.
using TimeFactors = std::array<Matrix, 3>;

/// Sparse forms that are ready for the kernels, in either precision.
class FormMatrices {
public:
  /// `row_sums` is [row][matrix]. If it is empty, the entries are summed, which leaves rounding
  /// errors where a form vanishes on constants. Collective.
  FormMatrices(SparseForms given, kernels::Array<double> row_sums, MPI_Comm comm);

  const SparseForms forms;
  const GhostExchange ghosts;
  /// The largest entry of each matrix, over all ranks.
  const std::array<double, 3>& sizes() const { return sizes_; }

private:
  template <typename Number>
  friend class SparseOperator;

  std::array<double, 3> sizes_{};
  kernels::Array<double> row_sums_;
  // Made when first needed, in units of `sizes_`.
  mutable kernels::Array<float> float_entries_;
  mutable kernels::Array<float> float_row_sums_;
};

/// Σ time_k ⊗ matrix_k, on vectors with a row of `width()` numbers for each local unknown.
template <typename Number>
class SparseOperator {
public:
  /// `matrices` must outlive the operator, and `time` must not be all empty.
  SparseOperator(const FormMatrices& matrices, const TimeFactors& time);
  SparseOperator(SparseOperator&&) noexcept = default;

  const kernels::SparseSystem<Number>& system() const { return system_; }
  int width() const { return system_.width; }
  std::size_t vector_size() const { return matrices_.forms.layout.local() * width(); }

  /// Collective.
  void update_ghosts(Number* vector) const;

  /// out = the product with `in`. Both have the owned rows, without padding; `out` needs room for
  /// kernels::overrun. `scratch` holds `vector_size()` numbers. Collective.
  void apply(const Number* in, Number* scratch, Number* out) const;

private:
  const FormMatrices& matrices_;
  int output_modes_ = 0;
  kernels::Array<Number> time_;
  kernels::SparseSystem<Number> system_{};
};

}  // namespace slabwise::sparse
