#pragma once

#include <map>

#include "slabwise/methods/kronecker.h"
#include "solver/trilinos_matrix.h"
#include "space/space.h"

namespace slabwise {

/// The forms of a space as Trilinos matrices, assembled when first needed. Every call is
/// collective.
class AssembledForms {
public:
  explicit AssembledForms(const Space& space) : space_(space) {}

  const Space& space() const { return space_; }

  /// Assembles what `sum` needs, if that is not done yet.
  void require(const KroneckerSum& sum);

  /// As Backend::apply.
  void apply(const KroneckerSum& sum, const Field& in, Field& out);

  /// The matrix of a square `sum`, with the time modes of each unknown interleaved as in a Field.
  /// Dirichlet unknowns keep a diagonal entry only.
  MatrixHandle interleaved(const KroneckerSum& sum);

private:
  const Space& space_;
  std::map<Form, MatrixHandle> matrices_;  ///< without the forms that vanish
};

/// Whether `sum` has terms of least squares.
bool is_stabilised(const KroneckerSum& sum);

}  // namespace slabwise
