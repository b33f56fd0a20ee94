#include "space/cell_loop.h"

namespace slabwise {

std::unique_ptr<CellLoop> make_cell_loop(const Space& space, int points) {
  return make_dense_cell_loop(space, points);
}

}  // namespace slabwise
