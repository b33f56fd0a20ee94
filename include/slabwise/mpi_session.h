#pragma once

#include <memory>

namespace slabwise {

/// Starts MPI and deal.II with one thread a rank, and ends them. A program that calls `run` or
/// `read_problem` itself holds one of these for its lifetime; `run_main` makes its own.
class MpiSession {
public:
  MpiSession(int& argc, char**& argv);
  ~MpiSession();

private:
  struct Libraries;
  std::unique_ptr<Libraries> libraries_;
};

}  // namespace slabwise
