#pragma once

#include <string>
#include <vector>

#include "mesh/formats/formats.h"

namespace slabwise {

/// The type with a name such as C3D8R or CPS6, in capitals.
const ElementType& abaqus_element_type(const std::string& name, const Scanner& in);

/// The type of the faces of `shape`, and the vertices of the face with a label such as S3.
const ElementType& abaqus_face_type(Shape shape);
std::vector<int> abaqus_face(Shape shape, const std::string& label, const Scanner& in);

}  // namespace slabwise
