// A θ-method of any degree: continuous in time, with a chosen damping of the stiffest modes.
#include <slabwise/methods/method.h>
#include <slabwise/simulation/run.h>

using namespace slabwise;

namespace {

/// What a slab leaves of an infinitely stiff mode: 1 is Gauss collocation, 0 is Radau IIA.
constexpr double stiff_factor = 0.5;

/// The polynomials below degree q, the last of them tilted towards the end of the slab.
Test tilted_tests(const Slab& slab) {
  const int q = slab.degree();
  const double beta = (1 - stiff_factor) / (1 + stiff_factor);
  Test w{Matrix::Identity(q + 1, q), slab.length()};
  w.modes(q, q - 1) = beta * (2 * q + 1) / (2 * q - 1);
  return w;
}

std::vector<Rows> weak_form(const Slab& slab) {
  const Trial u = slab.u();
  const Test w = tilted_tests(slab);
  return {continuous(u), slab.integral(m(dt(u), w) + a(u, w)) == slab.integral(l(w))};
}

}  // namespace

int main(int argc, char** argv) {
  Method method;
  method.name = "heat-theta";
  method.title = "Continuous Petrov–Galerkin with a tilted test space";
  method.equation = Equation::heat;
  method.lowest_degree = 1;
  method.weak_form = weak_form;
  method.dirichlet_projection = aziz_monk_projection;
  return run_main(method, argc, argv);
}
