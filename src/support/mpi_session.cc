#include "slabwise/mpi_session.h"

#include <deal.II/base/mpi.h>

namespace slabwise {

struct MpiSession::Libraries : dealii::Utilities::MPI::MPI_InitFinalize {
  using MPI_InitFinalize::MPI_InitFinalize;
};

MpiSession::MpiSession(int& argc, char**& argv) {
  // PETSc, which deal.II starts too, would take flags such as --help for its own.
  int name_only = argc > 0 ? 1 : 0;
  libraries_ = std::make_unique<Libraries>(name_only, argv, 1);
}

MpiSession::~MpiSession() = default;

}  // namespace slabwise
