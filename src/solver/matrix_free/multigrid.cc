#include "solver/matrix_free/multigrid.h"

#include <algorithm>

#include "solver/matrix_free/knob.h"

namespace slabwise::matrix_free {
namespace {

/// Below this Schwarz::smooth_error_ratio, a coarser level costs more than it gains.
const double mass_dominates = knob("SKIP", 0.3);
const double pre = knob("PRE", 1.0);
const double cap1 = knob("CAP1", 1.5), cap2 = knob("CAP2", 1.5);
const double post = knob("POST", 1.0);

}  // namespace

template <typename Number>
Multigrid<Number>::Multigrid(Hierarchy& hierarchy, const SchurSystem& original)
    : hierarchy_(hierarchy), modes_(original.modes()) {
  const SchurSystem system = original.damped(knob("ANGLE", 140));
  for (int degree = hierarchy.finest().degree(); degree > 1; degree = coarser_degree(degree)) {
    Hierarchy::Level<Number>& level = hierarchy.level<Number>(degree);
    const std::shared_ptr<const Schwarz<Number>> smoother = level.smoother(system.weights);
    const bool is_last = smoother->smooth_error_ratio(system.weights) < mass_dominates;
    stages_.push_back({&level.forms(), level.forms().factors(system.time), smoother,
                       smoother->factors(system), is_last ? nullptr : &level.transfer()});
    if (is_last) {
      return;
    }
  }
  algebraic_.emplace(hierarchy.algebraic(), system.damped(knob("ALGANGLE", 180)));
}

template <typename Number>
void Multigrid<Number>::find_residual(const Stage& stage, const Number* right_side,
                                      Number* solution, Number* residual) const {
  const Space& space = stage.forms->space;
  std::copy_n(right_side, space.dofs.owned * modes_, residual);
  // The smoother and the transfer ignore the Dirichlet rows.
  stage.forms->add(stage.time, -1, solution, residual);
}

template <typename Number>
void Multigrid<Number>::descend(std::size_t index, Number* right_side, Number* solution) {
  if (index == stages_.size()) {
    clear_dirichlet_rows(hierarchy_.space(1), modes_, solution);
    algebraic_->apply(right_side, solution);
    return;
  }
  const Stage& stage = stages_[index];
  const Space& space = stage.forms->space;
  Workspace<Number>& vectors = hierarchy_.workspace<Number>(Hierarchy::Use::cycle);
  Number* residual = vectors.get(3 * index, space.dofs.local() * modes_);

  std::fill_n(solution, space.dofs.owned * modes_, Number(0));
  stage.smoother->add(stage.smoother_time,
                      std::min(pre, cap1 / stage.smoother->largest_eigenvalue()), right_side,
                      solution);
  find_residual(stage, right_side, solution, residual);
  if (stage.transfer) {
    const std::size_t size = hierarchy_.space(coarser_degree(space.degree())).dofs.local() * modes_;
    Number* load = vectors.get(3 * index + 1, size);
    Number* correction = vectors.get(3 * index + 2, size);
    stage.transfer->restrict_to(modes_, residual, load);
    descend(index + 1, load, correction);
    stage.transfer->add_prolonged(modes_, correction, solution);
    find_residual(stage, right_side, solution, residual);
  }
  stage.smoother->add(stage.smoother_time,
                      std::min(post, cap2 / stage.smoother->largest_eigenvalue()), residual,
                      solution);
}

template class Multigrid<float>;
template class Multigrid<double>;

}  // namespace slabwise::matrix_free
