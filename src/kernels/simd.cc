#include "kernels/simd.h"

#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {

template <typename Number>
Simd<Number> all_loops() {
  Simd<Number> loops{};
  loops.target = hwy::TargetName(HWY_TARGET);
  loops.lanes = lanes<Number>;
  install_sweeps(loops);
  install_gather(loops);
  install_time_loops(loops);
  install_point_loops(loops);
  install_vector_loops(loops);
  install_sparse_loops(loops);
  install_quadratic_cells(loops);
  return loops;
}

const Simd<float>* float_loops() {
  static const Simd<float> loops = all_loops<float>();
  return &loops;
}

const Simd<double>* double_loops() {
  static const Simd<double> loops = all_loops<double>();
  return &loops;
}

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace slabwise::kernels {

HWY_EXPORT(float_loops);
HWY_EXPORT(double_loops);

template <>
const Simd<float>& simd() {
  return *HWY_DYNAMIC_DISPATCH(float_loops)();
}

template <>
const Simd<double>& simd() {
  return *HWY_DYNAMIC_DISPATCH(double_loops)();
}

}  // namespace slabwise::kernels
#endif
