#include "output/cell_file.h"

#include <zlib.h>

#include <algorithm>
#include <system_error>
#include <vector>

#include "output/cell_blocks.h"
#include "slabwise/errors.h"
#include "support/parallel.h"

namespace slabwise {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "rows are written as they are in memory");

using Crc = std::uint32_t;

/// The checksum of one rank's stretch of the file.
struct Stretch {
  std::uint64_t crc = 0;
  std::uint64_t size = 0;

  void extend(std::string_view bytes) {
    if (!bytes.empty())
      crc = crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    size += bytes.size();
  }
};

/// The checksum of all ranks' stretches, one after the other.
Crc joined(MPI_Comm comm, const Stretch& mine) {
  std::vector<Stretch> stretches(size_of(comm));
  MPI_Allgather(&mine, 2, MPI_UINT64_T, stretches.data(), 2, MPI_UINT64_T, comm);
  uLong crc = 0;
  for (const Stretch& stretch : stretches)
    crc = crc32_combine(crc, stretch.crc, static_cast<z_off_t>(stretch.size));
  return static_cast<Crc>(crc);
}

void write_in_parallel(const Path& path, const std::string& head, const Mesh& mesh,
                       const Field& rows) {
  const CellBlocks blocks(mesh);
  const Field block = blocks.to_block(rows);
  const std::string_view bytes(reinterpret_cast<const char*>(block.data()),
                               block.size() * sizeof(double));
  const std::uint64_t row_size = rows.cols() * sizeof(double);
  const bool root = rank_of(mesh.comm) == 0;

  Stretch stretch;
  stretch.extend(root ? head : "");
  stretch.extend(bytes);
  const Crc crc = joined(mesh.comm, stretch);

  on_root(mesh.comm, [&] {
    File file(path, File::Mode::create);
    file.write(0, head);
    file.write(head.size() + mesh.global_cells * row_size,
               {reinterpret_cast<const char*>(&crc), sizeof crc});
    file.close();
  });
  collectively(mesh.comm, [&] {
    if (bytes.empty())
      return;
    File file(path, File::Mode::update);
    file.write(head.size() + blocks.first_key() * row_size, bytes);
    file.sync();
    file.close();
  });
}

}  // namespace

void write_cell_file(const Path& path, const std::string& line, const Mesh& mesh,
                     const Field& rows) {
  try {
    write_in_parallel(path, line + '\n', mesh, rows);
  } catch (const RunError&) {
    std::error_code ignored;
    if (rank_of(mesh.comm) == 0)
      std::filesystem::remove(path, ignored);
    throw;
  }
}

bool checksum_fits(const Path& path, MPI_Comm comm) {
  Stretch stretch;
  std::optional<Crc> stored;
  collectively(comm, [&] {
    const File file(path, File::Mode::read);
    if (file.size() <= sizeof(Crc))
      return;
    const std::uint64_t size = file.size() - sizeof(Crc);
    file.read(size, reinterpret_cast<char*>(&stored.emplace()), sizeof(Crc));

    const std::uint64_t share = size / size_of(comm) + 1;
    const std::uint64_t end = std::min(share * (rank_of(comm) + 1), size);
    std::string buffer;
    for (std::uint64_t at = share * rank_of(comm); at < end; at += buffer.size()) {
      buffer.resize(std::min<std::uint64_t>(end - at, 1 << 22));
      file.read(at, buffer.data(), buffer.size());
      stretch.extend(buffer);
    }
  });
  return min_over(comm, stored == joined(comm, stretch) ? 1.0 : 0.0) > 0;
}

std::string read_first_line(const Path& path, MPI_Comm comm) {
  std::string line;
  on_root(comm, [&] {
    line = read_file(path, 1 << 16);
    line.resize(std::min(line.find('\n'), line.size()));
  });
  broadcast(comm, line);
  return line;
}

std::optional<Field> read_cell_rows(const Path& path, const Mesh& mesh, Eigen::Index width) {
  const std::uint64_t start = read_first_line(path, mesh.comm).size() + 1;
  const std::uint64_t row_size = width * sizeof(double);
  const CellBlocks blocks(mesh);
  Field block;
  bool fits = false;
  collectively(mesh.comm, [&] {
    const File file(path, File::Mode::read);
    fits = file.size() == start + mesh.global_cells * row_size + sizeof(Crc);
    block.resize(blocks.size(), width);
    if (fits)
      file.read(start + blocks.first_key() * row_size, reinterpret_cast<char*>(block.data()),
                block.size() * sizeof(double));
  });
  if (min_over(mesh.comm, fits ? 1.0 : 0.0) == 0)
    return std::nullopt;
  return blocks.to_owned_cells(block);
}

}  // namespace slabwise
