#pragma once

#include "kernels/tensor_basis.h"
#include "space/space.h"

namespace slabwise::matrix_free {

/// The embedding of a space into one of higher degree on the same mesh, and its transpose.
template <typename Number>
class DegreeTransfer {
public:
  /// `fine_rows` are the batched unknowns of the owned cells. All three must outlive the transfer.
  DegreeTransfer(const Space& fine, const std::vector<std::uint32_t>& fine_rows,
                 const Space& coarse);

  // Both are collective, and write 0 or nothing to Dirichlet rows.

  void restrict_to(int modes, const Number* fine, Number* coarse) const;
  /// Sets the ghosts of `coarse`.
  void add_prolonged(int modes, Number* coarse, Number* fine) const;

private:
  const Space& coarse_;
  const std::vector<std::uint32_t>& fine_rows_;
  std::vector<std::uint32_t> coarse_rows_;
  kernels::TensorBasis<Number> basis_;  ///< the coarse functions at the fine nodes
  kernels::Array<Number> first_use_;    ///< 1 in just one cell for each owned, free fine unknown
};

}  // namespace slabwise::matrix_free
