#include "slabwise/version.h"

namespace slabwise {

const char* version() {
  return SLABWISE_VERSION;
}

}  // namespace slabwise
