#pragma once

#include <optional>
#include <vector>

#include "slabwise/matrix.h"
#include "slabwise/methods/form.h"
#include "slabwise/methods/kronecker.h"
#include "slabwise/time/quadrature.h"

/// A notation in which a method reads like its weak form on one slab:
///
///     slab.integral(m(dt(u), w) + a(u, w)) + m(jump(u), start(w)) == slab.integral(l(w))
///
/// Everything on the trial side is linear in the slab's *variables*: the q + 1 modes of u, the
/// q + 1 modes of v, then the values u⁻ and v⁻ before the slab.
namespace slabwise {

/// A polynomial in time, linear in the variables.
struct Trial {
  Matrix modes;                    ///< a row a mode, a column a variable
  std::vector<RowVector> earlier;  ///< its value before the slab, then its derivative's, as known
  double length;
};

/// A number, linear in the variables.
struct TrialValue {
  RowVector weights;
};

/// A set of test polynomials.
struct Test {
  Matrix modes;  ///< a row a mode, a column a test function
  double length;
};

/// A number for each test function.
struct TestValue {
  Vector values;
};

Trial dt(const Trial& u);
Test dt(const Test& w);
/// u⁺ − u⁻, of u, v, or the u_t of a method with one field.
TrialValue jump(const Trial& u);
/// The coefficient of the Legendre polynomial of degree `index`.
TrialValue mode(const Trial& u, int index);
TrialValue operator*(double factor, const TrialValue& value);
/// w⁺.
TestValue start(const Test& w);

/// A sum of forms and loads, still to be integrated over the slab.
struct Integrand {
  struct Term {
    Form form;
    std::optional<Matrix> trial;  ///< none: a load
    Matrix test;
  };
  std::vector<Term> terms;
};

/// One row for each test function. As an equation: forms(variables) + loads(data) = 0.
struct Rows {
  KroneckerSum forms;  ///< a column a variable
  KroneckerSum loads;  ///< a column for each point of the slab's quadrature
};

Integrand operator+(Integrand left, const Integrand& right);
Rows operator+(Rows left, const Rows& right);
Rows operator-(const Rows& left, const Rows& right);
Rows operator==(const Rows& left, const Rows& right);

/// A form of polynomials gives an integrand, a form of their values gives rows.
struct FormSymbol {
  Form form;
  Integrand operator()(const Trial& u, const Test& w) const;
  Rows operator()(const TrialValue& u, const TestValue& w) const;
};

inline constexpr FormSymbol m{Form::mass};
inline constexpr FormSymbol a{Form::stiffness};
inline constexpr FormSymbol d{Form::damping};

/// The source and the boundary flux against w.
Integrand l(const Test& w);

/// Σ_K (ρ Υ Lu, Lw)_K, with L the wave operator divided by ρ.
Integrand cell_residuals(const Trial& u, const Test& w);
/// Σ_K (Υ f, Lw)_K.
Integrand cell_residual_load(const Test& w);
/// Σ_F <ρ ζ J(u), J(w)>_F over the interior facets.
inline constexpr FormSymbol flux_jumps{Form::flux_jump};

/// [u] = 0.
Rows continuous(const Trial& u);

/// The slab that a method is written on.
class Slab {
public:
  /// `fields` is 1 or 2. `weight_decay` is the γ of `weighted_integral`.
  Slab(int degree, double length, int fields, double weight_decay = 0.0);

  int degree() const { return degree_; }
  double length() const { return length_; }
  int fields() const { return fields_; }
  int variable_count() const { return 2 * degree_ + 4; }
  /// The rule for integrals, on [0, 1]: q + 3 Gauss points, and more for a steep weight.
  const Quadrature& quadrature() const { return quadrature_; }

  Trial u() const;
  /// The second field, or u_t where there is none.
  Trial v() const;

  /// An orthonormal basis of the polynomials up to `degree`.
  Test tests(int degree) const;
  /// The Legendre polynomial of `degree` alone.
  Test legendre_test(int degree) const;

  Rows integral(const Integrand& integrand) const;
  /// With the weight exp(−γ (t − t0)).
  Rows weighted_integral(const Integrand& integrand) const;

private:
  Trial field(int index) const;
  Rows integrate(const Integrand& integrand, double decay) const;

  int degree_;
  double length_;
  int fields_;
  double weight_decay_;
  Quadrature quadrature_;
};

}  // namespace slabwise
