#include "study/proved_orders.h"

#include <algorithm>
#include <map>
#include <vector>

#include "slabwise/methods/method.h"

namespace slabwise {
namespace {

/// The theorems on the discrete error bound all of a method's norms by τ^(q + `time_offset`) +
/// h^(p + 1).
struct Theorem {
  int time_offset;
  std::vector<std::string> norms;
};

std::vector<ProvedOrder> orders_of(const Method& method) {
  static const std::map<std::string, Theorem> theorems{
      {"heat-jamet", {1, {"u_max", "grad_u_l2", "u_jump"}}},
      {"heat-aziz-monk", {1, {"u_max", "grad_u_projected_l2"}}},
      {"wave-hughes-hulbert", {1, {"v_max", "grad_u_max", "v_jump", "grad_u_jump"}}},
      {"wave-damped", {0, {"v_max", "grad_u_max", "v_jump", "grad_u_jump", "v_l2"}}},
      {"wave-french-peterson", {1, {"v_max", "grad_u_max"}}},
      {"wave-johnson", {1, {"v_max", "grad_u_max", "v_jump", "grad_u_jump"}}},
      {"wave-walkington", {1, {"v_max", "grad_u_max", "v_jump", "grad_u_final"}}}};

  std::vector<ProvedOrder> orders = method.proved_orders;
  if (const auto theorem = theorems.find(method.name); theorem != theorems.end())
    for (const std::string& norm : theorem->second.norms)
      orders.push_back({"discrete_" + norm, theorem->second.time_offset, 1});
  return orders;
}

}  // namespace

std::optional<double> proved_order(const Method& method, const std::string& norm,
                                   const Refinement& refinement, int p, int q) {
  if (refinement.in_degree())
    return std::nullopt;
  // The paper quotes 2p − 1 for the square of this norm.
  if (norm == "discrete_least_squares_energy" && refinement.cells && refinement.slabs && p == q)
    return p - 0.5;

  for (const ProvedOrder& order : orders_of(method))
    if (order.norm == norm) {
      const int in_time = q + order.time_offset;
      const int in_space = p + order.space_offset;
      return !refinement.cells   ? in_time
             : !refinement.slabs ? in_space
                                 : std::min(in_time, in_space);
    }
  return std::nullopt;
}

}  // namespace slabwise
