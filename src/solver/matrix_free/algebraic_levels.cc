#include "solver/matrix_free/algebraic_levels.h"

#include <algorithm>
#include <utility>

#include "solver/matrix_free/aggregation.h"
#include "solver/matrix_free/assembly.h"
#include "solver/matrix_free/decompositions.h"
#include "support/parallel.h"

namespace slabwise::matrix_free {
namespace {

constexpr int wanted_coarsest = 40;
/// Aggregates stay within a rank, so many ranks leave more unknowns. Past this many, the last level
/// is only smoothed.
constexpr std::uint64_t most_diagonalised = 400;

/// The eigenvectors of stiffness and mass, all owned by rank 0. In their basis a smoother is exact.
Prolongator eigenvectors(const SparseForms& forms, MPI_Comm comm) {
  const DofMap& layout = forms.layout;
  const kernels::SparsePattern& pattern = forms.matrix.pattern;
  const auto size = static_cast<Eigen::Index>(layout.global);
  const auto first = static_cast<Eigen::Index>(layout.first_owned);
  Matrix dense = Matrix::Zero(size, 2 * size);
  for (Eigen::Index row = 0; row < static_cast<Eigen::Index>(layout.owned); ++row) {
    for (std::size_t i = pattern.starts[row]; i < pattern.starts[row + 1]; ++i) {
      const auto column = static_cast<Eigen::Index>(layout.global_index(pattern.columns[i]));
      dense(first + row, column) = forms.matrix.entries[i][0];
      dense(first + row, size + column) = forms.matrix.entries[i][1];
    }
  }
  sum_over(comm, dense.data(), dense.size());
  Matrix vectors(size, size);
  if (rank_of(comm) == 0) {
    dense.diagonal() *= 1.0 + 1e-10;  // smoothed aggregates need not be independent
    vectors = eigenpairs(dense.rightCols(size), dense.leftCols(size)).vectors;
    vectors.colwise().normalize();
  }
  MPI_Bcast(vectors.data(), static_cast<int>(vectors.size()), MPI_DOUBLE, 0, comm);

  Prolongator prolongator;
  prolongator.owned_columns = rank_of(comm) == 0 ? layout.global : 0;
  for (Eigen::Index row = 0; row < static_cast<Eigen::Index>(layout.owned); ++row) {
    for (Eigen::Index column = 0; column < size; ++column) {
      prolongator.columns.push_back(column);
      prolongator.entries.push_back(vectors(first + row, column));
    }
    prolongator.starts.push_back(prolongator.entries.size());
  }
  return prolongator;
}

std::vector<FormEntries> diagonal_of(const Sparse<FormEntries>& matrix) {
  std::vector<FormEntries> diagonal(matrix.pattern.rows(), FormEntries::Zero());
  for (std::size_t row = 0; row < diagonal.size(); ++row) {
    for (std::size_t i = matrix.pattern.starts[row]; i < matrix.pattern.starts[row + 1]; ++i) {
      if (matrix.pattern.columns[i] == row) {
        diagonal[row] = matrix.entries[i];
      }
    }
  }
  return diagonal;
}

void keep_diagonal(Sparse<FormEntries>& matrix) {
  matrix.entries = diagonal_of(matrix);
  matrix.pattern = {};
  for (std::uint32_t row = 0; row < matrix.entries.size(); ++row) {
    matrix.pattern.columns.push_back(row);
    matrix.pattern.starts.push_back(row + 1);
  }
}

}  // namespace

AlgebraicLevels::Level::Level(const CoarseForms& coarse, bool with_damping, MPI_Comm comm)
    : layout(coarse.forms.layout),
      ghosts(layout, comm),
      pattern(coarse.forms.matrix.pattern),
      prolongator(coarse.prolongator.pattern),
      diagonal(diagonal_of(coarse.forms.matrix)) {
  const auto form = [&](int index) {
    kernels::Array<double> values(pattern.columns.size());
    std::transform(coarse.forms.matrix.entries.begin(), coarse.forms.matrix.entries.end(),
                   values.begin(), [&](const FormEntries& entry) { return entry[index]; });
    return values;
  };
  std::get<Entries<double>>(entries_) = {
      form(0),
      form(1),
      with_damping ? form(2) : kernels::Array<double>(),
      {coarse.prolongator.entries.begin(), coarse.prolongator.entries.end()}};
  for (const FormEntries& entry : diagonal) {
    stiffness_to_mass = std::max(stiffness_to_mass, entry[0] > 0.0 ? entry[1] / entry[0] : 0.0);
  }
  stiffness_to_mass = max_over(comm, stiffness_to_mass);
}

template <typename Number>
const AlgebraicLevels::Entries<Number>& AlgebraicLevels::Level::entries() {
  const auto converted = [](const kernels::Array<double>& values) {
    return kernels::Array<Number>(values.begin(), values.end());
  };
  const auto& exact = std::get<Entries<double>>(entries_);
  auto& wanted = std::get<Entries<Number>>(entries_);
  if (std::is_same_v<Number, float> && !std::exchange(has_float_entries_, true)) {
    wanted = {converted(exact.mass), converted(exact.stiffness), converted(exact.damping),
              converted(exact.prolongator)};
  }
  return wanted;
}

template const AlgebraicLevels::Entries<float>& AlgebraicLevels::Level::entries();
template const AlgebraicLevels::Entries<double>& AlgebraicLevels::Level::entries();

AlgebraicLevels::AlgebraicLevels(const Forms<double>& linear)
    : units(linear.units), free(free_dofs(linear.space)), comm_(linear.space.comm()) {
  levels_.emplace_back(CoarseForms{assemble(linear), {}}, units.damping > 0.0, comm_);
}

AlgebraicLevels::Level* AlgebraicLevels::level(std::size_t index) {
  if (index > 0 && !std::exchange(coarsened_, true)) {
    coarsen();
  }
  return index < levels_.size() ? &levels_[index] : nullptr;
}

void AlgebraicLevels::coarsen() {
  Level& finest = levels_.front();
  const Entries<double>& entries = finest.entries<double>();
  SparseForms forms{finest.layout, {finest.pattern, std::vector<FormEntries>(entries.mass.size())}};
  for (std::size_t i = 0; i < entries.mass.size(); ++i) {
    forms.matrix.entries[i] = {entries.mass[i], entries.stiffness[i],
                               entries.damping.empty() ? 0.0 : entries.damping[i]};
  }

  if (forms.layout.global > wanted_coarsest) {
    for (const Prolongator& prolongator : aggregation_prolongators(forms, wanted_coarsest, comm_)) {
      CoarseForms coarse = galerkin_product(forms, prolongator, comm_);
      levels_.emplace_back(coarse, units.damping > 0.0, comm_);
      forms = std::move(coarse.forms);
    }
  }
  if (forms.layout.global > 1 && forms.layout.global <= most_diagonalised) {
    CoarseForms coarse = galerkin_product(forms, eigenvectors(forms, comm_), comm_);
    keep_diagonal(coarse.forms.matrix);
    levels_.emplace_back(coarse, units.damping > 0.0, comm_);
  }
}

}  // namespace slabwise::matrix_free
