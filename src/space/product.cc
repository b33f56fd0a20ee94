#include "space/product.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "kernels/simd.h"

namespace slabwise {
namespace {

/// Fields are long and narrow, which suits a loop of fixed width better than a blocked product.
template <int width>
void add_narrow(Field& out, const Matrix& time, const Field& in) {
  using Row = Eigen::Matrix<double, width, 1>;
  const Eigen::Index inputs = in.cols();
  for (Eigen::Index i = 0; i < in.rows(); ++i) {
    Eigen::Map<Row> target(out.data() + i * width);
    Row sum = target;
    for (Eigen::Index j = 0; j < inputs; ++j)
      sum += in(i, j) * Eigen::Map<const Row>(time.data() + j * width);
    target = sum;
  }
}

}  // namespace

void add_product(Eigen::Ref<Matrix> out, const Eigen::Ref<const Matrix>& left,
                 const Eigen::Ref<const Matrix>& right) {
  out.noalias() += left * right;
}

void add_tall_product(Eigen::Ref<Matrix> out, const Eigen::Ref<const Matrix>& left,
                      const Eigen::Ref<const Matrix>& right) {
  const auto count = static_cast<int>(left.cols());
  std::vector<const double*> columns(count + 1);
  std::vector<double> factors(count + 1, 1.0);
  for (int k = 0; k < count; ++k)
    columns[k] = left.col(k).data();
  for (Eigen::Index j = 0; j < out.cols(); ++j) {
    std::copy_n(right.col(j).data(), count, factors.begin());
    columns[count] = out.col(j).data();
    kernels::simd<double>().combine(factors.data(), columns.data(), count + 1, out.rows(),
                                    out.col(j).data());
  }
}

void add_transposed_product(Eigen::Ref<Matrix> out, const Eigen::Ref<const Matrix>& left,
                            const Eigen::Ref<const Matrix>& right) {
  out.noalias() += left.transpose() * right;
}

void add_mixed(Field& out, const Matrix& time, const Field& in) {
  constexpr std::array narrow = {add_narrow<1>, add_narrow<2>, add_narrow<3>,
                                 add_narrow<4>, add_narrow<5>, add_narrow<6>};
  if (out.size() == 0 || in.cols() == 0)
    return;
  if (out.cols() <= static_cast<Eigen::Index>(narrow.size()))
    narrow[out.cols() - 1](out, time, in);
  else
    add_product(Eigen::Map<Matrix>(out.data(), out.cols(), out.rows()), time,
                Eigen::Map<const Matrix>(in.data(), in.cols(), in.rows()));
}

Field mixed(const Matrix& time, const Field& in) {
  Field out = Field::Zero(in.rows(), time.rows());
  add_mixed(out, time, in);
  return out;
}

}  // namespace slabwise
