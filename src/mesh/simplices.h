#pragma once

#include "mesh/distribute.h"
#include "mesh/serial_mesh.h"

namespace slabwise {

/// The whole refined mesh of triangles or tetrahedra. Quadrilaterals and hexahedra are first split
/// into 2 and 6 cells. Throws an InputError where that turns a cell inside out.
SerialMesh make_simplices(Forest forest);

}  // namespace slabwise
