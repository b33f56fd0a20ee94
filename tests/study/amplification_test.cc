#include "study/amplification.h"

#include <algorithm>
#include <cmath>
#include <complex>

#include "slabwise/simulation/run.h"
#include "study/cases.h"

namespace slabwise {
namespace {

/// The Padé approximant of exp(x) with degree `k` over degree `m`, from its closed form.
std::complex<double> pade(int k, int m, std::complex<double> x) {
  const auto polynomial = [&](int degree, std::complex<double> at) {
    std::complex<double> term = 1.0;
    std::complex<double> sum = 1.0;
    for (int j = 0; j < degree; ++j) {
      term *= at * static_cast<double>(degree - j) / static_cast<double>((k + m - j) * (j + 1));
      sum += term;
    }
    return sum;
  };
  return polynomial(k, x) / polynomial(m, -x);
}

TEST(Amplification, HeatMethodsArePadeApproximants) {
  for (const int q : {0, 1, 2, 3, 4, 8, 20}) {
    const Amplification jamet(heat_jamet(), q);
    const Amplification aziz_monk(heat_aziz_monk(), std::max(q, 1));
    for (const double z : {0.01, 0.7, 3.0, 40.0, 1e6}) {
      EXPECT_NEAR(jamet.matrix(z)(0, 0), pade(q, q + 1, -z).real(), 1e-12) << q << ' ' << z;
      EXPECT_NEAR(aziz_monk.matrix(z)(0, 0), pade(std::max(q, 1), std::max(q, 1), -z).real(), 1e-12)
          << q << ' ' << z;
    }
  }
}

TEST(Amplification, JohnsonHasTheModulusAndPhaseOfItsPadeApproximant) {
  for (int q = 1; q <= 4; ++q) {
    const Amplification johnson(wave_johnson(), q);
    for (const double z : {0.5, 2.0}) {
      const std::complex<double> factor = pade(q, q + 1, {0.0, z});
      EXPECT_NEAR(johnson.spectral_radius(z), std::abs(factor), 1e-13);
      EXPECT_NEAR(johnson.error(z).value(), std::abs(std::arg(factor) - z) / z, 1e-13);
    }
  }
}

TEST(Amplification, FrenchPetersonHasModulusOne) {
  for (const int q : {1, 2, 3, 4, 10, 20}) {
    const Amplification slab(wave_french_peterson(), q);
    for (const double z : slab.scan())
      ASSERT_NEAR(slab.spectral_radius(z), 1.0, 1e-11) << q << ' ' << z;
  }
}

TEST(Amplification, FindsTheBandOfAdjeridTemimiThatAScanMisses) {
  const Amplification slab(wave_adjerid_temimi(), 3);
  const std::vector<Band> bands = slab.unstable_bands();
  ASSERT_FALSE(bands.empty());
  EXPECT_NEAR(bands[0].peak, 1.0029, 5e-5);
  EXPECT_NEAR(bands[0].peak_at, 3.13, 0.01);
  for (int step = 1; step <= 100; ++step)
    EXPECT_LT(slab.spectral_radius(0.05 * step), 1.0 + 1e-12);

  const double margin = 1e-6;
  EXPECT_LT(slab.spectral_radius(bands[0].from - margin), 1.0 + 1e-12);
  EXPECT_GT(slab.spectral_radius(bands[0].from + margin), 1.0 + 1e-8);
  EXPECT_GT(slab.spectral_radius(bands[0].to - margin), 1.0 + 1e-8);
  EXPECT_LT(slab.spectral_radius(bands[0].to + margin), 1.0 + 1e-12);
}

TEST(Amplification, FindsBandsFarNarrowerThanAnyScan) {
  const std::vector<Band> bands = Amplification(wave_adjerid_temimi(), 6).unstable_bands();
  ASSERT_FALSE(bands.empty());
  EXPECT_NEAR(bands[0].peak_at, std::acos(-1.0), 1e-4);
  EXPECT_LT(bands[0].to - bands[0].from, 1e-5);
}

TEST(Amplification, BandsHoldExactlyTheGrowthThatAFineScanFinds) {
  for (const Method* method : {&wave_french(), &wave_adjerid_temimi()})
    for (int q = 2; q <= 5; ++q) {
      const Amplification slab(*method, q);
      const std::vector<Band> bands = slab.unstable_bands();
      for (int step = 50; step < 20000; ++step) {
        const double z = 0.002 * step;
        const bool inside = std::any_of(bands.begin(), bands.end(), [&](const Band& band) {
          return band.from < z && z < band.to;
        });
        ASSERT_EQ(slab.spectral_radius(z) > 1.0 + Amplification::resolution, inside)
            << method->name << ' ' << q << ' ' << z;
      }
    }
}

TEST(Amplification, OnlyFrenchAndAdjeridTemimiLetModesGrow) {
  for (const Method* method : all_methods())
    for (const int q : {3, 6})
      EXPECT_EQ(Amplification(*method, q).unstable_bands().empty(),
                method != &wave_french() && method != &wave_adjerid_temimi())
          << method->name << ' ' << q;
  EXPECT_NEAR(Amplification(wave_french(), 2).spectral_radius(Amplification::stiff), 1.04, 0.01);
}

TEST(Amplification, ConditionNumberOfBackwardEulerIsOnePlusZ) {
  EXPECT_NEAR(Amplification(heat_jamet(), 0).condition_number(100.0), 101.0, 1e-10);
}

/// Two linear cells have one unknown, with mass 1/3 and stiffness 4.
TEST(Amplification, PredictsARunWithOneUnknown) {
  for (const Method* method : all_methods()) {
    if (method->needs_damping || method == &wave_least_squares())
      continue;
    const Problem problem = line_problem(
        *method, {"Mesh/Cells=2", "Discretization/Space degree=1", "Time/Slabs=10",
                  "Time/End time=6", "Problem/Initial value=min(x, 1 - x)", "Output/Probes=0.5"});
    const bool heat = method->equation == Equation::heat;
    const Matrix map = Amplification(*method, 2).matrix(0.6 * (heat ? 12.0 : std::sqrt(12.0)));
    Vector state = Vector::Unit(map.rows(), 0) / 2.0;
    for (int slab = 0; slab < 10; ++slab)
      state = map.lazyProduct(state).eval();
    RunOptions options;
    options.write_files = false;
    EXPECT_NEAR(run(*method, problem, options).probes[0] / state[0], 1.0, 1e-9) << method->name;
  }
}

}  // namespace
}  // namespace slabwise
