#include "solver/matrix_free/assembly.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/matrix_free/passes.h"

namespace slabwise::matrix_free {
namespace {

constexpr std::uint32_t not_free = -1;

/// Numbers the free unknowns. `row_of` gets the local number of each local unknown.
DofMap free_layout(const Space& space, std::vector<std::uint32_t>& row_of) {
  const std::vector<std::uint32_t> owned = free_dofs(space);
  DofMap layout = contiguous_layout(owned.size(), space.comm());
  row_of.assign(space.dofs.local(), not_free);
  std::vector<double> global(space.dofs.local());
  for (std::size_t row = 0; row < owned.size(); ++row) {
    row_of[owned[row]] = static_cast<std::uint32_t>(row);
    global[owned[row]] = static_cast<double>(layout.first_owned + row);
  }
  update_ghosts(space, 1, global.data());
  for (std::size_t dof = space.dofs.owned; dof < space.dofs.local(); ++dof) {
    if (space.dirichlet_boundary()[dof] < 0) {
      row_of[dof] = static_cast<std::uint32_t>(layout.local());
      layout.ghosts.push_back(static_cast<std::uint64_t>(global[dof]));
    }
  }
  return layout;
}

/// The couplings within the owned cells, in ascending order.
kernels::SparsePattern cell_pattern(const Space& space, const std::vector<std::uint32_t>& row_of) {
  const DofMap& dofs = space.dofs;
  const std::size_t uses = space.mesh.cells.owned * dofs.per_cell;
  std::vector<std::size_t> starts(dofs.local() + 1);
  for (std::size_t use = 0; use < uses; ++use) {
    ++starts[dofs.cell_dofs[use]];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> cells_of(uses);
  for (std::size_t use = 0; use < uses; ++use) {
    cells_of[--starts[dofs.cell_dofs[use]]] = static_cast<std::uint32_t>(use / dofs.per_cell);
  }

  kernels::SparsePattern pattern;
  std::vector<std::uint32_t> last_row(dofs.local(), not_free);
  for (std::size_t dof = 0; dof < dofs.local(); ++dof) {
    if (row_of[dof] == not_free) {
      continue;
    }
    for (std::size_t use = starts[dof]; use < starts[dof + 1]; ++use) {
      for (int node = 0; node < dofs.per_cell; ++node) {
        const std::uint32_t column = row_of[dofs.of_cell(cells_of[use])[node]];
        if (column != not_free && std::exchange(last_row[column], row_of[dof]) != row_of[dof]) {
          pattern.columns.push_back(column);
        }
      }
    }
    std::sort(pattern.columns.data() + pattern.starts.back(),
              pattern.columns.data() + pattern.columns.size());
    pattern.starts.push_back(pattern.columns.size());
  }
  return pattern;
}

void add_group(const FormGroup<double>& group, const std::vector<std::uint32_t>& row_of,
               Sparse<FormEntries>& matrix) {
  const std::size_t nodes = group.batches.basis.nodes();
  const std::size_t lanes = group.lanes;
  const std::size_t per_form = nodes * nodes * lanes;
  const kernels::SparsePattern& pattern = matrix.pattern;
  kernels::visit_cell_matrices(group.batches, [&](std::size_t batch, const double* matrices) {
    const std::uint32_t* dofs = &group.batches.rows[batch * nodes * lanes];
    for (std::size_t lane = 0; lane < std::min(lanes, group.cells.size() - batch * lanes); ++lane) {
      for (std::size_t i = 0; i < nodes; ++i) {
        const std::uint32_t row = row_of[dofs[i * lanes + lane]];
        for (std::size_t j = 0; j < nodes && row != not_free; ++j) {
          const std::uint32_t column = row_of[dofs[j * lanes + lane]];
          if (column != not_free) {
            const std::uint32_t* columns = pattern.columns.data();
            const std::uint32_t* found =
                std::find(columns + pattern.starts[row], columns + pattern.starts[row + 1], column);
            const double* entry = matrices + (j * nodes + i) * lanes + lane;
            matrix.entries[found - columns] +=
                FormEntries(entry[0], entry[per_form], entry[2 * per_form]);
          }
        }
      }
    }
  });
}

}  // namespace

std::vector<std::uint32_t> free_dofs(const Space& space) {
  std::vector<std::uint32_t> dofs;
  for (std::uint32_t dof = 0; dof < space.dofs.owned; ++dof) {
    if (space.dirichlet_boundary()[dof] < 0) {
      dofs.push_back(dof);
    }
  }
  return dofs;
}

SparseForms assemble(const Forms<double>& forms) {
  std::vector<std::uint32_t> row_of;
  SparseForms partial{free_layout(forms.space, row_of), {}};
  partial.matrix.pattern = cell_pattern(forms.space, row_of);
  partial.matrix.entries.assign(partial.matrix.pattern.columns.size(), FormEntries::Zero());
  for (const FormGroup<double>& group : forms.groups) {
    add_group(group, row_of, partial.matrix);
  }
  return completed(std::move(partial), forms.space.comm());
}

}  // namespace slabwise::matrix_free
