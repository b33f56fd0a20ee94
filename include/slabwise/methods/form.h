#pragma once

namespace slabwise {

/// The terms of the wave operator divided by ρ, cell by cell, without their time derivatives.
enum class Part {
  inertia,   ///< u
  friction,  ///< δ u
  elastic    ///< (σ u − ∇·(ρ c² ∇u)) / ρ
};

/// A bilinear form in space. With Form::mass and Form::cell_residual it also names a load: the
/// source and flux against w, or Υ f against the `test` part of w.
struct Form {
  enum Kind {
    identity,       ///< equality of nodal values, for constraints such as [u] = 0
    mass,           ///< m(u, w)
    stiffness,      ///< a(u, w)
    damping,        ///< d(u, w)
    cell_residual,  ///< Σ_K (ρ Υ trial(u), test(w))_K
    flux_jump       ///< Σ_F <ρ ζ J(u), J(w)>_F
  };

  constexpr Form(Kind kind = identity, Part trial = Part::inertia, Part test = Part::inertia)
      : kind(kind), trial(trial), test(test) {}

  Kind kind;
  Part trial;
  Part test;

  /// A distinct small number for each form.
  constexpr int key() const {
    return 9 * kind + 3 * static_cast<int>(trial) + static_cast<int>(test);
  }
  friend constexpr bool operator==(Form left, Form right) { return left.key() == right.key(); }
  friend constexpr bool operator!=(Form left, Form right) { return left.key() != right.key(); }
  friend constexpr bool operator<(Form left, Form right) { return left.key() < right.key(); }
};

}  // namespace slabwise
