#pragma once

#include "solver/matrix_free/forms.h"
#include "solver/matrix_free/sparse_forms.h"

namespace slabwise::matrix_free {

/// The owned unknowns that are not Dirichlet, in ascending order.
std::vector<std::uint32_t> free_dofs(const Space& space);

/// The matrices of `forms`, in their units, on the free unknowns. Meant for degree 1. Collective.
SparseForms assemble(const Forms<double>& forms);

}  // namespace slabwise::matrix_free
