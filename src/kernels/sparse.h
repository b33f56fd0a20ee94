#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace slabwise::kernels {

/// Compressed rows.
struct SparsePattern {
  std::vector<std::size_t> starts{0};
  std::vector<std::uint32_t> columns;

  std::size_t rows() const { return starts.size() - 1; }
};

/// A view of T ⊗ M + D ⊗ damping + `stiffness_factor` I ⊗ K, for matrices of one pattern. Vectors
/// have `width` numbers a row, which are 0 beyond the modes. Time matrices are [column][width].
template <typename Number>
struct SparseSystem {
  const SparsePattern* pattern;
  const Number* mass;
  const Number* stiffness;
  const Number* damping;  ///< may be null

  int modes;
  int width;
  const Number* mass_time;
  const Number* damping_time;
  Number stiffness_factor;

  /// The inverse of a row's block on the diagonal is its scale times one of a few shared matrices.
  const Number* inverses;
  const std::uint32_t* inverse_of_row;
  const Number* scale_of_row;
};

}  // namespace slabwise::kernels
