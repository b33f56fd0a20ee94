#pragma once

#include <cstddef>
#include <limits>
#include <string>

namespace slabwise {

/// The content of a file or pipe. Throws an InputError with the path and the cause, also as soon as
/// there are more than `limit` bytes.
std::string read_bytes(const std::string& path,
                       std::size_t limit = std::numeric_limits<std::size_t>::max());

/// Valid UTF-8 with "\n" line ends, from UTF-8, UTF-16 or Latin-1 (Windows-1252). Byte order marks
/// and zero-width spaces are dropped, and no-break spaces become plain ones. Never throws.
std::string decode_text(const std::string& bytes);

}  // namespace slabwise
