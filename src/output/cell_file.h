#pragma once

#include <optional>
#include <string>

#include "mesh/mesh.h"
#include "output/files.h"
#include "space/field.h"

/// A file that holds a line of text, a row of doubles for each cell in the order of their keys, and
/// the CRC-32 of all that. Each rank reads or writes one stretch of it. Every call is collective.
namespace slabwise {

/// `rows` has one for each owned cell. The file is on disk on return; a failure removes it.
void write_cell_file(const Path& path, const std::string& line, const Mesh& mesh,
                     const Field& rows);

bool checksum_fits(const Path& path, MPI_Comm comm);

/// The line of text, unchecked.
std::string read_first_line(const Path& path, MPI_Comm comm);

/// The rows of the owned cells, or nothing if the file's size does not fit `mesh` and `width`.
std::optional<Field> read_cell_rows(const Path& path, const Mesh& mesh, Eigen::Index width);

}  // namespace slabwise
