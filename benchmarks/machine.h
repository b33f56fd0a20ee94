#pragma once

namespace slabwise {

/// What one core has been measured to do, with the instruction set that the kernels use.
struct Machine {
  double float_flops;       ///< a second, in independent fused multiply-adds
  double bytes_per_second;  ///< reading four arrays far larger than the caches
};

const Machine& machine();

}  // namespace slabwise
