#include "solver/sparse/form_matrices.h"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "kernels/simd.h"
#include "support/parallel.h"

namespace slabwise::sparse {
namespace {

kernels::Array<float> in_units(const kernels::Array<double>& values, std::size_t count,
                               const std::array<double, 3>& units) {
  std::array<double, 3> factors{};
  std::transform(units.begin(), units.end(), factors.begin(),
                 [](double unit) { return unit > 0.0 ? 1.0 / unit : 0.0; });
  kernels::Array<float> result(values.size());
  for (std::size_t first = 0; first < values.size(); first += count) {
    for (std::size_t k = 0; k < count; ++k) {
      result[first + k] = static_cast<float>(factors[k] * values[first + k]);
    }
  }
  return result;
}

}  // namespace

FormMatrices::FormMatrices(SparseForms given, kernels::Array<double> row_sums, MPI_Comm comm)
    : forms(std::move(given)), ghosts(forms.layout, comm), row_sums_(std::move(row_sums)) {
  const Matrices& matrices = forms.matrices;
  const bool sums_entries = row_sums_.empty();
  row_sums_.resize(forms.layout.owned * matrices.count);
  for (std::size_t row = 0; row < forms.layout.owned; ++row) {
    for (int k = 0; k < matrices.count; ++k) {
      double sum = 0.0;
      double largest = sizes_[k];
      for (std::size_t i = matrices.pattern.starts[row]; i < matrices.pattern.starts[row + 1];
           ++i) {
        sum += matrices.at(i)[k];
        largest = std::max(largest, std::abs(matrices.at(i)[k]));
      }
      sizes_[k] = largest;
      row_sums_[row * matrices.count + k] += sums_entries ? sum : 0.0;
    }
  }
  for (double& size : sizes_) {
    size = max_over(comm, size);
  }
}

template <typename Number>
SparseOperator<Number>::SparseOperator(const FormMatrices& matrices, const TimeFactors& time)
    : matrices_(matrices) {
  const Matrices& exact = matrices.forms.matrices;
  system_.pattern = &exact.pattern;
  system_.forms = exact.count;
  std::array<double, 3> units{1.0, 1.0, 1.0};
  if constexpr (std::is_same_v<Number, float>) {
    units = matrices.sizes_;
    if (matrices.float_entries_.empty()) {
      matrices.float_entries_ = in_units(exact.entries, exact.count, units);
      matrices.float_row_sums_ = in_units(matrices.row_sums_, exact.count, units);
    }
    system_.entries = matrices.float_entries_.data();
    system_.row_sums = matrices.float_row_sums_.data();
  } else {
    system_.entries = exact.entries.data();
    system_.row_sums = matrices.row_sums_.data();
  }

  for (const Matrix& matrix : time) {
    output_modes_ = std::max(output_modes_, static_cast<int>(matrix.rows()));
    system_.modes = std::max(system_.modes, static_cast<int>(matrix.cols()));
  }
  system_.width = kernels::simd<Number>().row_width(system_.modes);
  const int step = std::min(system_.width, kernels::simd<Number>().lanes);
  system_.time_width = (output_modes_ + step - 1) / step * step;
  time_.resize(static_cast<std::size_t>(system_.modes) * exact.count * system_.time_width);
  for (int form = 0; form < exact.count; ++form) {
    for (Eigen::Index column = 0; column < time[form].cols(); ++column) {
      for (Eigen::Index row = 0; row < time[form].rows(); ++row) {
        time_[(column * exact.count + form) * system_.time_width + row] =
            static_cast<Number>(units[form] * time[form](row, column));
      }
    }
  }
  system_.time = time_.data();
}

template <typename Number>
void SparseOperator<Number>::update_ghosts(Number* vector) const {
  matrices_.ghosts.update_ghosts(vector, vector + matrices_.forms.layout.owned * width(), width());
}

template <typename Number>
void SparseOperator<Number>::apply(const Number* in, Number* scratch, Number* out) const {
  const kernels::Simd<Number>& simd = kernels::simd<Number>();
  simd.pad_rows(in, system_.modes, matrices_.forms.layout.owned, nullptr, scratch);
  update_ghosts(scratch);
  simd.sparse_product(system_, nullptr, scratch, output_modes_, out);
}

template class SparseOperator<float>;
template class SparseOperator<double>;

}  // namespace slabwise::sparse
