#include "solver/amg.h"

#include <Epetra_MultiVector.h>
#include <Epetra_Operator.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

#include "slabwise/errors.h"
#include "space/nodal_values.h"

namespace slabwise {

struct Amg::Hierarchy {
  using Settings = dealii::TrilinosWrappers::PreconditionAMG::AdditionalData;

  void start_from(const Settings& settings, const TrilinosMatrix& matrix) {
    settings.set_parameters(parameters, constant_modes, matrix);
    parameters.set("read XML", false);  // or a file in the working directory would override these
  }

  Teuchos::ParameterList parameters;
  // The cycle keeps pointers to these two.
  std::unique_ptr<Epetra_MultiVector> constant_modes;
  Eigen::MatrixXd coordinates;
  dealii::TrilinosWrappers::PreconditionAMG cycle;
};

Amg::Amg(MatrixHandle matrix, const Space& space)
    : matrix_(std::move(matrix)), modes_(1), hierarchy_(std::make_unique<Hierarchy>()) {
  Hierarchy::Settings settings;
  settings.higher_order_elements = true;  // selects aggregates within each rank
  // Chebyshev smoothing diverges where ML underestimates the largest eigenvalue.
  settings.smoother_type = "symmetric Gauss-Seidel";
  settings.smoother_sweeps = 2;
  settings.aggregation_threshold = 0.0;
  hierarchy_->start_from(settings, *matrix_);

  // On stretched cells the matrix does not show which neighbours are close, so distances decide.
  Teuchos::ParameterList& parameters = hierarchy_->parameters;
  Eigen::MatrixXd& coordinates = hierarchy_->coordinates;
  coordinates.setZero(static_cast<Eigen::Index>(space.dofs.owned) + 1, space.mesh.dimension());
  coordinates.topRows(coordinates.rows() - 1) = node_coordinates(space);
  for (int i = 0; i < coordinates.cols(); ++i)
    parameters.set(std::string(1, "xyz"[i]) + "-coordinates", coordinates.col(i).data());
  parameters.set("aggregation: aux: enable", true);
  parameters.set("aggregation: aux: threshold", 0.02);
  hierarchy_->cycle.initialize(*matrix_, parameters);
}

Amg::Amg(MatrixHandle matrix, const Space& space, int modes, int fill)
    : matrix_(std::move(matrix)), modes_(modes), hierarchy_(std::make_unique<Hierarchy>()) {
  Hierarchy::Settings settings;
  settings.elliptic = false;
  settings.higher_order_elements = space.degree() > 1;
  settings.smoother_type = "ILU";
  settings.smoother_sweeps = 1;
  if (modes > 1) {
    settings.constant_modes.assign(modes, std::vector<bool>(matrix_->local_size()));
    for (std::size_t row = 0; row < matrix_->local_size(); ++row)
      settings.constant_modes[row % modes][row] = true;
  }
  hierarchy_->start_from(settings, *matrix_);
  hierarchy_->parameters.set("PDE equations", modes);
  hierarchy_->parameters.set("smoother: ifpack level-of-fill", static_cast<double>(fill));
  hierarchy_->cycle.initialize(*matrix_, hierarchy_->parameters);
}

Amg::~Amg() = default;

void Amg::apply(const Field& in, Field& out) const {
  const Epetra_Operator& cycle = hierarchy_->cycle.trilinos_operator();
  using Columns = Eigen::MatrixXd;
  const Columns source =
      modes_ == 1 ? Columns(in) : Columns(Eigen::Map<const Columns>(in.data(), in.size(), 1));
  Columns result = Columns::Zero(source.rows(), source.cols());
  auto target = view_of<Epetra_MultiVector>(View, cycle.OperatorDomainMap(), result);
  if (cycle.ApplyInverse(view_of<Epetra_MultiVector>(View, cycle.OperatorRangeMap(), source),
                         target) != 0)
    throw RunError("the algebraic multigrid could not be set up. Try Solver/Type = direct");
  if (modes_ == 1)
    out = result;
  else
    out = Eigen::Map<const Field>(result.data(), in.rows(), in.cols());
}

}  // namespace slabwise
