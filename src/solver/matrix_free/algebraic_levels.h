#pragma once

#include <deque>
#include <tuple>

#include "solver/matrix_free/forms.h"
#include "solver/matrix_free/sparse_forms.h"

namespace slabwise::matrix_free {

/// The assembled forms of degree 1 and their Galerkin products on ever fewer unknowns. Each form is
/// coarsened on its own, so the levels serve every slab length, degree in time and method.
class AlgebraicLevels {
public:
  template <typename Number>
  struct Entries {
    kernels::Array<Number> mass;
    kernels::Array<Number> stiffness;
    kernels::Array<Number> damping;  ///< empty without damping
    kernels::Array<Number> prolongator;
  };

  struct Level {
    Level(const CoarseForms& coarse, bool with_damping, MPI_Comm comm);

    /// Converted when first asked for.
    template <typename Number>
    const Entries<Number>& entries();

    DofMap layout;
    GhostExchange ghosts;
    kernels::SparsePattern pattern;
    kernels::SparsePattern prolongator;  ///< from this level to the next finer one
    std::vector<FormEntries> diagonal;
    double stiffness_to_mass = 0.0;  ///< the largest ratio on the diagonal, over all ranks

  private:
    std::tuple<Entries<float>, Entries<double>> entries_;
    bool has_float_entries_ = false;
  };

  /// Collective.
  explicit AlgebraicLevels(const Forms<double>& linear);

  const FormSizes units;
  /// The unknowns of the space that the rows of level 0 stand for.
  const std::vector<std::uint32_t> free;

  /// Null past the last level. Collective, since the coarser ones are built when first asked for.
  Level* level(std::size_t index);

private:
  void coarsen();

  MPI_Comm comm_;
  std::deque<Level> levels_;
  bool coarsened_ = false;
};

}  // namespace slabwise::matrix_free
