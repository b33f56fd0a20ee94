#include "space/cell_loop.h"

#include "space/cell_batches.h"
#include "space/simd_cell_loop.h"

namespace slabwise {

std::unique_ptr<CellLoop> make_cell_loop(const Space& space, int points) {
  if (has_cell_kernels(space.mesh.shape))
    return make_simd_cell_loop(space, points);
  return make_dense_cell_loop(space, points);
}

}  // namespace slabwise
