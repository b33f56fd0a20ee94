#include "solver/matrix_free/line_models.h"

#include <algorithm>
#include <cmath>

#include "kernels/line_matrix.h"
#include "slabwise/time/quadrature.h"
#include "space/cell_batches.h"

namespace slabwise::matrix_free {
namespace {

/// Ratios are rounded to 2^(level / 4), up to 64.
constexpr int levels = 25;
constexpr int dirichlet_code = levels * levels;

int level_of(double ratio) {
  return std::min(levels - 1,
                  static_cast<int>(std::lround(4.0F * std::log2(static_cast<float>(ratio)))));
}

int code_of(const CellDiagonals::Side& side) {
  return side.dirichlet ? dirichlet_code : level_of(side.across) * levels + level_of(side.along);
}

Matrix gram_matrix(const kernels::Table& table, const std::vector<double>& weights) {
  Matrix gram = Matrix::Zero(table.columns, table.columns);
  for (int point = 0; point < table.rows; ++point) {
    const Eigen::Map<const RowVector> row(&table.entries[point * gram.cols()], gram.cols());
    gram += weights[point] * row.transpose().lazyProduct(row);
  }
  return gram;
}

void close_end(Matrix& matrix, Eigen::Index node, bool dirichlet, int level) {
  const double diagonal = matrix(node, node);
  if (dirichlet) {
    matrix.row(node).setZero();
    matrix.col(node).setZero();
  }
  matrix(node, node) = dirichlet ? diagonal : diagonal * std::exp2(level / 4.0);
}

}  // namespace

LineModels::LineModels(int degree) {
  const Quadrature rule = gauss_rule(degree + 1);
  mass_ = gram_matrix(kernels::lagrange_values(line_nodes(degree), rule.points), rule.weights);
  stiffness_ = gram_matrix(kernels::lagrange_slopes(line_nodes(degree), rule.points), rule.weights);
}

const LineModels::Model& LineModels::find(const CellDiagonals::Side& lower,
                                          const CellDiagonals::Side& upper) {
  const int codes[2] = {code_of(lower), code_of(upper)};
  const auto [entry, is_new] = known_.try_emplace(codes[0] * (dirichlet_code + 1) + codes[1]);
  if (is_new) {
    Matrix mass = mass_;
    Matrix stiffness = stiffness_;
    for (const int end : {0, 1}) {
      const Eigen::Index node = end * (mass.rows() - 1);
      close_end(stiffness, node, codes[end] == dirichlet_code, codes[end] / levels);
      close_end(mass, node, codes[end] == dirichlet_code, codes[end] % levels);
    }
    entry->second = {eigenpairs(stiffness, mass), mass.diagonal(), stiffness.diagonal()};
  }
  return entry->second;
}

}  // namespace slabwise::matrix_free
