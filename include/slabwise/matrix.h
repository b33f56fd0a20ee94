#pragma once

#include <Eigen/Core>

namespace slabwise {

/// Small dense algebra in time.
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using RowVector = Eigen::RowVectorXd;

}  // namespace slabwise
