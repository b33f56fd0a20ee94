#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "slabwise/matrix.h"
#include "slabwise/methods/form.h"
#include "space/space.h"

namespace slabwise {

/// Takes a contribution to `form`, with a row a test function, on these distinct local unknowns.
using MatrixSink =
    std::function<void(Form form, const std::vector<std::uint32_t>& dofs, const Matrix& matrix)>;

// Each of these hands this rank's share of some forms to a sink, and is collective.

/// m, a and, unless it vanishes, d; with their boundary parts.
void visit_standard_forms(const Space& space, const MatrixSink& sink);

/// The cell residuals of least squares, less those that vanish.
void visit_cell_residuals(const Space& space, const MatrixSink& sink);

/// The flux jumps of least squares. The space must have its ghost cells.
void visit_flux_jumps(const Space& space, const MatrixSink& sink);

/// The unknowns of the two cells of `face`, each once, in ascending order.
std::vector<std::uint32_t> dofs_around(const Space& space, const InteriorFace& face);

/// Whether `form` is 0 for this physics.
bool vanishes(Form form, const Physics& physics);

/// testᵀ diag(weights) trial.
Matrix weighted_product(const Matrix& test, const Vector& weights, const Matrix& trial);

}  // namespace slabwise
