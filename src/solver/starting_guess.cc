#include "solver/starting_guess.h"

namespace slabwise {
namespace {

constexpr std::size_t kept_solutions = 4;

}  // namespace

void WarmStart::change_system(LinearSystem& system, Eigen::Index modes) {
  std::deque<Pair> old = std::move(pairs_);
  pairs_.clear();
  if (!old.empty() && old.front().solution.cols() == modes)
    remember(system, std::move(old.front().solution));
}

std::vector<Field> WarmStart::solutions() const {
  std::vector<Field> solutions;
  for (const Pair& pair : pairs_)
    solutions.push_back(pair.solution);
  return solutions;
}

void WarmStart::restore(LinearSystem& system, Eigen::Index modes, std::vector<Field> solutions) {
  for (; !solutions.empty() && solutions.back().cols() == modes; solutions.pop_back()) {
    space_.zero_dirichlet_rows(solutions.back());
    remember(system, std::move(solutions.back()));
  }
}

void WarmStart::remember(LinearSystem& system, Field solution) {
  if (pairs_.size() == kept_solutions)
    pairs_.pop_back();
  Pair newest{std::move(solution), {}};
  system.apply(newest.solution, newest.image);
  pairs_.push_front(std::move(newest));

  // Gram–Schmidt from the newest keeps the span of the most recent ones in front.
  for (std::size_t i = 0; i < pairs_.size(); ++i) {
    Pair& pair = pairs_[i];
    for (std::size_t j = 0; j < i; ++j) {
      const double overlap = space_.dot(pair.image, pairs_[j].image);
      pair.image -= overlap * pairs_[j].image;
      pair.solution -= overlap * pairs_[j].solution;
    }
    const double size = space_.norm(pair.image);
    // What little is left of a dependent pair is mostly rounding error.
    if (!(size > (i == 0 ? 0.0 : 1e-5))) {
      pairs_.resize(i);
      return;
    }
    pair.image /= size;
    pair.solution /= size;
  }
}

SolveResult WarmStart::solve(LinearSystem& system, const Field& right_side, Field& solution,
                             double target, int max_iterations) {
  if (pairs_.empty()) {
    const SolveResult result = system.solve(right_side, solution, target, max_iterations);
    if (result.converged)
      remember(system, solution);
    return result;
  }

  Field guess = space_.zeros(right_side.cols());
  for (const Pair& pair : pairs_)
    guess += space_.dot(right_side, pair.image) * pair.solution;
  // The stored images drift by rounding, so the residual is computed afresh.
  Field residual;
  system.apply(guess, residual);
  residual = right_side - residual;

  const SolveResult result = system.solve(residual, solution, target, max_iterations);
  solution += guess;
  if (result.converged && result.iterations > 0)
    remember(system, solution);
  return result;
}

}  // namespace slabwise
