#pragma once

#include <string>

#include "mesh/formats/scanner.h"
#include "mesh/raw_mesh.h"
#include "mesh/serial_mesh.h"

/// Mesh files. A reader only parses; `assemble` checks, repairs and labels for all of them.
namespace slabwise {

/// Tells the format by the content. `dimension` is the expected one, or 0. Throws an InputError
/// that names the file.
SerialMesh read_mesh(const std::string& path, int dimension, std::size_t longest_file);

RawMesh read_gmsh(Scanner& in);
RawMesh read_abaqus(Scanner& in);
RawMesh read_ucd(Scanner& in);
RawMesh read_vtk(Scanner& in);

/// The end of a message about elements that no reader takes.
inline constexpr const char* mixed_cells_remedy =
    "prisms and pyramids are not supported, nor are mixed cell types. Mesh with tetrahedra alone "
    "or hexahedra alone: in Gmsh, leave out Recombine, or set Mesh.SubdivisionAlgorithm = 2";
inline constexpr const char* unknown_cells_remedy =
    " is unknown or has an order above 2. Use lines, triangles, quadrilaterals, tetrahedra or "
    "hexahedra of order 1 or 2: in Gmsh, mesh with -order 2";

}  // namespace slabwise
