#include "methods/shared_parts.h"
#include "slabwise/methods/catalogue.h"

namespace slabwise {

/// Hughes and Hulbert's weak form, in the setting where damping makes it coercive.
const Method& wave_damped() {
  static const Method damped = [] {
    Method method = wave_hughes_hulbert();
    method.name = "wave-damped";
    method.title = "Antonietti–Mazzieri–Migliorini: discontinuous Galerkin with damping";
    method.needs_damping = true;
    method.proved_orders = {{"v_max", 0, 1}, {"grad_u_max", 0, 0}};
    return method;
  }();
  return damped;
}

}  // namespace slabwise
