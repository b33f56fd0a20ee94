#include "methods/shared_parts.h"
#include "slabwise/methods/catalogue.h"

namespace slabwise {
namespace {

std::vector<Rows> weak_form(const Slab& slab) {
  const Trial u = slab.u();
  const Test w = slab.tests(slab.degree());
  return {slab.integral(hughes_hulbert_integrand(u, w) + cell_residuals(u, w) + flux_jumps(u, w)) +
              hughes_hulbert_jumps(u, w) ==
          slab.integral(l(dt(w)) + cell_residual_load(w))};
}

}  // namespace

const Method& wave_least_squares() {
  static const Method least_squares = [] {
    Method method = wave_hughes_hulbert();
    method.name = "wave-least-squares";
    method.title = "Hughes–Hulbert with least-squares stabilisation";
    method.weak_form = weak_form;
    method.proved_orders = {};
    method.proviso = {};
    return method;
  }();
  return least_squares;
}

}  // namespace slabwise
