#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <tuple>

#include "solver/matrix_free/algebraic_levels.h"
#include "solver/matrix_free/degree_transfer.h"
#include "solver/matrix_free/forms.h"
#include "solver/matrix_free/passes.h"
#include "solver/matrix_free/schwarz.h"

namespace slabwise::matrix_free {

/// The next level below `degree`.
constexpr int coarser_degree(int degree) {
  return (degree + 1) / 2;
}

/// All that the systems of one space share, whatever their time matrices. Each part is built when
/// it is first asked for, so every call is collective.
class Hierarchy {
public:
  /// A degree of at least 2, in one precision.
  template <typename Number>
  class Level {
  public:
    Level(Hierarchy& hierarchy, int degree);

    const Forms<Number>& forms() const { return own_forms_ ? *own_forms_ : *shared_forms_; }
    std::shared_ptr<const Schwarz<Number>> smoother(const FormSizes& weights);
    const DegreeTransfer<Number>& transfer();

  private:
    Hierarchy& hierarchy_;
    std::optional<Forms<Number>> own_forms_;
    const Forms<Number>* shared_forms_ = nullptr;
    std::vector<std::uint32_t> rows_;
    std::deque<std::shared_ptr<const Schwarz<Number>>> smoothers_;  ///< the last used comes first
    std::optional<DegreeTransfer<Number>> transfer_;
  };

  explicit Hierarchy(const Space& space);

  const Space& finest() const { return exact_.space; }
  const Space& space(int degree);
  /// The largest coefficient of each form.
  const FormSizes& sizes() const { return sizes_; }

  /// The forms that define the problem.
  template <typename Number>
  const Forms<Number>& exact();

  template <typename Number>
  Level<Number>& level(int degree) {
    return std::get<Parts<Number>>(parts_).levels.try_emplace(degree, *this, degree).first->second;
  }

  AlgebraicLevels& algebraic();

  /// Only one system is solved at a time, so all of them use the same vectors.
  enum class Use { refinement, krylov, cycle };
  template <typename Number>
  Workspace<Number>& workspace(Use use) {
    return std::get<Parts<Number>>(parts_).workspaces[use];
  }

private:
  template <typename Number>
  struct Parts {
    std::map<int, Level<Number>> levels;
    std::map<Use, Workspace<Number>> workspaces;
  };

  Forms<double> exact_;
  FormSizes sizes_;
  std::optional<Forms<float>> exact_in_float_;
  std::map<int, Space> coarse_spaces_;
  std::tuple<Parts<float>, Parts<double>> parts_;
  std::optional<AlgebraicLevels> algebraic_;
};

}  // namespace slabwise::matrix_free
