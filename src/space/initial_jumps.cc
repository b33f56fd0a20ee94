#include "space/initial_jumps.h"

#include <algorithm>
#include <cmath>

#include "slabwise/errors.h"
#include "space/cell_loop.h"
#include "space/coefficient_check.h"
#include "space/nodal_values.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

bool gradients_differ(const Space& space, const std::vector<Datum>& function) {
  const int dim = space.mesh.dimension();
  std::vector<DataEvaluator> gradients;
  for (const Datum& datum : function) {
    std::vector<Datum> slopes(dim);
    for (int i = 0; i < dim; ++i)
      slopes[i] = {datum.value.derivative(static_cast<Variable>(i)), datum.place};
    gradients.emplace_back(slopes, dim);
  }
  Field nodal = interpolate_nodes(space, function, 0.0);
  set_dirichlet_rows(space, DirichletData(space).values({0.0}), nodal);
  const Field ghosted = space.with_ghosts(nodal);

  enum { value, own_gradient, nodal_gradient };
  double squares[3] = {};
  const std::unique_ptr<CellLoop> loop = make_cell_loop(space, space.quadrature_points());
  collectively(space.comm(), [&] {
    std::vector<double> discrete;
    for (std::size_t index = 0; index < loop->batch_count(); ++index) {
      const Batch& batch = loop->select(index, true);
      const std::size_t size = batch.points.size;
      discrete.resize((1 + dim) * size);
      loop->interpolate(ghosted, discrete.data());
      const double* own = gradients[batch.material](batch.points);
      for (std::size_t k = 0; k < dim * size; ++k) {
        const double weight = batch.weights[k % size];
        squares[value] += weight * std::pow(discrete[k % size], 2);
        squares[own_gradient] += weight * own[k] * own[k];
        squares[nodal_gradient] += weight * std::pow(discrete[size + k], 2);
      }
    }
  });
  sum_over(space.comm(), squares, 3);
  const double rounding = 1e-16 * squares[value] / std::pow(domain_diameter(space.mesh), 2);
  return squares[nodal_gradient] > 2.0 * squares[own_gradient] + rounding;
}

}  // namespace

bool initial_value_jumps(const Space& space) {
  std::vector<Datum> function;
  for (const Material& material : space.physics.materials)
    function.push_back(material.initial_value);
  if (std::all_of(function.begin(), function.end(),
                  [](const Datum& u) { return u.value.is_zero(); }))
    return false;
  try {
    return gradients_differ(space, function);
  } catch (const InputError&) {
    return false;  // singular at a node, where the projection does not evaluate it
  }
}

}  // namespace slabwise
