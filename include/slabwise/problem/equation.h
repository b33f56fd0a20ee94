#pragma once

namespace slabwise {

enum class Equation {
  heat,  ///< C u_t − ∇·(ν ∇u) + σ u = f
  wave   ///< ρ (u_tt + δ u_t) − ∇·(ρ c² ∇u) + σ u = f
};

}  // namespace slabwise
