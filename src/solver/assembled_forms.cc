#include "solver/assembled_forms.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Import.h>
#include <Epetra_MultiVector.h>
#include <deal.II/base/index_set.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_index_access.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "slabwise/errors.h"
#include "space/local_matrices.h"
#include "space/product.h"

namespace slabwise {
namespace {

using GlobalIndex = dealii::types::global_dof_index;
using Pattern = dealii::TrilinosWrappers::SparsityPattern;

dealii::IndexSet owned_rows(const DofMap& dofs, std::size_t modes) {
  if (dofs.global * modes > std::numeric_limits<dealii::TrilinosWrappers::types::int_type>::max())
    throw InputError(
        "the matrix needs a deal.II with 64-bit indices; or use Solver/Type = matrix-free");
  dealii::IndexSet rows(dofs.global * modes);
  rows.add_range(dofs.first_owned * modes, (dofs.first_owned + dofs.owned) * modes);
  rows.compress();
  return rows;
}

/// The global indices of some local unknowns in ascending order, which Trilinos is fastest with.
struct SortedDofs {
  SortedDofs(const DofMap& dofs, const std::uint32_t* local, std::size_t count) : positions(count) {
    std::iota(positions.begin(), positions.end(), 0);
    std::sort(positions.begin(), positions.end(), [&](int i, int j) {
      return dofs.global_index(local[i]) < dofs.global_index(local[j]);
    });
    for (const int position : positions)
      global.push_back(dofs.global_index(local[position]));
  }

  std::vector<int> positions;
  std::vector<GlobalIndex> global;
};

void make_pattern(const Space& space, bool across_faces, Pattern& pattern) {
  const DofMap& dofs = space.dofs;
  const dealii::IndexSet owned = owned_rows(dofs, 1);
  dealii::IndexSet local = owned;
  const std::vector<GlobalIndex> ghosts(dofs.ghosts.begin(), dofs.ghosts.end());
  local.add_indices(ghosts.begin(), ghosts.end());

  dealii::DynamicSparsityPattern couplings(local);
  const auto couple = [&](const SortedDofs& sorted) {
    for (const GlobalIndex row : sorted.global)
      couplings.add_entries(row, sorted.global.begin(), sorted.global.end(), true);
  };
  for (std::size_t cell = 0; cell < space.mesh.cells.owned; ++cell)
    couple({dofs, dofs.of_cell(cell), static_cast<std::size_t>(dofs.per_cell)});
  if (across_faces)
    for (const InteriorFace& face : space.mesh.interior_faces()) {
      const std::vector<std::uint32_t> around = dofs_around(space, face);
      couple({dofs, around.data(), around.size()});
    }
  dealii::SparsityTools::distribute_sparsity_pattern(couplings, owned, space.comm(), local);
  pattern.reinit(owned, owned, couplings, space.comm());
}

/// The forms that are assembled in one pass with `form`.
std::vector<Form> companions(Form form) {
  if (form.kind == Form::flux_jump)
    return {form};
  if (form.kind != Form::cell_residual)
    return {Form::mass, Form::stiffness, Form::damping};
  std::vector<Form> forms;
  for (const Part trial : {Part::inertia, Part::friction, Part::elastic})
    for (const Part test : {Part::inertia, Part::friction, Part::elastic})
      forms.emplace_back(Form::cell_residual, trial, test);
  return forms;
}

/// One term of a sum, read row by row without its Dirichlet columns.
class TermRows {
public:
  TermRows(const Space& space, const TrilinosMatrix& matrix, const Matrix& time)
      : time(time), matrix_(matrix.trilinos_matrix()), is_free_(matrix_.ColMap(), 1) {
    Epetra_MultiVector owned(matrix_.DomainMap(), 1);
    for (std::size_t dof = 0; dof < space.dofs.owned; ++dof)
      owned[0][dof] = space.dirichlet_boundary()[dof] < 0 ? 1.0 : 0.0;
    is_free_.Import(owned, Epetra_Import(matrix_.ColMap(), matrix_.DomainMap()), Insert);
  }

  /// Calls `visit(global column, value)`.
  template <typename Visit>
  void for_each(std::size_t row, Visit visit) const {
    int count = 0;
    double* values = nullptr;
    int* columns = nullptr;
    matrix_.ExtractMyRowView(static_cast<int>(row), count, values, columns);
    for (int k = 0; k < count; ++k)
      if (is_free_[0][columns[k]] != 0.0)
        visit(dealii::TrilinosWrappers::global_column_index(matrix_, columns[k]), values[k]);
  }

  const Matrix& time;

private:
  const Epetra_CrsMatrix& matrix_;
  Epetra_MultiVector is_free_;
};

/// The rows of one unknown in the interleaved matrix: their common columns, and their values.
struct BlockRow {
  void gather(const std::vector<TermRows>& terms, std::size_t dof, bool with_values) {
    neighbors.clear();
    for (const TermRows& term : terms)
      term.for_each(dof, [&](GlobalIndex column, double) { neighbors.push_back(column); });
    std::sort(neighbors.begin(), neighbors.end());
    neighbors.erase(std::unique(neighbors.begin(), neighbors.end()), neighbors.end());

    const Eigen::Index modes = terms[0].time.rows();
    columns.clear();
    for (const GlobalIndex neighbor : neighbors)
      for (Eigen::Index k = 0; k < modes; ++k)
        columns.push_back(neighbor * modes + k);
    if (!with_values)
      return;
    values.setZero(modes, static_cast<Eigen::Index>(columns.size()));
    for (const TermRows& term : terms)
      term.for_each(dof, [&](GlobalIndex column, double value) {
        const auto found = std::lower_bound(neighbors.begin(), neighbors.end(), column);
        values.middleCols((found - neighbors.begin()) * modes, modes) += value * term.time;
      });
  }

  std::vector<GlobalIndex> neighbors;
  std::vector<GlobalIndex> columns;
  Field values;
};

}  // namespace

bool is_stabilised(const KroneckerSum& sum) {
  return std::any_of(sum.begin(), sum.end(), [](const KroneckerTerm& term) {
    return term.form.kind == Form::cell_residual || term.form.kind == Form::flux_jump;
  });
}

void AssembledForms::require(const KroneckerSum& sum) {
  for (const KroneckerTerm& term : sum) {
    if (matrices_.count(term.form) > 0 || vanishes(term.form, space_.physics))
      continue;
    const Form::Kind kind = term.form.kind;
    Pattern pattern;
    make_pattern(space_, kind == Form::flux_jump, pattern);
    std::map<Form, std::shared_ptr<TrilinosMatrix>> fresh;
    for (const Form form : companions(term.form))
      if (!vanishes(form, space_.physics))
        fresh[form] = std::make_shared<TrilinosMatrix>(pattern);

    const auto visit = kind == Form::flux_jump       ? visit_flux_jumps
                       : kind == Form::cell_residual ? visit_cell_residuals
                                                     : visit_standard_forms;
    visit(space_, [&](Form form, const std::vector<std::uint32_t>& dofs, const Matrix& local) {
      const SortedDofs sorted(space_.dofs, dofs.data(), dofs.size());
      std::vector<double> values(dofs.size());
      for (std::size_t i = 0; i < dofs.size(); ++i) {
        for (std::size_t j = 0; j < dofs.size(); ++j)
          values[j] = local(sorted.positions[i], sorted.positions[j]);
        fresh.at(form)->add(sorted.global[i], sorted.global, values, false);
      }
    });
    for (const auto& [form, matrix] : fresh) {
      matrix->compress(dealii::VectorOperation::add);
      matrices_[form] = matrix;
    }
  }
}

void AssembledForms::apply(const KroneckerSum& sum, const Field& in, Field& out) {
  require(sum);
  out.setZero(in.rows(), sum.empty() ? in.cols() : sum[0].time.rows());
  const Matrix columns = in;
  Matrix products(in.rows(), in.cols());
  for (const KroneckerTerm& term : sum) {
    if (vanishes(term.form, space_.physics))
      continue;
    const Epetra_CrsMatrix& matrix = matrices_.at(term.form)->trilinos_matrix();
    auto target = view_of<Epetra_MultiVector>(View, matrix.RangeMap(), products);
    matrix.Multiply(false, view_of<Epetra_MultiVector>(View, matrix.DomainMap(), columns), target);
    add_mixed(out, term.time, products);
  }
}

MatrixHandle AssembledForms::interleaved(const KroneckerSum& sum) {
  require(sum);
  std::vector<TermRows> terms;
  terms.reserve(sum.size());
  for (const KroneckerTerm& term : sum)
    if (!vanishes(term.form, space_.physics))
      terms.emplace_back(space_, *matrices_.at(term.form), term.time);
  const DofMap& dofs = space_.dofs;
  const std::size_t modes = sum[0].time.rows();
  const auto is_free = [&](std::size_t dof) { return space_.dirichlet_boundary()[dof] < 0; };
  const auto row_of = [&](std::size_t dof, std::size_t k) -> GlobalIndex {
    return (dofs.first_owned + dof) * modes + k;
  };

  BlockRow block;
  const dealii::IndexSet rows = owned_rows(dofs, modes);
  dealii::DynamicSparsityPattern couplings(rows);
  double largest = 0.0;
  for (std::size_t dof = 0; dof < dofs.owned; ++dof) {
    block.gather(terms, dof, false);
    for (std::size_t k = 0; k < modes; ++k) {
      if (is_free(dof))
        couplings.add_entries(row_of(dof, k), block.columns.begin(), block.columns.end(), true);
      else
        couplings.add(row_of(dof, k), row_of(dof, k));
    }
  }
  const auto matrix = std::make_shared<TrilinosMatrix>();
  matrix->reinit(rows, rows, couplings, space_.comm());

  // Without a boundary to hold it, least squares leaves the constant in space and time free. The
  // system is consistent, so doubling one diagonal entry picks a solution.
  const bool pin = is_stabilised(sum) && space_.physics.floats();
  for (std::size_t dof = 0; dof < dofs.owned; ++dof) {
    if (!is_free(dof))
      continue;
    block.gather(terms, dof, true);
    if (pin && row_of(dof, 0) == 0)
      block.values(0, 0) *= 2.0;
    largest = std::max(largest, block.values.cwiseAbs().maxCoeff());
    for (std::size_t k = 0; k < modes; ++k)
      matrix->set(row_of(dof, k), block.columns.size(), block.columns.data(),
                  block.values.data() + k * block.columns.size(), false);
  }
  for (const std::uint32_t dof : space_.dirichlet_dofs())
    for (std::size_t k = 0; k < modes; ++k)
      matrix->set(row_of(dof, k), row_of(dof, k), largest > 0.0 ? largest : 1.0);
  matrix->compress(dealii::VectorOperation::insert);
  return matrix;
}

}  // namespace slabwise
