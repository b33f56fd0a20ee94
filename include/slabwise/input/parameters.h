#pragma once

#include <mpi.h>

#include <string>
#include <vector>

#include "slabwise/problem/problem.h"

namespace slabwise {

/// Reads a .prm file, then applies `settings` such as "Time/Slabs=40". Throws an InputError that
/// names the file, line, entry and cause. Collective; only rank 0 opens files.
Problem read_problem(const std::string& path, const std::vector<std::string>& settings = {},
                     MPI_Comm comm = MPI_COMM_WORLD);

/// The same for the text of a file, with paths relative to the working directory. Not collective.
Problem parse_problem(const std::string& text, const std::vector<std::string>& settings = {});

/// A complete .prm file that reads back as `problem`, from any directory.
std::string parameter_text(const Problem& problem);

}  // namespace slabwise
