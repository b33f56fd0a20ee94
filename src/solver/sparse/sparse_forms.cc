#include "solver/sparse/sparse_forms.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/all_to_all.h"
#include "support/parallel.h"

namespace slabwise::sparse {
namespace {

bool is_owned(const DofMap& layout, std::uint64_t global) {
  return global >= layout.first_owned && global < layout.first_owned + layout.owned;
}

std::uint32_t local_index(const DofMap& layout, std::uint64_t global) {
  if (is_owned(layout, global)) {
    return static_cast<std::uint32_t>(global - layout.first_owned);
  }
  const auto ghost = std::lower_bound(layout.ghosts.begin(), layout.ghosts.end(), global);
  return static_cast<std::uint32_t>(layout.owned + (ghost - layout.ghosts.begin()));
}

struct Triplet {
  std::uint64_t row;
  std::uint64_t column;
  double entries[3];
};

/// Sends the rows that other ranks own, and returns what arrives, sorted by row.
std::vector<Triplet> exchange_rows(const Matrices& rows, const std::vector<std::uint64_t>& targets,
                                   const std::vector<std::uint64_t>& global_columns,
                                   const DofMap& layout, MPI_Comm comm) {
  const auto by_row = [](const Triplet& a, const Triplet& b) { return a.row < b.row; };
  const std::vector<std::uint64_t> ends = range_ends(layout, comm);
  std::vector<Triplet> sent;
  std::vector<int> counts(ends.size());
  for (std::size_t row = 0; row < targets.size(); ++row) {
    if (is_owned(layout, targets[row])) {
      continue;
    }
    int& count = counts[std::upper_bound(ends.begin(), ends.end(), targets[row]) - ends.begin()];
    for (std::size_t i = rows.pattern.starts[row]; i < rows.pattern.starts[row + 1]; ++i, ++count) {
      sent.push_back({targets[row], global_columns[rows.pattern.columns[i]], {}});
      std::copy_n(rows.at(i), rows.count, sent.back().entries);
    }
  }
  std::stable_sort(sent.begin(), sent.end(), by_row);
  std::vector<Triplet> received = all_to_all(comm, sent, counts);
  std::stable_sort(received.begin(), received.end(), by_row);
  return received;
}

}  // namespace

void RowBuilder::end_row() {
  kernels::SparsePattern& pattern = matrices_.pattern;
  for (std::size_t i = pattern.starts.back(); i < pattern.columns.size(); ++i) {
    for (std::size_t k = 0; k < count_; ++k) {
      matrices_.entries.push_back(std::exchange(sums_[pattern.columns[i] * count_ + k], 0.0));
    }
  }
  pattern.starts.push_back(pattern.columns.size());
  ++row_;
}

void add_ghosts(const std::vector<std::uint64_t>& indices, DofMap& layout) {
  std::copy_if(indices.begin(), indices.end(), std::back_inserter(layout.ghosts),
               [&](std::uint64_t global) { return !is_owned(layout, global); });
  std::sort(layout.ghosts.begin(), layout.ghosts.end());
  layout.ghosts.erase(std::unique(layout.ghosts.begin(), layout.ghosts.end()), layout.ghosts.end());
}

std::vector<std::uint64_t> global_indices(const DofMap& layout) {
  std::vector<std::uint64_t> indices(layout.owned);
  std::iota(indices.begin(), indices.end(), layout.first_owned);
  indices.insert(indices.end(), layout.ghosts.begin(), layout.ghosts.end());
  return indices;
}

Matrices with_local_columns(const GlobalRows& rows, const DofMap& layout) {
  Matrices result{rows.count, {rows.starts, {}}, rows.entries};
  result.pattern.columns.reserve(rows.columns.size());
  for (const std::uint64_t column : rows.columns) {
    result.pattern.columns.push_back(local_index(layout, column));
  }
  return result;
}

GlobalRows with_global_columns(const Matrices& matrices, const DofMap& layout) {
  GlobalRows result{matrices.count, layout.owned, matrices.pattern.starts, {}, matrices.entries};
  result.columns.reserve(matrices.pattern.columns.size());
  for (const std::uint32_t column : matrices.pattern.columns) {
    result.columns.push_back(layout.global_index(column));
  }
  return result;
}

std::vector<double> diagonals_of(const Matrices& matrices) {
  const kernels::SparsePattern& pattern = matrices.pattern;
  std::vector<double> diagonals(pattern.rows() * matrices.count);
  for (std::size_t row = 0; row < pattern.rows(); ++row) {
    for (std::size_t i = pattern.starts[row]; i < pattern.starts[row + 1]; ++i) {
      if (pattern.columns[i] == row) {
        std::copy_n(matrices.at(i), matrices.count, &diagonals[row * matrices.count]);
      }
    }
  }
  return diagonals;
}

DofMap contiguous_layout(std::size_t owned, MPI_Comm comm) {
  DofMap layout;
  layout.owned = owned;
  const std::uint64_t count = owned;
  MPI_Scan(&count, &layout.first_owned, 1, MPI_UINT64_T, MPI_SUM, comm);
  layout.first_owned -= count;
  MPI_Allreduce(&count, &layout.global, 1, MPI_UINT64_T, MPI_SUM, comm);
  return layout;
}

std::vector<std::uint64_t> range_ends(const DofMap& layout, MPI_Comm comm) {
  const std::uint64_t end = layout.first_owned + layout.owned;
  std::vector<std::uint64_t> ends(size_of(comm));
  MPI_Allgather(&end, 1, MPI_UINT64_T, ends.data(), 1, MPI_UINT64_T, comm);
  return ends;
}

Matrices sent_to_owners(const Matrices& rows, const std::vector<std::uint64_t>& targets,
                        const std::vector<std::uint64_t>& global_columns, const DofMap& row_layout,
                        DofMap& layout, MPI_Comm comm) {
  const std::vector<Triplet> received =
      exchange_rows(rows, targets, global_columns, row_layout, comm);
  std::vector<std::uint64_t> needed = global_columns;
  for (const Triplet& triplet : received) {
    needed.push_back(triplet.column);
  }
  add_ghosts(needed, layout);

  std::vector<std::uint32_t> local_columns;
  local_columns.reserve(global_columns.size());
  for (const std::uint64_t column : global_columns) {
    local_columns.push_back(local_index(layout, column));
  }
  std::vector<std::size_t> source_of(row_layout.owned, SIZE_MAX);
  for (std::size_t row = 0; row < targets.size(); ++row) {
    if (is_owned(row_layout, targets[row])) {
      source_of[targets[row] - row_layout.first_owned] = row;
    }
  }

  RowBuilder builder(rows.count, layout.local());
  builder.reserve(rows.pattern.columns.size() + received.size());
  auto next = received.begin();
  for (std::size_t row = 0; row < row_layout.owned; ++row) {
    if (const std::size_t source = source_of[row]; source != SIZE_MAX) {
      for (std::size_t i = rows.pattern.starts[source]; i < rows.pattern.starts[source + 1]; ++i) {
        builder.add(local_columns[rows.pattern.columns[i]], 1.0, rows.at(i));
      }
    }
    for (; next != received.end() && next->row == row_layout.first_owned + row; ++next) {
      builder.add(local_index(layout, next->column), 1.0, next->entries);
    }
    builder.end_row();
  }
  return builder.finish();
}

SparseForms completed(SparseForms partial, MPI_Comm comm) {
  if (size_of(comm) > 1) {
    const std::vector<std::uint64_t> indices = global_indices(partial.layout);
    partial.matrices =
        sent_to_owners(partial.matrices, indices, indices, partial.layout, partial.layout, comm);
  }
  return partial;
}

}  // namespace slabwise::sparse
