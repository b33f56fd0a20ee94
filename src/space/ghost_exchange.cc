#include "space/ghost_exchange.h"

#include <algorithm>

#include "support/parallel.h"

namespace slabwise {

GhostExchange::GhostExchange(const DofMap& dofs, MPI_Comm comm) : comm_(comm), owned_(dofs.owned) {
  const int ranks = size_of(comm);
  const std::uint64_t own_range[2] = {dofs.first_owned, dofs.first_owned + dofs.owned};
  std::vector<std::uint64_t> ranges(2 * static_cast<std::size_t>(ranks));
  MPI_Allgather(own_range, 2, MPI_UINT64_T, ranges.data(), 2, MPI_UINT64_T, comm);

  const auto ghosts_below = [&](std::uint64_t index) -> std::size_t {
    return std::lower_bound(dofs.ghosts.begin(), dofs.ghosts.end(), index) - dofs.ghosts.begin();
  };
  std::vector<int> wanted(ranks);
  for (std::size_t rank = 0; rank < wanted.size(); ++rank) {
    const std::size_t first = ghosts_below(ranges[2 * rank]);
    const std::size_t count = ghosts_below(ranges[2 * rank + 1]) - first;
    wanted[rank] = static_cast<int>(count);
    if (count > 0)
      owners_.push_back({static_cast<int>(rank), first, count});
  }

  std::vector<int> asked(ranks);
  MPI_Alltoall(wanted.data(), 1, MPI_INT, asked.data(), 1, MPI_INT, comm);
  std::size_t total = 0;
  for (int rank = 0; rank < ranks; ++rank) {
    if (asked[rank] > 0)
      readers_.push_back({rank, total, static_cast<std::size_t>(asked[rank])});
    total += asked[rank];
  }

  std::vector<std::uint64_t> requests(total);
  exchange(dofs.ghosts.data(), owners_, requests.data(), readers_, 1);
  for (const std::uint64_t index : requests)
    shared_.push_back(static_cast<std::uint32_t>(index - dofs.first_owned));
}

template <typename Number>
void GhostExchange::exchange(const Number* sent, const std::vector<Partner>& to, Number* received,
                             const std::vector<Partner>& from, int width) const {
  constexpr int tag = 4711;
  const auto bytes = [&](const Partner& partner) {
    return static_cast<int>(partner.count * width * sizeof(Number));
  };
  std::vector<MPI_Request> requests(from.size() + to.size());
  MPI_Request* request = requests.data();
  for (const Partner& partner : from)
    MPI_Irecv(received + partner.first * width, bytes(partner), MPI_BYTE, partner.rank, tag, comm_,
              request++);
  for (const Partner& partner : to)
    MPI_Isend(sent + partner.first * width, bytes(partner), MPI_BYTE, partner.rank, tag, comm_,
              request++);
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

template <typename Number>
void GhostExchange::update_ghosts(const Number* owned, Number* ghosts, int width) const {
  std::vector<Number> sent(shared_.size() * width);
  for (std::size_t i = 0; i < shared_.size(); ++i)
    std::copy_n(owned + std::size_t{shared_[i]} * width, width, sent.data() + i * width);
  exchange(sent.data(), readers_, ghosts, owners_, width);
}

template <typename Number>
void GhostExchange::add_to_owners(Number* owned, const Number* ghosts, int width) const {
  std::vector<Number> received(shared_.size() * width);
  exchange(ghosts, owners_, received.data(), readers_, width);
  for (std::size_t i = 0; i < shared_.size(); ++i)
    for (int k = 0; k < width; ++k)
      owned[std::size_t{shared_[i]} * width + k] += received[i * width + k];
}

template <typename Integer>
void GhostExchange::agree_on_maximum(std::vector<Integer>& local) const {
  std::vector<Integer> received(shared_.size());
  exchange(local.data() + owned_, owners_, received.data(), readers_, 1);
  for (std::size_t i = 0; i < shared_.size(); ++i)
    local[shared_[i]] = std::max(local[shared_[i]], received[i]);
  update_ghosts(local.data(), local.data() + owned_, 1);
}

template void GhostExchange::agree_on_maximum(std::vector<int>&) const;
template void GhostExchange::agree_on_maximum(std::vector<std::uint64_t>&) const;
template void GhostExchange::update_ghosts(const std::uint64_t*, std::uint64_t*, int) const;
template void GhostExchange::update_ghosts(const float*, float*, int) const;
template void GhostExchange::update_ghosts(const double*, double*, int) const;
template void GhostExchange::add_to_owners(float*, const float*, int) const;
template void GhostExchange::add_to_owners(double*, const double*, int) const;

}  // namespace slabwise
