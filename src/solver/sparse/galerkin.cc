#include "solver/sparse/galerkin.h"

#include <algorithm>
#include <numeric>

#include "space/ghost_exchange.h"
#include "support/parallel.h"

namespace slabwise::sparse {
namespace {

/// One of the two factors is a single matrix.
Matrices product(const Matrices& left, const Matrices& right, std::size_t columns) {
  RowBuilder rows(std::max(left.count, right.count), columns);
  rows.reserve(left.pattern.columns.size());
  for (std::size_t row = 0; row < left.pattern.rows(); ++row) {
    for (std::size_t i = left.pattern.starts[row]; i < left.pattern.starts[row + 1]; ++i) {
      const std::uint32_t middle = left.pattern.columns[i];
      for (std::size_t j = right.pattern.starts[middle]; j < right.pattern.starts[middle + 1];
           ++j) {
        if (left.count == 1) {
          rows.add(right.pattern.columns[j], left.entries[i], right.at(j));
        } else {
          rows.add(right.pattern.columns[j], right.entries[j], left.at(i));
        }
      }
    }
    rows.end_row();
  }
  return rows.finish();
}

Matrices transposed(const Matrices& matrix, std::size_t columns) {
  Matrices result = matrix;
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

/// Appends the rows of the ghosts of `layout`. They travel as pairs of a column and an entry,
/// padded with zeros to the longest row.
GlobalRows with_ghost_rows(GlobalRows rows, const DofMap& layout, MPI_Comm comm) {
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
    rows.end_row();
  }
  return rows;
}

}  // namespace

SparseForms galerkin_product(const SparseForms& fine, const GlobalRows& prolongator,
                             MPI_Comm comm) {
  const GlobalRows ghosted = with_ghost_rows(prolongator, fine.layout, comm);
  DofMap layout = contiguous_layout(prolongator.owned_columns, comm);
  add_ghosts(ghosted.columns, layout);
  const std::size_t size = layout.local();
  Matrices partial =
      product(transposed(with_local_columns(prolongator, layout), size),
              product(fine.matrices, with_local_columns(ghosted, layout), size), size);
  return completed({std::move(layout), std::move(partial)}, comm);
}

}  // namespace slabwise::sparse
