#pragma once

#include <memory>

#include "solver/trilinos_matrix.h"

namespace slabwise {

/// The sparse LU factors of an interleaved matrix, by Amesos. Every call is collective.
class Factorisation {
public:
  /// Throws a RunError for a singular matrix.
  explicit Factorisation(MatrixHandle matrix);
  ~Factorisation();

  void solve(const Field& in, Field& out);

private:
  struct Solver;
  MatrixHandle matrix_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace slabwise
