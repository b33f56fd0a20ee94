#include "mesh/formats/abaqus_elements.h"

#include <algorithm>
#include <map>

namespace slabwise {
namespace {

/// The dimension and the count of nodes, or zeros. Letters after the count choose a formulation.
std::pair<int, int> parse_name(const std::string& name) {
  static const std::map<std::string, std::pair<int, int>> irregular = {
      {"B21", {1, 2}}, {"B23", {1, 2}}, {"B31", {1, 2}},   {"B33", {1, 2}},
      {"B22", {1, 3}}, {"B32", {1, 3}}, {"STRI65", {2, 6}}};
  static const std::map<std::string, int> families = {
      {"T2D", 1},  {"T3D", 1},  {"DC1D", 1},  {"AC1D", 1}, {"R2D", 1}, {"CPS", 2},
      {"CPE", 2},  {"CPEG", 2}, {"DC2D", 2},  {"AC2D", 2}, {"M3D", 2}, {"SFM3D", 2},
      {"R3D", 2},  {"S", 2},    {"DS", 2},    {"STRI", 2}, {"C3D", 3}, {"DC3D", 3},
      {"AC3D", 3}, {"SC", 3},   {"DCC3D", 3}, {"DCC2D", 2}};
  for (const auto& [start, kind] : irregular)
    if (name.rfind(start, 0) == 0)
      return kind;
  for (const auto& [family, dimension] : families) {
    if (name.rfind(family, 0) != 0)
      continue;
    const std::size_t end = name.find_first_not_of("0123456789", family.size());
    const std::size_t digits = std::min(end, name.size()) - family.size();
    if (digits == 1 || digits == 2)
      return {dimension, std::stoi(name.substr(family.size(), digits))};
  }
  return {0, 0};
}

}  // namespace

const ElementType& abaqus_element_type(const std::string& name, const Scanner& in) {
  static const ElementType line(Shape::line, "0 01 1");
  static const ElementType hexahedron(Shape::hexahedron,
                                      "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 "
                                      "01234567 0123 4567 0145 1256 2367 0347");
  const auto [dimension, nodes] = parse_name(name);
  if (dimension == 1 && nodes == 3)
    return line;
  if (dimension == 3 && nodes == 27)
    return hexahedron;
  for (const Shape shape : {Shape::line, Shape::triangle, Shape::quadrilateral, Shape::tetrahedron,
                            Shape::hexahedron}) {
    const ElementType* type =
        nodes == vertex_count(shape) ? &linear_type(shape) : quadratic_type(shape, nodes);
    if (type != nullptr && type->dimension == dimension)
      return *type;
  }
  const bool mixed = dimension == 3 && (nodes == 5 || nodes == 6 || nodes == 15);
  in.fail(mixed ? mixed_cells_remedy : "element type " + quotation(name) + unknown_cells_remedy);
}

const ElementType& abaqus_face_type(Shape shape) {
  if (dimension_of(shape) < 3)
    return tensor_type(dimension_of(shape) - 1);
  return linear_type(is_simplex(shape) ? Shape::triangle : Shape::quadrilateral);
}

std::vector<int> abaqus_face(Shape shape, const std::string& label, const Scanner& in) {
  static const std::vector<std::vector<int>> faces[] = {
      {},
      {{0, 1}, {1, 2}, {2, 0}},
      {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
      {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}},
      {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}};
  const auto& of_shape = faces[static_cast<int>(shape)];
  for (std::size_t face = 0; face < of_shape.size(); ++face)
    if (label == "S" + std::to_string(face + 1) || label == "E" + std::to_string(face + 1))
      return of_shape[face];
  in.fail(std::string(name_of(shape)) + " have no face " + quotation(label) +
          ". Correct the *SURFACE");
}

}  // namespace slabwise
