#pragma once

namespace slabwise::matrix_free {

/// A number for each of the three forms.
struct FormSizes {
  double mass = 0.0;
  double stiffness = 0.0;
  double damping = 0.0;
};

}  // namespace slabwise::matrix_free
