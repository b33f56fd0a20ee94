#pragma once

#include <string>
#include <vector>

namespace slabwise {

/// The cells or faces that belong to the same groups. Any of its ids or names selects a region.
struct Region {
  std::vector<long> ids;  ///< never empty; {0} for what the file leaves untagged
  std::vector<std::string> names;
};

/// The same on every rank. Every material and boundary holds at least one cell or face.
struct MeshLabels {
  std::vector<Region> materials;
  std::vector<Region> boundaries;
  std::vector<Region> interior;  ///< groups of faces inside the domain, which take no condition
};

/// Such as `left (0)`, `7` or `tagged, test (6, 7)`.
std::string describe(const Region& region);

}  // namespace slabwise
