#include "solver/matrix_free/aggregation.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <ml_MultiLevelPreconditioner.h>

#include <Teuchos_ParameterList.hpp>
#include <limits>
#include <memory>

#include "slabwise/errors.h"

namespace slabwise::matrix_free {
namespace {

/// Keeps the diagonal positive where the conductivity is 0.
constexpr double mass_share = 1e-12;

std::unique_ptr<Epetra_CrsMatrix> stiffness_matrix(const SparseForms& forms, MPI_Comm comm) {
  const DofMap& layout = forms.layout;
  const kernels::SparsePattern& pattern = forms.matrix.pattern;
  const Epetra_Map map(static_cast<int>(layout.global), static_cast<int>(layout.owned), 0,
                       Epetra_MpiComm(comm));
  std::vector<int> lengths(layout.owned + 1);
  for (std::size_t row = 0; row < layout.owned; ++row) {
    lengths[row] = static_cast<int>(pattern.starts[row + 1] - pattern.starts[row]);
  }
  auto matrix = std::make_unique<Epetra_CrsMatrix>(Copy, map, lengths.data(), true);
  std::vector<int> columns;
  std::vector<double> values;
  for (std::size_t row = 0; row < layout.owned; ++row) {
    columns.clear();
    values.clear();
    for (std::size_t i = pattern.starts[row]; i < pattern.starts[row + 1]; ++i) {
      columns.push_back(static_cast<int>(layout.global_index(pattern.columns[i])));
      values.push_back(forms.matrix.entries[i][1] + mass_share * forms.matrix.entries[i][0]);
    }
    matrix->InsertGlobalValues(static_cast<int>(layout.first_owned + row), lengths[row],
                               values.data(), columns.data());
  }
  matrix->FillComplete();
  return matrix;
}

Teuchos::ParameterList aggregation_settings(int coarsest) {
  Teuchos::ParameterList settings;
  ML_Epetra::SetDefaults("SA", settings);
  settings.set("ML output", 0);
  settings.set("max levels", 20);
  settings.set("aggregation: type", "Uncoupled");
  settings.set("aggregation: threshold", 0.0);

  // Unlike the iterative estimates this one needs no random numbers, so runs repeat exactly.
  // It is 4/3 too large on a cube, which the damping factor makes up for.
  settings.set("eigen-analysis: type", "Anorm");
  settings.set("aggregation: damping factor", 16.0 / 9.0);
  settings.set("coarse: max size", coarsest);
  // ML's own cycle is never run.
  settings.set("smoother: type", "Jacobi");
  settings.set("coarse: type", "Jacobi");
  return settings;
}

Prolongator copy_of(ML_Operator& source, MPI_Comm comm) {
  const DofMap layout = contiguous_layout(source.invec_leng, comm);
  ML_CommInfoOP* exchange = source.getrow->pre_comm;
  const int ghosts = exchange ? ML_CommInfoOP_Compute_TotalRcvLength(exchange) : 0;
  std::vector<double> global(layout.owned + ghosts + 1);
  for (std::size_t column = 0; column < layout.owned; ++column) {
    global[column] = static_cast<double>(layout.first_owned + column);
  }
  if (exchange) {
    ML_exchange_bdry(global.data(), exchange, source.invec_leng, source.comm, ML_OVERWRITE,
                     nullptr);
  }

  Prolongator prolongator;
  prolongator.owned_columns = layout.owned;
  std::vector<int> columns(64);
  std::vector<double> entries(columns.size());
  for (int row = 0; row < source.outvec_leng; ++row) {
    int length = 0;
    while (ML_Operator_Getrow(&source, 1, &row, static_cast<int>(columns.size()), columns.data(),
                              entries.data(), &length) == 0) {
      columns.resize(2 * columns.size());
      entries.resize(columns.size());
    }
    for (int i = 0; i < length; ++i) {
      prolongator.columns.push_back(static_cast<std::uint64_t>(global[columns[i]]));
      prolongator.entries.push_back(entries[i]);
    }
    prolongator.starts.push_back(prolongator.entries.size());
  }
  return prolongator;
}

}  // namespace

std::vector<Prolongator> aggregation_prolongators(const SparseForms& forms, int coarsest,
                                                  MPI_Comm comm) {
  if (forms.layout.global > static_cast<std::uint64_t>(std::numeric_limits<int>::max())) {
    throw RunError("The mesh has more than 2^31 vertices, which Trilinos ML cannot number.");
  }
  const std::unique_ptr<Epetra_CrsMatrix> matrix = stiffness_matrix(forms, comm);
  const ML_Epetra::MultiLevelPreconditioner hierarchy(*matrix, aggregation_settings(coarsest));
  const ML* levels = hierarchy.GetML();
  std::vector<Prolongator> prolongators;
  for (int level = 1; level < levels->ML_num_actual_levels; ++level) {
    prolongators.push_back(copy_of(levels->Pmat[level], comm));
  }
  return prolongators;
}

}  // namespace slabwise::matrix_free
