#include "solver/sparse/preconditioners.h"

#include <algorithm>
#include <utility>

#include "methods/kronecker_algebra.h"
#include "solver/sparse/algebraic_cycle.h"
#include "solver/trilinos/amg.h"
#include "solver/trilinos/factorisation.h"

namespace slabwise::sparse {

Preconditioners::Preconditioners(const Space& space, std::function<AssembledForms&()> forms,
                                 double growth_rate)
    : space_(space), forms_(std::move(forms)), growth_rate_(growth_rate) {}

MapMaker Preconditioners::cycle(const SchurSystem& system, Remedies remedies) {
  return MapMaker::in_both_precisions([this, system, remedies](auto zero) {
    using Number = decltype(zero);
    auto& finest = hierarchies_[(remedies.semi_coarsening ? 1 : 0) + (remedies.overlap ? 2 : 0)];
    if (!finest) {
      finest = AlgebraicLevel::finest(space_, forms_().standard(), remedies);
    }
    return [cycle = std::make_shared<AlgebraicCycle<Number>>(*finest, system.for_multigrid())](
               Number* in, Number* out) { cycle->apply(in, out); };
  });
}

std::vector<Preconditioner> Preconditioners::multigrid(const SchurSystem& system) {
  if (is_stabilised(system.sum())) {
    return {incomplete_factorisation(system, 0), incomplete_factorisation(system, 1)};
  }
  const int patience = system.usual_patience();
  std::vector<Preconditioner> list{{"multigrid", cycle(system, {}), patience}};

  // A negative reaction can make the system indefinite. Its absolute value is a safe stand-in.
  const SchurSystem definite = system.shifted(2.0 * growth_rate_);
  if (growth_rate_ > 0.0) {
    list.push_back({"multigrid on a definite system", cycle(definite, {}), 3 * patience});
  }
  // Stretched cubes mostly need semi-coarsening alone.
  if (!is_simplex(space_.mesh.shape)) {
    list.push_back(
        {"multigrid with semi-coarsening", cycle(definite, {true, false}), 2 * patience});
  }
  list.push_back({"multigrid with semi-coarsening and overlapping blocks",
                  cycle(definite, {true, true}), 8 * patience});

  return list;
}

Preconditioner Preconditioners::incomplete_factorisation(const SchurSystem& system, int fill) {
  const auto make = [this, sum = system.sum(), fill] {
    return trilinos::slab_multigrid(trilinos::slab_matrix(forms_(), sum), space_, fill);
  };
  return {"multigrid with ILU(" + std::to_string(fill) + ")", {{}, make}, fill == 0 ? 200 : 400};
}

Preconditioner Preconditioners::factorisation(const SchurSystem& system) {
  const auto make = [this, sum = system.sum()] {
    return trilinos::factorise(trilinos::slab_matrix(forms_(), sum), space_.mesh.dimension());
  };
  return {"the direct solver", {{}, make}, 0, true};
}

}  // namespace slabwise::sparse
