#include "space/local_matrices.h"

#include <algorithm>

#include "space/boundary_forms.h"
#include "space/geometry.h"
#include "space/product.h"
#include "space/residual_values.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

struct CellValues {
  CellValues(const Space& space, int points)
      : rule(cell_rule(space.mesh.shape, points)),
        table(tabulate(space.mesh.shape, space.degree(), rule.points, 1)),
        map(space.mesh, rule.points) {}

  CellRule rule;
  ShapeTable table;
  CellMap map;
};

std::vector<std::uint32_t> dofs_of(const Space& space, std::size_t cell) {
  return {space.dofs.of_cell(cell), space.dofs.of_cell(cell) + space.dofs.per_cell};
}

void visit_cells(const Space& space, const MatrixSink& sink) {
  enum Column { mass, stiffness, reaction, damping, count };
  std::vector<DataEvaluator> coefficients;
  for (const Material& material : space.physics.materials)
    coefficients.emplace_back(
        std::vector{material.mass, material.stiffness, material.reaction, material.damping},
        space.mesh.dimension());
  const std::vector<bool> affine = find_affine_cells(space.mesh);
  CellValues general(space, space.quadrature_points());
  CellValues uniform(space, space.uniform_quadrature_points());
  std::vector<Matrix> gradients;

  for (std::size_t cell = 0; cell < space.mesh.cells.owned; ++cell) {
    const int index = space.mesh.cells.material[cell];
    const Material& material = space.physics.materials[index];
    auto& [rule, table, map] = affine[cell] && material.is_uniform() ? uniform : general;
    map.select(cell);
    map.transform_gradients(table, gradients);
    Eigen::Map<Matrix> weights(coefficients[index](map.point_arrays()), rule.weights.size(), count);
    weights.array().colwise() *= rule.weights.array() * map.determinant().array();

    const std::vector<std::uint32_t> dofs = dofs_of(space, cell);
    sink(Form::mass, dofs, weighted_product(table.values, weights.col(mass), table.values));
    if (!material.damping.value.is_zero())
      sink(Form::damping, dofs, weighted_product(table.values, weights.col(damping), table.values));
    Matrix matrix = Matrix::Zero(space.dofs.per_cell, space.dofs.per_cell);
    for (const Matrix& gradient : gradients)
      matrix += weighted_product(gradient, weights.col(stiffness), gradient);
    if (!material.reaction.value.is_zero())
      matrix += weighted_product(table.values, weights.col(reaction), table.values);
    sink(Form::stiffness, dofs, matrix);
  }
}

void visit_boundary(const Space& space, const BoundaryForms& boundary, const MatrixSink& sink) {
  for (const BoundaryForms::Face& face : boundary.faces) {
    const BoundaryForms::Side& side = boundary.sides[face.side];
    std::vector<std::uint32_t> dofs;
    for (const int node : side.nodes)
      dofs.push_back(space.dofs.of_cell(face.cell)[node]);
    if (face.robin.size() > 0)
      sink(Form::stiffness, dofs, weighted_product(side.values, face.robin, side.values));
    if (face.absorbing.size() > 0)
      sink(Form::damping, dofs, weighted_product(side.values, face.absorbing, side.values));
  }
}

}  // namespace

Matrix weighted_product(const Matrix& test, const Vector& weights, const Matrix& trial) {
  Matrix product = Matrix::Zero(test.cols(), trial.cols());
  add_transposed_product(product, test, Matrix(weights.asDiagonal() * trial));
  return product;
}

bool vanishes(Form form, const Physics& physics) {
  if (form == Form::damping)
    return !physics.has_damping();
  return (form.trial == Part::friction || form.test == Part::friction) &&
         std::all_of(physics.materials.begin(), physics.materials.end(),
                     [](const Material& material) { return material.damping.value.is_zero(); });
}

void visit_standard_forms(const Space& space, const MatrixSink& sink) {
  const BoundaryForms boundary = boundary_forms(space);
  collectively(space.comm(), [&] {
    visit_cells(space, sink);
    visit_boundary(space, boundary, sink);
  });
}

void visit_cell_residuals(const Space& space, const MatrixSink& sink) {
  std::vector<Form> forms;
  for (const Part trial : {Part::inertia, Part::friction, Part::elastic})
    for (const Part test : {Part::inertia, Part::friction, Part::elastic})
      if (const Form form(Form::cell_residual, trial, test); !vanishes(form, space.physics))
        forms.push_back(form);

  collectively(space.comm(), [&] {
    ResidualValues parts(space, space.quadrature_points());
    for (std::size_t cell = 0; cell < space.mesh.cells.owned; ++cell) {
      parts.select(cell);
      const Vector weights = parts.weights().cwiseProduct(parts.density());
      for (const Form form : forms)
        sink(form, dofs_of(space, cell),
             weighted_product(parts.values(form.test), weights, parts.values(form.trial)));
    }
  });
}

}  // namespace slabwise
