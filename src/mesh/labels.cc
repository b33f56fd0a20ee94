#include "mesh/labels.h"

#include "support/text.h"

namespace slabwise {

std::string describe(const Region& region) {
  std::vector<std::string> ids;
  ids.reserve(region.ids.size());
  for (const long id : region.ids)
    ids.push_back(std::to_string(id));
  return region.names.empty() ? join(ids) : join(region.names) + " (" + join(ids) + ")";
}

}  // namespace slabwise
