#include "mesh/box.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "slabwise/errors.h"

namespace slabwise {
namespace {

/// The entry's value for direction `i`.
template <typename T>
T component(const Problem& problem, const std::string& entry, const std::vector<T>& values,
            int dimension, int i, T otherwise) {
  if (!values.empty() && values.size() != static_cast<std::size_t>(dimension))
    throw InputError(problem.place_of(entry) + ": " + std::to_string(values.size()) +
                     " values do not fit Dimension = " + std::to_string(dimension));
  return values.empty() ? otherwise : values[i];
}

double coordinate(const Box& box, int i, std::size_t step) {
  if (step == box.cells[i])
    return box.upper[i];
  return box.lower[i] + (box.upper[i] - box.lower[i]) * static_cast<double>(step) /
                            static_cast<double>(box.cells[i]);
}

}  // namespace

double Box::cell_count() const {
  return static_cast<double>(cells[0]) * static_cast<double>(cells[1]) *
         static_cast<double>(cells[2]);
}

Box box_of(const Problem& problem) {
  const MeshSettings& settings = problem.mesh;
  const std::size_t longest =
      std::max({settings.lower_corner.size(), settings.upper_corner.size(), settings.cells.size()});
  Box box;
  box.dimension = problem.dimension > 0 ? problem.dimension
                  : longest > 0         ? static_cast<int>(std::min<std::size_t>(longest, 3))
                                        : 2;
  for (int i = 0; i < box.dimension; ++i) {
    const int d = box.dimension;
    box.lower[i] = component(problem, "Mesh/Lower corner", settings.lower_corner, d, i, 0.0);
    box.upper[i] = component(problem, "Mesh/Upper corner", settings.upper_corner, d, i, 1.0);
    box.cells[i] = component(problem, "Mesh/Cells", settings.cells, d, i, std::size_t{8});
    if (box.cells[i] == 0)
      throw InputError(problem.place_of("Mesh/Cells") + ": each direction needs at least one cell");
    if (!(box.lower[i] < box.upper[i]) || !std::isfinite(box.upper[i] - box.lower[i]))
      throw InputError(problem.place_of("Mesh/Upper corner") + ": its " + "xyz"[i] +
                       " must be finite and above that of the lower corner");
  }
  return box;
}

int coarsen(Box& box) {
  const auto end = box.cells.begin() + box.dimension;
  int halvings = 0;
  for (; std::all_of(box.cells.begin(), end, [](std::size_t n) { return n % 2 == 0; }); ++halvings)
    std::for_each(box.cells.begin(), end, [](std::size_t& n) { n /= 2; });
  return halvings;
}

SerialMesh mesh_of(const Box& box) {
  constexpr const char* sides[] = {"left", "right", "bottom", "top", "back", "front"};
  SerialMesh mesh;
  mesh.shape = cube_of(box.dimension);
  mesh.labels.materials = {{{0}, {}}};
  for (int face = 0; face < face_count(mesh.shape); ++face)
    mesh.labels.boundaries.push_back({{face}, {sides[face]}});

  std::size_t strides[4] = {1};
  for (int i = 0; i < box.dimension; ++i)
    strides[i + 1] = strides[i] * (box.cells[i] + 1);
  for (std::size_t point = 0; point < strides[box.dimension]; ++point) {
    std::size_t steps[3] = {};
    bool starts_cell = true;
    Point& position = mesh.points.emplace_back();
    for (int i = 0; i < box.dimension; ++i) {
      steps[i] = point % strides[i + 1] / strides[i];
      position[i] = coordinate(box, i, steps[i]);
      starts_cell = starts_cell && steps[i] < box.cells[i];
    }
    if (!starts_cell)
      continue;
    mesh.material.push_back(0);
    for (int v = 0; v < vertex_count(mesh.shape); ++v)
      mesh.vertices.push_back(static_cast<std::uint32_t>(
          point + (v & 1) + ((v >> 1) & 1) * strides[1] + (v >> 2) * strides[2]));
    for (int face = 0; face < face_count(mesh.shape); ++face) {
      const std::size_t outermost = face % 2 == 0 ? 0 : box.cells[face / 2] - 1;
      mesh.boundary.push_back(steps[face / 2] == outermost ? face : SerialMesh::interior);
    }
  }
  return mesh;
}

}  // namespace slabwise
