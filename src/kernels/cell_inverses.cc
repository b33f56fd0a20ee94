#include "kernels/cell_inverses.h"

#include "kernels/simd.h"

namespace slabwise::kernels {

template <typename Number>
void add_inverses(const CellInverses<Number>& cells, const std::vector<std::uint32_t>& batches,
                  const SchurFactors<Number>& time, Number factor, const Number* in, Number* out) {
  const Simd<Number>& loops = simd<Number>();
  const std::size_t lanes = loops.lanes;
  const int dimension = cells.dimension;
  const int size = cells.line_nodes;
  const int nodes = power(size, dimension);
  const int modes = time.mass.rows;
  Array<Number> data(lanes * modes * nodes);
  Array<Number> scratch(lanes * (modes * modes + nodes));

  const auto change_basis = [&](std::size_t batch, bool transposed) {
    for (int direction = 0; direction < dimension; ++direction) {
      loops.sweep_by_lane(
          &cells.eigenvectors[(batch * dimension + direction) * size * size * lanes], size,
          transposed, data.data(), power(size, direction),
          modes * power(size, dimension - 1 - direction));
    }
  };
  for (const std::size_t batch : batches) {
    const std::uint32_t* rows = cells.rows + batch * nodes * lanes;
    const Number* weights = &cells.weights[batch * nodes * lanes];
    loops.gather(in, modes, rows, nodes, weights, data.data());
    change_basis(batch, true);
    loops.solve_in_time(time,
                        {dimension, size, &cells.mass[batch * lanes], &cells.damping[batch * lanes],
                         &cells.eigenvalues[batch * dimension * size * lanes]},
                        scratch.data(), data.data());
    change_basis(batch, false);
    loops.scatter(data.data(), modes, rows, nodes, weights, factor, out);
  }
}

template void add_inverses(const CellInverses<float>&, const std::vector<std::uint32_t>&,
                           const SchurFactors<float>&, float, const float*, float*);
template void add_inverses(const CellInverses<double>&, const std::vector<std::uint32_t>&,
                           const SchurFactors<double>&, double, const double*, double*);

}  // namespace slabwise::kernels
