#include "solver/matrix_free/sparse_forms.h"

#include <algorithm>
#include <numeric>

#include "space/ghost_exchange.h"
#include "support/all_to_all.h"
#include "support/parallel.h"

namespace slabwise::matrix_free {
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

void add_ghosts(const std::vector<std::uint64_t>& indices, DofMap& layout) {
  std::copy_if(indices.begin(), indices.end(), std::back_inserter(layout.ghosts),
               [&](std::uint64_t global) { return !is_owned(layout, global); });
  std::sort(layout.ghosts.begin(), layout.ghosts.end());
  layout.ghosts.erase(std::unique(layout.ghosts.begin(), layout.ghosts.end()), layout.ghosts.end());
}

/// Builds a matrix row by row from entries in any order, summing those of one column.
class RowBuilder {
public:
  explicit RowBuilder(std::size_t columns) : end_of_entry_(columns) {}

  void add(std::uint32_t column, const FormEntries& value) {
    std::size_t& end = end_of_entry_[column];
    if (end > matrix_.pattern.starts.back()) {
      matrix_.entries[end - 1] += value;
    } else {
      matrix_.pattern.columns.push_back(column);
      matrix_.entries.push_back(value);
      end = matrix_.entries.size();
    }
  }
  void end_row() { matrix_.pattern.starts.push_back(matrix_.entries.size()); }
  Sparse<FormEntries> finish() { return std::move(matrix_); }

private:
  Sparse<FormEntries> matrix_;
  std::vector<std::size_t> end_of_entry_;
};

template <typename Left, typename Right>
Sparse<FormEntries> product(const Sparse<Left>& left, const Sparse<Right>& right,
                            std::size_t columns) {
  RowBuilder rows(columns);
  for (std::size_t row = 0; row < left.pattern.rows(); ++row) {
    for (std::size_t i = left.pattern.starts[row]; i < left.pattern.starts[row + 1]; ++i) {
      const std::uint32_t middle = left.pattern.columns[i];
      for (std::size_t j = right.pattern.starts[middle]; j < right.pattern.starts[middle + 1];
           ++j) {
        rows.add(right.pattern.columns[j], left.entries[i] * right.entries[j]);
      }
    }
    rows.end_row();
  }
  return rows.finish();
}

Sparse<double> transposed(const Sparse<double>& matrix, std::size_t columns) {
  Sparse<double> result = matrix;
  std::vector<std::size_t>& starts = result.pattern.starts;
  starts.assign(columns + 1, 0);
  for (const std::uint32_t column : matrix.pattern.columns) {
    ++starts[column + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::size_t> next = starts;
  for (std::size_t row = 0; row < matrix.pattern.rows(); ++row) {
    for (std::size_t i = matrix.pattern.starts[row]; i < matrix.pattern.starts[row + 1]; ++i) {
      const std::size_t place = next[matrix.pattern.columns[i]]++;
      result.pattern.columns[place] = static_cast<std::uint32_t>(row);
      result.entries[place] = matrix.entries[i];
    }
  }
  return result;
}

Sparse<double> localised(const Prolongator& prolongator, const DofMap& layout) {
  Sparse<double> result{{prolongator.starts, {}}, prolongator.entries};
  for (const std::uint64_t column : prolongator.columns) {
    result.pattern.columns.push_back(local_index(layout, column));
  }
  return result;
}

/// Appends the rows of the ghosts of `layout`. They travel as pairs of a column and an entry,
/// padded with zeros to the longest row.
Prolongator with_ghost_rows(Prolongator rows, const DofMap& layout, MPI_Comm comm) {
  if (size_of(comm) == 1) {
    return rows;
  }
  std::size_t longest = 0;
  for (std::size_t row = 0; row < layout.owned; ++row) {
    longest = std::max(longest, rows.starts[row + 1] - rows.starts[row]);
  }
  const auto width = static_cast<std::size_t>(max_over(comm, 2.0 * static_cast<double>(longest)));
  std::vector<double> pairs(layout.local() * width);
  for (std::size_t row = 0; row < layout.owned; ++row) {
    for (std::size_t i = rows.starts[row], j = row * width; i < rows.starts[row + 1]; ++i, j += 2) {
      pairs[j] = static_cast<double>(rows.columns[i]);
      pairs[j + 1] = rows.entries[i];
    }
  }
  GhostExchange(layout, comm)
      .update_ghosts(pairs.data(), pairs.data() + layout.owned * width, static_cast<int>(width));
  for (std::size_t row = layout.owned; row < layout.local(); ++row) {
    for (std::size_t j = row * width; j < (row + 1) * width; j += 2) {
      if (pairs[j + 1] != 0.0) {
        rows.columns.push_back(static_cast<std::uint64_t>(pairs[j]));
        rows.entries.push_back(pairs[j + 1]);
      }
    }
    rows.starts.push_back(rows.entries.size());
  }
  return rows;
}

struct Triplet {
  std::uint64_t row;
  std::uint64_t column;
  double entries[3];
};

/// Sends the rows of the ghosts to their owners, and returns what arrives, sorted by row.
std::vector<Triplet> exchange_ghost_rows(const SparseForms& partial, MPI_Comm comm) {
  const DofMap& layout = partial.layout;
  const kernels::SparsePattern& pattern = partial.matrix.pattern;
  const int ranks = size_of(comm);
  const std::uint64_t end = layout.first_owned + layout.owned;
  std::vector<std::uint64_t> ends(ranks);
  MPI_Allgather(&end, 1, MPI_UINT64_T, ends.data(), 1, MPI_UINT64_T, comm);

  std::vector<Triplet> sent;
  std::vector<int> sent_counts(ranks);
  for (std::size_t row = layout.owned; row < layout.local(); ++row) {
    const std::uint64_t global = layout.ghosts[row - layout.owned];
    int& count = sent_counts[std::upper_bound(ends.begin(), ends.end(), global) - ends.begin()];
    for (std::size_t i = pattern.starts[row]; i < pattern.starts[row + 1]; ++i, ++count) {
      const FormEntries& value = partial.matrix.entries[i];
      sent.push_back(
          {global, layout.global_index(pattern.columns[i]), {value[0], value[1], value[2]}});
    }
  }
  std::vector<Triplet> received = all_to_all(comm, sent, sent_counts);
  std::stable_sort(received.begin(), received.end(),
                   [](const Triplet& a, const Triplet& b) { return a.row < b.row; });
  return received;
}

}  // namespace

DofMap contiguous_layout(std::size_t owned, MPI_Comm comm) {
  DofMap layout;
  layout.owned = owned;
  const std::uint64_t count = owned;
  MPI_Scan(&count, &layout.first_owned, 1, MPI_UINT64_T, MPI_SUM, comm);
  layout.first_owned -= count;
  MPI_Allreduce(&count, &layout.global, 1, MPI_UINT64_T, MPI_SUM, comm);
  return layout;
}

SparseForms completed(SparseForms partial, MPI_Comm comm) {
  if (size_of(comm) == 1) {
    return partial;
  }
  const std::vector<Triplet> received = exchange_ghost_rows(partial, comm);
  std::vector<std::uint64_t> columns(received.size());
  std::transform(received.begin(), received.end(), columns.begin(),
                 [](const Triplet& triplet) { return triplet.column; });
  DofMap layout = partial.layout;
  add_ghosts(columns, layout);

  const kernels::SparsePattern& pattern = partial.matrix.pattern;
  RowBuilder rows(layout.local());
  auto next = received.begin();
  for (std::size_t row = 0; row < layout.owned; ++row) {
    for (std::size_t i = pattern.starts[row]; i < pattern.starts[row + 1]; ++i) {
      rows.add(local_index(layout, partial.layout.global_index(pattern.columns[i])),
               partial.matrix.entries[i]);
    }
    for (; next != received.end() && next->row == layout.first_owned + row; ++next) {
      rows.add(local_index(layout, next->column), FormEntries(next->entries));
    }
    rows.end_row();
  }
  return {std::move(layout), rows.finish()};
}

CoarseForms galerkin_product(const SparseForms& fine, const Prolongator& prolongator,
                             MPI_Comm comm) {
  const Prolongator ghosted = with_ghost_rows(prolongator, fine.layout, comm);
  DofMap layout = contiguous_layout(prolongator.owned_columns, comm);
  add_ghosts(ghosted.columns, layout);
  const std::size_t size = layout.local();
  Sparse<FormEntries> partial =
      product(transposed(localised(prolongator, layout), size),
              product(fine.matrix, localised(ghosted, layout), size), size);

  CoarseForms coarse{completed({std::move(layout), std::move(partial)}, comm), {}};
  coarse.prolongator = localised(prolongator, coarse.forms.layout);
  return coarse;
}

}  // namespace slabwise::matrix_free
