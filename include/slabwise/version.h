#pragma once

namespace slabwise {

/// The release of the library, as "major.minor.patch".
const char* version();

}  // namespace slabwise
