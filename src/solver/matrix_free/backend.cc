#include "solver/matrix_free/backend.h"

#include <stdexcept>

#include "solver/matrix_free/refined_system.h"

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
  return 300.0 * static_cast<double>(space.dofs.global) * modes +
         3000.0 * static_cast<double>(space.mesh.global_cells);
}

}  // namespace slabwise
