#pragma once

#include "solver/matrix_free/sparse_forms.h"

namespace slabwise::matrix_free {

/// The prolongators of Trilinos ML's smoothed aggregation for the stiffness matrix, from the finest
/// level down to about `coarsest` unknowns. Collective.
std::vector<Prolongator> aggregation_prolongators(const SparseForms& forms, int coarsest,
                                                  MPI_Comm comm);

}  // namespace slabwise::matrix_free
