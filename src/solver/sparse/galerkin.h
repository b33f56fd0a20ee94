#pragma once

#include "solver/sparse/sparse_forms.h"

namespace slabwise::sparse {

/// Pᵀ A P for each form. The layout of the result holds all columns of `prolongator`. Collective.
SparseForms galerkin_product(const SparseForms& fine, const GlobalRows& prolongator, MPI_Comm comm);

}  // namespace slabwise::sparse
