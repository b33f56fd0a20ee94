#pragma once

#include <Eigen/Core>
#include <vector>

#include "kernels/sparse.h"
#include "mesh/mesh.h"

/// Distributed sparse matrices with as little as the algebraic levels need. A DofMap without cells,
/// their *layout*, says which unknowns a rank owns and which further ones its columns refer to.
namespace slabwise::matrix_free {

template <typename Entry>
struct Sparse {
  kernels::SparsePattern pattern;
  std::vector<Entry> entries;
};

/// The entries of mass, stiffness and damping, in this order.
using FormEntries = Eigen::Array3d;

/// The three forms in one pattern: a row an owned unknown, a column a local one.
struct SparseForms {
  DofMap layout;
  Sparse<FormEntries> matrix;
};

/// This rank's rows of a prolongator, with global columns.
struct Prolongator {
  std::size_t owned_columns = 0;
  std::vector<std::size_t> starts{0};
  std::vector<std::uint64_t> columns;
  std::vector<double> entries;
};

// The rest is collective.

/// The layout of `owned` unknowns on this rank, as yet without ghosts.
DofMap contiguous_layout(std::size_t owned, MPI_Comm comm);

/// Adds the rows that `partial` has for ghosts to their owners' rows, which can bring more ghosts.
SparseForms completed(SparseForms partial, MPI_Comm comm);

/// Pᵀ A P for each form, and P with its columns in the layout of those.
struct CoarseForms {
  SparseForms forms;
  Sparse<double> prolongator;
};

CoarseForms galerkin_product(const SparseForms& fine, const Prolongator& prolongator,
                             MPI_Comm comm);

}  // namespace slabwise::matrix_free
