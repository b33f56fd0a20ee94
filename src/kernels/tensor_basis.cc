#include "kernels/tensor_basis.h"

#include <cmath>

#include "kernels/simd.h"

namespace slabwise::kernels {
namespace {

std::vector<double> roots(std::vector<double> weights) {
  for (double& weight : weights) {
    weight = std::sqrt(weight);
  }
  return weights;
}

Table weighted_values(const std::vector<double>& nodes, const std::vector<double>& points,
                      const std::vector<double>& weights) {
  return lagrange_values(nodes, points).scaled(roots(weights));
}

Table slopes_among(const std::vector<double>& points, const std::vector<double>& weights) {
  return lagrange_slopes(points, points).scaled(roots(weights), roots(weights));
}

}  // namespace

template <typename Number>
TensorProduct<Number>::TensorProduct(int dimension, const Table& table)
    : factors_(dimension, LineMatrix<Number>(table)), lanes_(simd<Number>().lanes) {}

template <typename Number>
TensorProduct<Number>::TensorProduct(int dimension, const Table& table, int direction,
                                     const Table& other)
    : TensorProduct(dimension, table) {
  factors_[direction] = LineMatrix<Number>(other);
}

template <typename Number>
void TensorProduct<Number>::apply(const Number* in, int modes, Number* out, bool add) const {
  const int last = static_cast<int>(factors_.size()) - 1;
  int inner = 1;
  for (int direction = 0; direction < last; ++direction) {
    const LineMatrix<Number>& factor = factors_[direction];
    const int outer = modes * power(factor.columns, last - direction);
    const int size = inner * factor.rows * outer * lanes_;
    // A square sweep can work in place, which keeps less in the cache.
    Number* next = factor.works_in_place && !add ? out : room_for(size, between_[direction]);
    factor.assign(factor, in, next, inner, outer);
    in = next;
    inner *= factor.rows;
  }
  const LineMatrix<Number>& factor = factors_[last];
  (add ? factor.add : factor.assign)(factor, in, out, inner, modes);
}

template <typename Number>
TensorBasis<Number>::TensorBasis(int dimension, const std::vector<double>& nodes,
                                 const std::vector<double>& points,
                                 const std::vector<double>& weights)
    : CellBasis<Number>(dimension, power(static_cast<int>(nodes.size()), dimension),
                        power(static_cast<int>(points.size()), dimension)),
      line_nodes_(static_cast<int>(nodes.size())),
      line_points_(static_cast<int>(points.size())),
      lanes_(simd<Number>().lanes),
      values_(dimension, weighted_values(nodes, points, weights)),
      values_transposed_(dimension, weighted_values(nodes, points, weights).transposed()),
      point_slopes_(slopes_among(points, weights)),
      point_slopes_transposed_(slopes_among(points, weights).transposed()) {
  if (!differentiates_at_points()) {
    const Table values = weighted_values(nodes, points, weights);
    const Table slopes = lagrange_slopes(nodes, points).scaled(roots(weights));
    for (int direction = 0; direction < dimension; ++direction) {
      nodal_slopes_.emplace_back(dimension, values, direction, slopes);
      nodal_slopes_transposed_.emplace_back(dimension, values.transposed(), direction,
                                            slopes.transposed());
    }
  }
}

template <typename Number>
void TensorBasis<Number>::interpolate(const Number* nodal, int modes, Number* values) const {
  values_.apply(nodal, modes, values);
}

template <typename Number>
void TensorBasis<Number>::differentiate(const Number* nodal, const Number* values, int modes,
                                        Number* gradients) const {
  const int dimension = this->dimension();
  const int component = modes * this->points() * lanes_;
  for (int direction = 0; direction < dimension; ++direction, gradients += component) {
    if (differentiates_at_points()) {
      point_slopes_.assign(point_slopes_, values, gradients, power(line_points_, direction),
                           modes * power(line_points_, dimension - 1 - direction));
    } else {
      nodal_slopes_[direction].apply(nodal, modes, gradients);
    }
  }
}

template <typename Number>
void TensorBasis<Number>::integrate(Number* values, const Number* gradients, int modes,
                                    Number* nodal) const {
  const int dimension = this->dimension();
  const int component = modes * this->points() * lanes_;
  if (gradients && differentiates_at_points()) {
    for (int direction = 0; direction < dimension; ++direction, gradients += component) {
      point_slopes_transposed_.add(point_slopes_transposed_, gradients, values,
                                   power(line_points_, direction),
                                   modes * power(line_points_, dimension - 1 - direction));
    }
  }
  values_transposed_.apply(values, modes, nodal);
  if (gradients && !differentiates_at_points()) {
    for (int direction = 0; direction < dimension; ++direction, gradients += component) {
      nodal_slopes_transposed_[direction].apply(gradients, modes, nodal, true);
    }
  }
}

template class TensorProduct<float>;
template class TensorProduct<double>;
template class TensorBasis<float>;
template class TensorBasis<double>;

}  // namespace slabwise::kernels
