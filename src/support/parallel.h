#pragma once

#include <mpi.h>

#include <cstddef>
#include <functional>
#include <string>

namespace slabwise {

int rank_of(MPI_Comm comm);
int size_of(MPI_Comm comm);

// All of the following are collective.

double sum_over(MPI_Comm comm, double value);
double max_over(MPI_Comm comm, double value);
double min_over(MPI_Comm comm, double value);
void sum_over(MPI_Comm comm, double* values, std::size_t count);
void broadcast(MPI_Comm comm, std::string& text, int root = 0);

/// Runs `work`, which must not communicate. If it throws on any rank, every rank throws the lowest
/// such rank's message, as an InputError if it was one and else as a RunError.
void collectively(MPI_Comm comm, const std::function<void()>& work);

/// `collectively`, with `work` run on rank 0 alone.
void on_root(MPI_Comm comm, const std::function<void()>& work);

}  // namespace slabwise
