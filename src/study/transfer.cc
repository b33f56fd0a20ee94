#include "study/transfer.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "mesh/element.h"
#include "space/geometry.h"
#include "support/all_to_all.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

/// A list for each rank, or from each rank.
template <typename Item>
using Mail = std::vector<std::vector<Item>>;

template <typename Item>
Mail<Item> deliver(MPI_Comm comm, const Mail<Item>& outgoing) {
  std::vector<int> counts;
  std::vector<Item> sent;
  for (const std::vector<Item>& items : outgoing) {
    counts.push_back(static_cast<int>(items.size()));
    sent.insert(sent.end(), items.begin(), items.end());
  }
  const std::vector<Item> received = all_to_all(comm, sent, counts);

  Mail<Item> incoming;
  auto next = received.begin();
  for (const int count : counts) {
    incoming.emplace_back(next, next + count);
    next += count;
  }
  return incoming;
}

/// Fills in the rank that owns each cell of `owners`. Rank `key % ranks` keeps the register for
/// `key`, so that no rank holds all of it.
void find_owners(const Mesh& mesh, std::map<std::uint64_t, int>& owners) {
  const int ranks = size_of(mesh.comm);
  Mail<std::uint64_t> claims(ranks);
  for (std::size_t cell = 0; cell < mesh.cells.owned; ++cell)
    claims[mesh.cells.key[cell] % ranks].push_back(mesh.cells.key[cell]);
  claims = deliver(mesh.comm, claims);
  std::vector<int> registered(mesh.global_cells / ranks + 1);
  for (int rank = 0; rank < ranks; ++rank)
    for (const std::uint64_t key : claims[rank])
      registered[key / ranks] = rank;

  Mail<std::uint64_t> questions(ranks);
  for (const auto& [key, owner] : owners)
    questions[key % ranks].push_back(key);
  Mail<std::uint64_t> answers = deliver(mesh.comm, questions);
  for (std::vector<std::uint64_t>& keys : answers)
    for (std::uint64_t& key : keys)
      key = registered[key / ranks];
  answers = deliver(mesh.comm, answers);
  for (int rank = 0; rank < ranks; ++rank)
    for (std::size_t i = 0; i < questions[rank].size(); ++i)
      owners[questions[rank][i]] = static_cast<int>(answers[rank][i]);
}

struct Node {
  std::uint64_t coarse_key;
  Point point;
};

/// A node for each owned unknown of `fine`.
std::vector<Node> nodes_of(const Space& fine, const Mesh& coarse) {
  const Mesh& mesh = fine.mesh;
  const std::uint64_t children = mesh.global_cells / coarse.global_cells;
  std::vector<Node> nodes(fine.dofs.owned);
  CellMap map(mesh, element_nodes(mesh.shape, fine.degree()), 0);
  for (std::size_t cell = 0; cell < mesh.cells.owned; ++cell) {
    map.select(cell);
    for (int node = 0; node < fine.dofs.per_cell; ++node)
      if (const std::uint32_t dof = fine.dofs.of_cell(cell)[node]; dof < nodes.size()) {
        nodes[dof].coarse_key = mesh.cells.key[cell] / children;
        for (int direction = 0; direction < mesh.dimension(); ++direction)
          nodes[dof].point[direction] = map.points()(node, direction);
      }
  }
  return nodes;
}

/// Inverts the map of `cell` by Newton's method, for points in it or near it.
std::vector<Point> reference_points(const Mesh& mesh, std::size_t cell,
                                    const std::vector<Point>& points) {
  const int dimension = mesh.dimension();
  const double centre = is_simplex(mesh.shape) ? 1.0 / (dimension + 1) : 0.5;
  Point start{};
  std::fill_n(start.begin(), dimension, centre);
  std::vector<Point> found(points.size(), start);

  // Convergence is quadratic, so a step of 1e-8 leaves nothing but rounding.
  double largest_step = 1.0;
  for (int iteration = 0; iteration < 30 && largest_step > 1e-8; ++iteration) {
    CellMap map(mesh, found);
    map.select(cell);
    largest_step = 0.0;
    for (Eigen::Index at = 0; at < map.points().rows(); ++at)
      for (int i = 0; i < dimension; ++i) {
        double step = 0.0;
        for (int j = 0; j < dimension; ++j)
          step +=
              map.inverse_jacobian()(at, i * dimension + j) * (points[at][j] - map.points()(at, j));
        found[at][i] += step;
        largest_step = std::max(largest_step, std::abs(step));
      }
  }
  return found;
}

}  // namespace

Transfer::Transfer(const Space& coarse, const Space& fine)
    : coarse_(coarse), fine_(fine), guests_(size_of(fine.comm())), hosted_(guests_.size()) {
  const Mesh& mesh = coarse.mesh;
  const std::vector<Node> nodes = nodes_of(fine, mesh);
  std::map<std::uint64_t, int> owners;
  for (const Node& node : nodes)
    owners[node.coarse_key] = 0;
  find_owners(mesh, owners);

  Mail<Node> visits(guests_.size());
  for (std::uint32_t dof = 0; dof < nodes.size(); ++dof) {
    const int owner = owners[nodes[dof].coarse_key];
    visits[owner].push_back(nodes[dof]);
    hosted_[owner].push_back(dof);
  }
  visits = deliver(mesh.comm, visits);

  struct Party {
    std::vector<Point> points;
    std::vector<Guest*> guests;
  };
  std::map<std::uint64_t, Party> parties;
  for (std::size_t rank = 0; rank < visits.size(); ++rank) {
    guests_[rank].resize(visits[rank].size());
    for (std::size_t i = 0; i < visits[rank].size(); ++i) {
      Party& party = parties[visits[rank][i].coarse_key];
      party.points.push_back(visits[rank][i].point);
      party.guests.push_back(&guests_[rank][i]);
    }
  }
  for (std::uint32_t cell = 0; cell < mesh.cells.owned; ++cell) {
    const Party& party = parties[mesh.cells.key[cell]];
    if (party.points.empty())
      continue;
    const Matrix values =
        tabulate(mesh.shape, coarse.degree(), reference_points(mesh, cell, party.points), 0).values;
    for (Eigen::Index i = 0; i < values.rows(); ++i)
      *party.guests[i] = {cell, values.row(i)};
  }
}

Field Transfer::operator()(const Field& field) const {
  const Field ghosted = coarse_.with_ghosts(field);
  const Eigen::Index columns = field.cols();
  Mail<double> values(guests_.size());
  RowVector value(columns);
  for (std::size_t rank = 0; rank < guests_.size(); ++rank)
    for (const Guest& guest : guests_[rank]) {
      value.setZero();
      for (int node = 0; node < coarse_.dofs.per_cell; ++node)
        value += guest.shape_values[node] * ghosted.row(coarse_.dofs.of_cell(guest.cell)[node]);
      values[rank].insert(values[rank].end(), value.data(), value.data() + columns);
    }
  values = deliver(fine_.comm(), values);

  Field result = fine_.zeros(columns);
  for (std::size_t rank = 0; rank < hosted_.size(); ++rank)
    for (std::size_t i = 0; i < hosted_[rank].size(); ++i)
      result.row(hosted_[rank][i]) =
          Eigen::Map<const RowVector>(&values[rank][i * columns], columns);
  return result;
}

}  // namespace slabwise
