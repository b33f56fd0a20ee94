#include "solver/matrix_free/backend.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "solver/matrix_free/refined_system.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

class MatrixFreeBackend : public Backend {
public:
  explicit MatrixFreeBackend(const Space& space) : hierarchy_(space) {}

  std::string name() const override { return "matrix-free"; }

  void apply(const KroneckerSum& sum, const Field& in, Field& out) override {
    matrix_free::apply_sum(hierarchy_.exact<double>(), sum, in, out);
  }

  std::unique_ptr<LinearSystem> prepare(const KroneckerSum& sum) override {
    return std::make_unique<matrix_free::RefinedSystem>(hierarchy_, sum);
  }

private:
  matrix_free::Hierarchy hierarchy_;
};

}  // namespace

std::unique_ptr<Backend> make_matrix_free_backend(const Space& space) {
  if (!has_cell_kernels(space.mesh.shape)) {
    throw std::invalid_argument("the matrix-free backend needs quadrilaterals or hexahedra");
  }
  return std::make_unique<MatrixFreeBackend>(space);
}

double matrix_free_bytes(const Space& space, int modes) {
  const int dimension = space.mesh.dimension();
  const std::vector<bool> uniform = matrix_free::find_uniform_cells(space);
  const double varying_cells = sum_over(
      space.comm(), static_cast<double>(std::count(uniform.begin(), uniform.end(), false)));
  // In double and in float at the exact points, and in float at the preconditioner's.
  const double coefficients =
      (dimension == 2 ? 4.0 : 7.0) *
      (12.0 * std::pow(space.quadrature_points(), dimension) + 4.0 * space.dofs.per_cell);
  // Measured: the mesh with the algebraic levels, the smoothers, and all vectors of the march.
  const double per_cell = dimension == 2 ? 1300.0 : 3400.0;
  return per_cell * static_cast<double>(space.mesh.global_cells) + coefficients * varying_cells +
         (70.0 + 200.0 * modes) * static_cast<double>(space.dofs.global);
}

}  // namespace slabwise
