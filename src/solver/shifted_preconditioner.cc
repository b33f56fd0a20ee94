#include "solver/shifted_preconditioner.h"

#include <algorithm>
#include <cmath>

#include "methods/kronecker_algebra.h"
#include "space/local_matrices.h"
#include "space/product.h"
#include "support/dense.h"

namespace slabwise {
namespace {

constexpr std::size_t kept_hierarchies = 6;
/// A shift that is off by this factor costs fewer iterations than a new hierarchy is worth.
constexpr double tolerated_mismatch = 3.0;

double weight_of(const Matrix& time) {
  const double mean = mean_eigenvalue_size(time);
  return mean > 0.0 ? mean : time.norm();
}

/// Whether two lists of weights are multiples of each other, up to the tolerated mismatch.
bool similar(const KroneckerSum& left, const KroneckerSum& right) {
  if (left.size() != right.size())
    return false;
  std::vector<double> ratios;
  for (const KroneckerTerm& term : left) {
    const Matrix* other = find_term(right, term.form);
    if (!other)
      return false;
    ratios.push_back(term.time(0, 0) / (*other)(0, 0));
  }
  const auto [low, high] = std::minmax_element(ratios.begin(), ratios.end());
  return *high <= tolerated_mismatch * *low;
}

}  // namespace

void ShiftedPreconditioner::apply(const Field& in, Field& out) const {
  space_inverse->apply(mixed(time_inverse, in), out);
}

ShiftedPreconditioner ShiftedHierarchies::preconditioner(const KroneckerSum& sum) {
  KroneckerSum weights;
  for (const KroneckerTerm& term : sum)
    if (!vanishes(term.form, forms_.space().physics))
      weights.push_back({term.form, Matrix::Constant(1, 1, weight_of(term.time))});

  const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return similar(entry.weights, weights);
  });
  if (found != entries_.end()) {
    entries_.splice(entries_.begin(), entries_, found);
  } else {
    if (entries_.size() == kept_hierarchies)
      entries_.pop_back();
    entries_.push_front(
        {weights, std::make_shared<Amg>(forms_.interleaved(weights), forms_.space())});
  }

  // T is the mean of the limits in which m and a dominate; that of d lies between them.
  const Entry& entry = entries_.front();
  Matrix time = Matrix::Zero(sum[0].time.rows(), sum[0].time.cols());
  for (const KroneckerTerm& weight : entry.weights)
    if (weight.form != Form::damping)
      time += *find_term(sum, weight.form) / (2.0 * weight.time(0, 0));
  return {inverse_of(time), entry.amg};
}

}  // namespace slabwise
