#include "study/difference_norms.h"

#include <algorithm>
#include <cmath>

#include "slabwise/time/legendre.h"
#include "slabwise/time/projection.h"
#include "slabwise/time/quadrature.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

/// ∫ P_j² on [0, 1] for the first `count` Legendre polynomials.
Vector legendre_squares(Eigen::Index count) {
  return Vector::LinSpaced(count, 1.0, 2.0 * count - 1.0).cwiseInverse();
}

}  // namespace

Matrix restriction(int from, int to, double start, double end) {
  const Projection projection = l2_projection(to);
  std::vector<double> points = projection.value_points;
  for (double& point : points)
    point = start + (end - start) * point;
  return projection.matrix.lazyProduct(legendre_values(from, points));
}

void DifferenceNorms::Squares::add(const Matrix& products, double length) {
  const int modes = static_cast<int>(products.rows()) - 2;
  const Matrix of_modes = products.topLeftCorner(modes, modes);
  l2 += length * of_modes.diagonal().dot(legendre_squares(modes));
  for (const double s : equally_spaced(2 * modes + 3)) {
    const RowVector values = legendre_values(modes - 1, s);
    max = std::max(max, values.lazyProduct(of_modes).dot(values));
  }
  jumps += products(modes, modes);
  final = products(modes + 1, modes + 1);
}

DifferenceNorms::DifferenceNorms(const Space& space)
    : space_(space),
      loop_(make_cell_loop(space, space.degree() + 1)),
      previous_u_(space.zeros(1)),
      previous_v_(space.zeros(1)) {}

void DifferenceNorms::begin_slab(double length, int degree) {
  length_ = length;
  at_slab_start_ = true;
  projected_ = space_.zeros(space_.physics.equation == Equation::heat ? degree : 0);
}

void DifferenceNorms::add_piece(const Field& u, const Field& v, double start, double end) {
  const double length = (end - start) * length_;
  const Products of_u = products_of(with_jump_and_end(u, previous_u_), true);
  u_.add(of_u.values, length);
  gradient_.add(of_u.gradients, length);
  if (v.cols() > 0)
    v_.add(products_of(with_jump_and_end(v, previous_v_), false).values, length);
  at_slab_start_ = false;

  if (const int modes = static_cast<int>(projected_.cols()); modes > 0) {
    const Matrix tests = restriction(modes - 1, static_cast<int>(u.cols()) - 1, start, end);
    const Matrix moments = (end - start) * legendre_squares(u.cols()).asDiagonal() * tests *
                           legendre_squares(modes).cwiseInverse().asDiagonal();
    projected_ += u.lazyProduct(moments);
  }
}

void DifferenceNorms::end_slab() {
  if (projected_.cols() > 0)
    projected_gradient_ +=
        length_ *
        products_of(projected_, true).gradients.diagonal().dot(legendre_squares(projected_.cols()));
}

/// As columns of their own, these keep their digits when they are far smaller than the modes.
Field DifferenceNorms::with_jump_and_end(const Field& modes, Field& previous) const {
  const int count = static_cast<int>(modes.cols());
  Field columns = space_.zeros(count + 2);
  columns.leftCols(count) = modes;
  if (at_slab_start_)
    columns.col(count) = modes.lazyProduct(legendre_values(count - 1, 0.0).transpose()) - previous;
  previous = modes.rowwise().sum();
  columns.col(count + 1) = previous;
  return columns;
}

DifferenceNorms::Products DifferenceNorms::products_of(const Field& field, bool with_gradients) {
  const Field ghosted = space_.with_ghosts(field);
  const Eigen::Index columns = field.cols();
  const int components = with_gradients ? 1 + space_.mesh.dimension() : 1;
  Products products{Matrix::Zero(columns, columns), Matrix::Zero(columns, columns)};
  Matrix at_points;
  Vector weighted;
  for (std::size_t index = 0; index < loop_->batch_count(); ++index) {
    const Batch& batch = loop_->select(index, with_gradients);
    at_points.resize(static_cast<Eigen::Index>(batch.points.size), components * columns);
    loop_->interpolate(ghosted, at_points.data());
    const Eigen::Map<const Vector> weights(batch.weights, at_points.rows());
    for (int component = 0; component < components; ++component) {
      Matrix& sums = component == 0 ? products.values : products.gradients;
      const auto block = at_points.middleCols(component * columns, columns);
      for (Eigen::Index j = 0; j < columns; ++j) {
        weighted = weights.cwiseProduct(block.col(j));
        for (Eigen::Index i = 0; i <= j; ++i)
          sums(i, j) += weighted.dot(block.col(i));
      }
    }
  }
  for (Matrix* sums : {&products.values, &products.gradients}) {
    sum_over(space_.comm(), sums->data(), sums->size());
    *sums = Matrix(sums->selfadjointView<Eigen::Upper>());
  }
  return products;
}

Errors DifferenceNorms::norms() const {
  Errors norms;
  const auto enter = [&](const std::string& name, const Squares& squares) {
    norms[name + "_final"] = std::sqrt(squares.final);
    norms[name + "_max"] = std::sqrt(squares.max);
    norms[name + "_l2"] = std::sqrt(squares.l2);
    norms[name + "_jump"] = std::sqrt(squares.jumps + squares.final);
  };
  enter("u", u_);
  enter("grad_u", gradient_);
  if (space_.physics.equation == Equation::wave)
    enter("v", v_);
  if (projected_.cols() > 0)
    norms["grad_u_projected_l2"] = std::sqrt(projected_gradient_);
  return norms;
}

}  // namespace slabwise
