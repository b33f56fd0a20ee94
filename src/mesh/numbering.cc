#include "mesh/numbering.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "slabwise/errors.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

std::size_t place_in(const std::vector<std::uint64_t>& ascending, std::uint64_t value) {
  return std::lower_bound(ascending.begin(), ascending.end(), value) - ascending.begin();
}

std::vector<int> offsets_of(const std::vector<int>& counts) {
  std::vector<int> offsets(counts.size() + 1, 0);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);
  return offsets;
}

}  // namespace

FirstUseNumbering::FirstUseNumbering(MPI_Comm comm, int degree, int per_cell, std::size_t cells,
                                     std::size_t owned)
    : comm_(comm), starts_(size_of(comm) + 1, 0), renumbered_(owned, unused) {
  const std::uint64_t count = owned;
  MPI_Allgather(&count, 1, MPI_UINT64_T, &starts_[1], 1, MPI_UINT64_T, comm);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  map_.degree = degree;
  map_.per_cell = per_cell;
  map_.global = starts_.back();
  map_.first_owned = starts_[rank_of(comm)];
  map_.owned = owned;
  map_.cell_dofs.reserve(cells * per_cell);
}

DofMap FirstUseNumbering::finish() {
  std::vector<std::uint64_t> given;
  given.reserve(foreign_.size());
  for (const Use& use : foreign_)
    given.push_back(use.index);
  std::sort(given.begin(), given.end());
  given.erase(std::unique(given.begin(), given.end()), given.end());
  collectively(comm_, [&] {
    if (used_ != map_.owned || (!given.empty() && given.back() >= map_.global))
      throw RunError("the ranks disagree on the unknowns of the mesh: try another number of ranks");
  });

  const std::vector<std::uint64_t> renamed = ask_owners(given);
  map_.ghosts = renamed;
  std::sort(map_.ghosts.begin(), map_.ghosts.end());
  for (const Use& use : foreign_)
    map_.cell_dofs[use.place] = static_cast<std::uint32_t>(
        map_.owned + place_in(map_.ghosts, renamed[place_in(given, use.index)]));
  return std::move(map_);
}

/// The new global indices of other ranks' unknowns.
std::vector<std::uint64_t> FirstUseNumbering::ask_owners(
    std::vector<std::uint64_t> ascending) const {
  const int ranks = size_of(comm_);
  std::vector<int> asked(ranks);
  std::vector<int> answered(ranks);
  for (int rank = 0; rank < ranks; ++rank)
    asked[rank] = static_cast<int>(place_in(ascending, starts_[rank + 1]) -
                                   place_in(ascending, starts_[rank]));
  MPI_Alltoall(asked.data(), 1, MPI_INT, answered.data(), 1, MPI_INT, comm_);
  const std::vector<int> asked_at = offsets_of(asked);
  const std::vector<int> answered_at = offsets_of(answered);

  std::vector<std::uint64_t> answers(answered_at.back());
  // MPI may take two null buffers for one that is aliased.
  answers.reserve(1);
  ascending.reserve(1);
  MPI_Alltoallv(ascending.data(), asked.data(), asked_at.data(), MPI_UINT64_T, answers.data(),
                answered.data(), answered_at.data(), MPI_UINT64_T, comm_);
  for (std::uint64_t& index : answers)
    index = map_.first_owned + renumbered_[index - map_.first_owned];
  MPI_Alltoallv(answers.data(), answered.data(), answered_at.data(), MPI_UINT64_T, ascending.data(),
                asked.data(), asked_at.data(), MPI_UINT64_T, comm_);
  return ascending;
}

}  // namespace slabwise
