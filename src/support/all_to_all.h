#pragma once

#include <mpi.h>

#include <numeric>
#include <vector>

namespace slabwise {

/// Sends the next `counts[rank]` of the plain `items` to each rank in turn. Returns what arrives,
/// in the order of the senders, and leaves their counts in `counts`. Collective.
template <typename Item>
std::vector<Item> all_to_all(MPI_Comm comm, const std::vector<Item>& items,
                             std::vector<int>& counts) {
  const auto starts_of = [](const std::vector<int>& sizes) {
    std::vector<int> starts(sizes.size() + 1);
    std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
    return starts;
  };
  const std::vector<int> sent_counts = counts;
  MPI_Alltoall(sent_counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
  const std::vector<int> starts = starts_of(counts);

  std::vector<Item> received(starts.back());
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Alltoallv(items.data(), sent_counts.data(), starts_of(sent_counts).data(), type,
                received.data(), counts.data(), starts.data(), type, comm);
  MPI_Type_free(&type);
  return received;
}

}  // namespace slabwise
