#pragma once

#include <list>
#include <memory>

#include "solver/amg.h"
#include "solver/assembled_forms.h"

namespace slabwise {

/// Approximates Σ T_k ⊗ S_k by the single product T ⊗ Σ w_k S_k, where w_k is the typical size of
/// T_k. One scalar multigrid hierarchy then serves all time modes.
struct ShiftedPreconditioner {
  Matrix time_inverse;
  std::shared_ptr<const Amg> space_inverse;

  /// Collective.
  void apply(const Field& in, Field& out) const;
};

/// Makes such preconditioners, and shares a hierarchy between systems of similar weights.
class ShiftedHierarchies {
public:
  explicit ShiftedHierarchies(AssembledForms& forms) : forms_(forms) {}

  /// For a sum of m, a and d. Collective.
  ShiftedPreconditioner preconditioner(const KroneckerSum& sum);

private:
  struct Entry {
    KroneckerSum weights;  ///< 1 × 1
    std::shared_ptr<const Amg> amg;
  };

  AssembledForms& forms_;
  std::list<Entry> entries_;  ///< the most recently used first
};

}  // namespace slabwise
