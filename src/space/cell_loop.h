#pragma once

#include <memory>

#include "expression/evaluator.h"
#include "space/space.h"

namespace slabwise {

/// The quadrature points of a few cells of one material, in an order of the loop's choosing.
/// Padding repeats a real point with weight 0.
struct Batch {
  int material = 0;
  PointArrays points;
  const double* weights = nullptr;  ///< quadrature weights times determinants
};

/// A quadrature rule over the owned cells, batch by batch. Loads and norms are written against it.
/// Arrays at the points are [component][column][point]: component 0 is the value, and the physical
/// gradient follows if the batch was selected with gradients. Nothing here communicates.
class CellLoop {
public:
  virtual ~CellLoop() = default;

  virtual std::size_t batch_count() const = 0;
  virtual const Batch& select(std::size_t batch, bool with_gradients) = 0;

  /// Evaluates each column of a ghosted field at the selected points.
  virtual void interpolate(const Field& ghosted, double* at_points) = 0;

  /// Adds ∫ value φ + gradient · ∇φ for each shape function φ to a ghosted field. The loop applies
  /// the weights, and may overwrite `at_points`.
  virtual void integrate(double* at_points, Field& ghosted) = 0;
};

/// The SIMD loop for this space, with `points` Gauss points a direction.
std::unique_ptr<CellLoop> make_cell_loop(const Space& space, int points);

}  // namespace slabwise
