#include "slabwise/mpi_session.h"

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

namespace slabwise {
namespace {

/// Without a launcher there is a single rank, yet Open MPI would start a daemon and probe for
/// networks, which takes a third of a second. While this lives, it does neither.
class QuickStart {
public:
  QuickStart() {
    const auto is_set = [](const char* name) { return std::getenv(name) != nullptr; };
    constexpr std::array launchers = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK",
                                      "SLURM_PROCID"};
    if (std::any_of(launchers.begin(), launchers.end(), is_set))
      return;
    for (const auto& [name, value] :
         {std::pair("OMPI_MCA_ess_singleton_isolated", "1"), std::pair("OMPI_MCA_pml", "ob1")})
      if (!is_set(name) && setenv(name, value, 0) == 0)
        added_.push_back(name);
  }
  ~QuickStart() {
    for (const char* name : added_)
      unsetenv(name);
  }
  QuickStart(const QuickStart&) = delete;
  QuickStart& operator=(const QuickStart&) = delete;

private:
  std::vector<const char*> added_;
};

}  // namespace

struct MpiSession::Libraries : dealii::Utilities::MPI::MPI_InitFinalize {
  using MPI_InitFinalize::MPI_InitFinalize;
};

MpiSession::MpiSession(int& argc, char**& argv) {
  // PETSc, which deal.II starts too, would take flags such as --help for its own.
  int name_only = argc > 0 ? 1 : 0;
  const QuickStart quick_start;
  libraries_ = std::make_unique<Libraries>(name_only, argv, 1);
}

MpiSession::~MpiSession() = default;

}  // namespace slabwise
