#pragma once

#include <vector>

#include "solver/sparse/form_matrices.h"

namespace slabwise::sparse {

/// A change of the owners of some unknowns, and so of all global indices. All is collective.
class Migration {
public:
  /// `ranks` has the new owner of each owned row. `matrices` must outlive this.
  Migration(const FormMatrices& matrices, const std::vector<int>& ranks, MPI_Comm comm);

  /// The forms in the new numbering.
  SparseForms forms() const;

  /// Moves the rows of a prolongator onto these unknowns.
  GlobalRows with_moved_rows(const GlobalRows& rows) const;

  /// Renames the columns of a prolongator from these unknowns, which are local ones so far.
  GlobalRows with_renamed_columns(const Matrices& rows) const;

  /// The flags of the owned rows. Those that arrive get `true`.
  std::vector<bool> moved_flags(const std::vector<bool>& flags) const;

private:
  std::vector<std::uint64_t> owned_indices() const;

  const FormMatrices& matrices_;
  MPI_Comm comm_;
  DofMap layout_;                           ///< the new one, without ghosts
  std::vector<std::uint64_t> new_indices_;  ///< of the old local unknowns
};

}  // namespace slabwise::sparse
