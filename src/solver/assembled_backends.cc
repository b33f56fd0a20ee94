#include "solver/assembled_backends.h"

#include <optional>

#include "solver/amg.h"
#include "solver/assembled_forms.h"
#include "solver/factorisation.h"
#include "solver/gmres.h"
#include "solver/shifted_preconditioner.h"

namespace slabwise {
namespace {

// Wave slabs of high degree take up to 100 iterations, and stall if restarted sooner.
constexpr int basis_size = 120;

/// A system on assembled forms, with an approximate inverse.
class AssembledSystem : public LinearSystem {
public:
  AssembledSystem(AssembledForms& forms, KroneckerSum sum, FieldMap inverse)
      : space_(forms.space()), inverse_(std::move(inverse)), forms_(forms), sum_(std::move(sum)) {}

  void apply(const Field& in, Field& out) final {
    forms_.apply(sum_, in, out);
    space_.zero_dirichlet_rows(out);
  }

protected:
  const Space& space_;
  FieldMap inverse_;

private:
  AssembledForms& forms_;
  KroneckerSum sum_;
};

class IterativeSystem : public AssembledSystem {
public:
  using AssembledSystem::AssembledSystem;

  SolveResult solve(const Field& right_side, Field& solution, double target,
                    int max_iterations) override {
    const FieldMap matrix = [&](const Field& in, Field& out) { apply(in, out); };
    const FieldMap preconditioner = [&](const Field& in, Field& out) {
      inverse_(in, out);
      space_.zero_dirichlet_rows(out);
    };
    return gmres(space_, matrix, preconditioner, right_side, solution, target, max_iterations,
                 basis_size);
  }
};

/// Multigrid on the whole slab matrix. ILU with fill costs far more to set up, so it is made only
/// when a whole GMRES cycle without it has failed, as for least squares with p > 2 on long slabs.
class InterleavedSystem : public IterativeSystem {
public:
  InterleavedSystem(AssembledForms& forms, const KroneckerSum& sum)
      : IterativeSystem(forms, sum, [this](const Field& in, Field& out) { amg_->apply(in, out); }),
        matrix_(forms.interleaved(sum)),
        modes_(static_cast<int>(sum[0].time.rows())) {
    amg_.emplace(matrix_, space_, modes_, 0);
  }

  SolveResult solve(const Field& right_side, Field& solution, double target,
                    int max_iterations) override {
    if (has_fill_ || max_iterations <= basis_size)
      return IterativeSystem::solve(right_side, solution, target, max_iterations);
    const SolveResult first = IterativeSystem::solve(right_side, solution, target, basis_size);
    if (first.converged)
      return first;
    has_fill_ = true;
    amg_.emplace(matrix_, space_, modes_, 1);
    SolveResult second = solve(right_side, solution, target, max_iterations - first.iterations);
    second.iterations += first.iterations;
    return second;
  }

private:
  MatrixHandle matrix_;
  int modes_;
  bool has_fill_ = false;
  std::optional<Amg> amg_;
};

/// Solves by the factors, and refines until the target or the rounding error is reached.
class DirectSystem : public AssembledSystem {
public:
  using AssembledSystem::AssembledSystem;

  SolveResult solve(const Field& right_side, Field& solution, double target,
                    int max_iterations) override {
    const double size = space_.norm(right_side);
    solution = space_.zeros(right_side.cols());
    Field residual = right_side;
    Field step;
    SolveResult result{false, 0, size};
    for (double before = 4.0 * size; result.residual < before / 2.0;) {
      before = result.residual;
      inverse_(residual, step);
      solution += step;
      apply(solution, residual);
      residual = right_side - residual;
      result.residual = space_.norm(residual);
      if (++result.iterations >= max_iterations || result.residual <= target)
        break;
    }
    result.converged = is_solved(result.residual, target, size);
    return result;
  }
};

enum class Strategy { shifted, interleaved, direct };

class AssembledBackend : public Backend {
public:
  AssembledBackend(const Space& space, Strategy strategy)
      : forms_(space), hierarchies_(forms_), strategy_(strategy) {}

  std::string name() const override {
    return strategy_ == Strategy::direct ? "direct" : "assembled";
  }

  void apply(const KroneckerSum& sum, const Field& in, Field& out) override {
    forms_.apply(sum, in, out);
  }

  std::unique_ptr<LinearSystem> prepare(const KroneckerSum& sum) override {
    if (strategy_ == Strategy::direct) {
      const auto factors = std::make_shared<Factorisation>(forms_.interleaved(sum));
      return std::make_unique<DirectSystem>(
          forms_, sum, [factors](const Field& in, Field& out) { factors->solve(in, out); });
    }
    // The time matrices of least squares are singular, so no single product approximates them.
    if (strategy_ == Strategy::interleaved || is_stabilised(sum))
      return std::make_unique<InterleavedSystem>(forms_, sum);
    return std::make_unique<IterativeSystem>(
        forms_, sum, [shifted = hierarchies_.preconditioner(sum)](const Field& in, Field& out) {
          shifted.apply(in, out);
        });
  }

private:
  AssembledForms forms_;
  ShiftedHierarchies hierarchies_;
  Strategy strategy_;
};

}  // namespace

std::unique_ptr<Backend> make_assembled_backend(const Space& space) {
  return std::make_unique<AssembledBackend>(space, Strategy::shifted);
}

std::unique_ptr<Backend> make_interleaved_backend(const Space& space) {
  return std::make_unique<AssembledBackend>(space, Strategy::interleaved);
}

std::unique_ptr<Backend> make_direct_backend(const Space& space) {
  return std::make_unique<AssembledBackend>(space, Strategy::direct);
}

}  // namespace slabwise
