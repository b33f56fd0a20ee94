#include "machine.h"

#include <algorithm>
#include <chrono>
#include <vector>

#include "support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "machine.cc"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace slabwise::kernels::HWY_NAMESPACE {

/// Returns the operations done. The results go to `data`, so that none can be left out.
double multiply_and_add(float* data, std::size_t rounds) {
  constexpr int chains = 12;
  const Pack<float> factor = load(data);
  Pack<float> sums[chains];
  SLABWISE_UNROLL
  for (int i = 0; i < chains; ++i) {
    sums[i] = load(data, i);
  }
  for (std::size_t round = 0; round < rounds; ++round) {
    SLABWISE_UNROLL
    for (int i = 0; i < chains; ++i) {
      sums[i] = hn::MulAdd(sums[i], factor, factor);
    }
  }
  SLABWISE_UNROLL
  for (int i = 0; i < chains; ++i) {
    store(sums[i], data, chains + i);
  }
  return 2.0 * chains * lanes<float> * static_cast<double>(rounds);
}

/// Returns the bytes read.
double read_through(float* data, std::size_t size) {
  constexpr int streams = 4;
  Pack<float> sums[streams] = {load(data), load(data), load(data), load(data)};
  for (std::size_t i = 0; i < size / streams; i += lanes<float>) {
    SLABWISE_UNROLL
    for (int k = 0; k < streams; ++k) {
      sums[k] = sums[k] + load(data + k * (size / streams) + i);
    }
  }
  store(sums[0] + sums[1] + sums[2] + sums[3], data, 1);
  return static_cast<double>(size * sizeof(float));
}

}  // namespace slabwise::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace slabwise::kernels {

HWY_EXPORT(multiply_and_add);
HWY_EXPORT(read_through);

template <typename Work>
double best_rate(const Work& work) {
  using Clock = std::chrono::steady_clock;
  double best = 0.0;
  for (int trial = 0; trial < 10; ++trial) {
    const Clock::time_point start = Clock::now();
    const double amount = work();
    best = std::max(best, amount / std::chrono::duration<double>(Clock::now() - start).count());
  }
  return best;
}

Machine measure_machine() {
  std::vector<float> data(std::size_t{1} << 27U, 0.5F);
  return {best_rate([&] { return HWY_DYNAMIC_DISPATCH(multiply_and_add)(data.data(), 1000000); }),
          best_rate([&] { return HWY_DYNAMIC_DISPATCH(read_through)(data.data(), data.size()); })};
}

}  // namespace slabwise::kernels

const slabwise::Machine& slabwise::machine() {
  static const Machine measured = kernels::measure_machine();
  return measured;
}
#endif
