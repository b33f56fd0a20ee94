#include "solver/amg.h"

#include <Epetra_MultiVector.h>
#include <Epetra_Operator.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <Teuchos_ParameterList.hpp>
#include <cstdlib>
#include <sstream>
#include <vector>

namespace slabwise {

struct Amg::Hierarchy {
  std::unique_ptr<Epetra_MultiVector> constant_modes;  // the hierarchy keeps a pointer to these
  dealii::TrilinosWrappers::PreconditionAMG cycle;
};

Amg::Amg(MatrixHandle matrix, Smoother smoother, int modes, int space_degree)
    : matrix_(std::move(matrix)), modes_(modes), hierarchy_(std::make_unique<Hierarchy>()) {
  const bool symmetric = smoother == Smoother::chebyshev;
  dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
  settings.elliptic = symmetric;
  settings.higher_order_elements = space_degree > 1;
  settings.smoother_type = symmetric ? "Chebyshev" : "ILU";
  settings.smoother_sweeps = symmetric ? 2 : 1;
  settings.aggregation_threshold = symmetric ? 0.02 : 1e-4;
  if (modes > 1) {
    settings.constant_modes.assign(modes, std::vector<bool>(matrix_->local_size()));
    for (std::size_t row = 0; row < matrix_->local_size(); ++row)
      settings.constant_modes[row % modes][row] = true;
  }

  Teuchos::ParameterList parameters;
  settings.set_parameters(parameters, hierarchy_->constant_modes, *matrix_);
  parameters.set("PDE equations", modes);
  if (const char* tuning = std::getenv(modes > 1 ? "TUNE_ILU" : "TUNE_AMG")) {  // TUNING
    std::istringstream in(tuning);
    for (std::string name, value; std::getline(in, name, '=') && std::getline(in, value, ';');) {
      if (value[0] == 'i')
        parameters.set(name, std::stoi(value.substr(1)));
      else if (value[0] == 'd')
        parameters.set(name, std::stod(value.substr(1)));
      else if (value[0] == 'b')
        parameters.set(name, value[1] == '1');
      else
        parameters.set(name, value.substr(1));
    }
  }
  hierarchy_->cycle.initialize(*matrix_, parameters);
}

Amg::~Amg() = default;

void Amg::apply(const Field& in, Field& out) const {
  const Epetra_Operator& cycle = hierarchy_->cycle.trilinos_operator();
  using Columns = Eigen::MatrixXd;
  const Columns source =
      modes_ == 1 ? Columns(in) : Columns(Eigen::Map<const Columns>(in.data(), in.size(), 1));
  Columns result = Columns::Zero(source.rows(), source.cols());
  auto target = view_of<Epetra_MultiVector>(View, cycle.OperatorDomainMap(), result);
  cycle.ApplyInverse(view_of<Epetra_MultiVector>(View, cycle.OperatorRangeMap(), source), target);
  if (modes_ == 1)
    out = result;
  else
    out = Eigen::Map<const Field>(result.data(), in.rows(), in.cols());
}

}  // namespace slabwise
