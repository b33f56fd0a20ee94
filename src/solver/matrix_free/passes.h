#pragma once

#include <algorithm>
#include <deque>

#include "kernels/array.h"
#include "kernels/simd.h"
#include "space/space.h"

/// Ghosted vectors as plain arrays [unknown][mode], and what a pass over the cells does to them.
namespace slabwise::matrix_free {

/// Vectors that keep their memory from one solve to the next.
template <typename Number>
class Workspace {
public:
  /// Vector number `index`. It keeps its contents unless it has to grow.
  Number* get(std::size_t index, std::size_t size) {
    vectors_.resize(std::max(vectors_.size(), index + 1));
    return kernels::room_for(size + kernels::gather_overrun, vectors_[index]);
  }

private:
  std::deque<kernels::Array<Number>> vectors_;
};

template <typename Number>
void update_ghosts(const Space& space, int modes, Number* vector) {
  space.ghosts.update_ghosts(vector, vector + space.dofs.owned * modes, modes);
}

template <typename Number>
void clear_ghosts(const Space& space, int modes, Number* vector) {
  std::fill(vector + space.dofs.owned * modes, vector + space.dofs.local() * modes, Number(0));
}

template <typename Number>
void add_ghosts_to_owners(const Space& space, int modes, Number* vector) {
  space.ghosts.add_to_owners(vector, vector + space.dofs.owned * modes, modes);
}

template <typename Number>
void clear_dirichlet_rows(const Space& space, int modes, Number* vector) {
  for (const std::size_t dof : space.dirichlet_dofs()) {
    std::fill_n(vector + dof * modes, modes, Number(0));
  }
}

}  // namespace slabwise::matrix_free
